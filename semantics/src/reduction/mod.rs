//! Reduction of terms, one step at a time.
//!
//! The papers rewrite a whole term at each step. Here environments and a stack make the same
//! steps in constant time each, and [`ReadBack`] writes out the term when someone wants to see it.

mod read_back;
mod rules;
mod run;
mod search;
mod state;
mod symbolic;

pub(crate) use read_back::{PENDING_ROUNDS_AT_EACH_END, Purpose, ReadBack, abbreviated};
pub use run::reduce;
pub(crate) use run::{described_step, described_term};
pub(crate) use search::Reduction;
pub(crate) use state::{Outcome, Stop};
pub(crate) use symbolic::Shifted;

#[cfg(test)]
mod tests;
