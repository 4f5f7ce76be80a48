//! What is legal in an imperative program, but probably not meant.

mod inputs;
pub(super) mod naturals;
mod typos;
mod usage;

pub(crate) use usage::Usage;

/// Of one kind of warning, since no more are shown.
pub(super) const MOST_WARNINGS: usize = 20;
