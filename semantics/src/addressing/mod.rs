//! Addressing machines at work, and their text.

mod print;
mod show;
mod state;
mod steps;

pub(crate) use print::text;
pub(crate) use steps::no_fuel;
pub use steps::run;
