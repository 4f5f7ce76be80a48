//! The papers' theorems, run on a program.

#[cfg(feature = "cli")]
pub(crate) mod analysis;
#[cfg(feature = "cli")]
pub(crate) mod cost;
#[cfg(feature = "cli")]
pub(crate) mod lock_step;
mod reduction;

pub(crate) use reduction::reduce;
