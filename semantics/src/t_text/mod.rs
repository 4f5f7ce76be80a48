//! The big-step interpreter of System T text.

mod judgement;
mod natural;
mod value;

pub use natural::run as natural;
