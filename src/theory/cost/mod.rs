//! Step counts over ranges of inputs.

mod grid;
mod plot;

pub(crate) use grid::Grid;
pub(crate) use plot::Plot;
