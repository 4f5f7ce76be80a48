//! The flat normal form: a program as blocks of statements, each of which names its results.
//!
//! There are no tuples here. A function takes and returns several values, and a function type
//! is `Function(tuple of parameters, tuple of results)` with no tuple inside either. Every name
//! is bound once. [`flatten`] and [`raise`] convert from and to terms. [`Captures`] and
//! [`Lifetimes`] are what an engine or a back end needs to give each name a place.

mod captures;
mod flatten;
mod lifetimes;
mod raise;
mod tree;

pub use captures::{Captures, Capturing, Uses};
pub use flatten::{flatten, flatten_with_origins};
pub use lifetimes::{Lifetimes, Position};
pub use raise::raise;
pub use tree::{Block, Expression, Function, MAX_EXPRESSION_DEPTH, Operation, Program, Statement};
