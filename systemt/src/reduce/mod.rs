//! Reduction of terms, one step at a time.
//!
//! The papers rewrite a whole term at each step. Here a machine with environments makes the same
//! steps in constant time each, and [`ReadBack`] writes out the term when someone wants to see it.

pub mod arithmetic;
pub mod environment;
mod machine;
mod read_back;
mod rules;
mod state;
mod symbolic;

pub use machine::Reduction;
pub use read_back::{PENDING_ROUNDS_AT_EACH_END, Purpose, ReadBack, abbreviated};
pub use state::{Outcome, Rule, Stop};
pub use symbolic::Shifted;

#[cfg(test)]
mod tests;
