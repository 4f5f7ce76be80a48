//! The imperative family: LOOP^ω, and LOOP, WHILE and IMP, which are read into the same tree.

mod check;
mod loop_omega;
mod loop_while;
pub mod lower;
mod operators;
mod program;
mod surface;
pub mod tree;

pub use loop_omega::KEYWORDS;
pub use program::{Program, read};
