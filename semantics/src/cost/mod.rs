//! Step counts over ranges of inputs.

mod grid;
#[cfg(feature = "plot")]
mod plot;

pub use grid::Grid;
#[cfg(feature = "plot")]
pub use plot::Plot;
