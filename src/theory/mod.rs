//! The papers' theorems, run on a program.

mod reduction;

pub(crate) use reduction::reduce;
