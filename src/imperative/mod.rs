//! The imperative family: LOOP^ω, and LOOP, WHILE and IMP, which are read into the same tree.

pub(crate) mod steps;
pub(crate) mod tree;
