//! The papers, made to run: their interpreters and translations, traces, and what their theorems
//! say about a program.
//!
//! The compiler is tested against the interpreters here, so they share no evaluation code with it.
//! They even have their own arithmetic.
//!
//! This crate is internal to loopc and has no stable interface.

pub mod addressing;
pub mod algol;
pub mod analysis;
mod arithmetic;
mod census;
pub mod converse;
pub mod cost;
mod derivation;
mod environment;
mod execution;
pub mod imperative;
pub mod lock_step;
pub mod pcf;
pub mod reduction;
pub mod t_text;

pub mod trace;
pub mod typing;

pub use execution::{Execution, Step, Tracer};
