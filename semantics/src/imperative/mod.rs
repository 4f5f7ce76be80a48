//! The engines of LOOP^ω, LOOP, WHILE and IMP.

mod loop_while;
mod natural;
pub(crate) mod steps;

pub use loop_while::{derive, iterate};
pub use natural::run as natural;
pub use steps::run as steps;
