//! The imperative family: LOOP^ω, and LOOP, WHILE and IMP, which are read into the same tree.

mod check;
pub(crate) mod lower;
mod natural;
mod operators;
mod program;
mod read;
pub(crate) mod steps;
mod store;
mod surface;
pub(crate) mod tree;

pub(crate) use program::{Program, read};
pub(crate) use read::KEYWORDS;
