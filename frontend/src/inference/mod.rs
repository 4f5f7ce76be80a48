//! Type inference, for any language's type constructors.
//!
//! A front end walks its tree once, making types and equating them in a [`Unifier`], and then
//! calls [`Unifier::solve`] to get each type in its own representation.

mod copies;
mod graph;
mod schemes;
mod show;
mod solve;
mod unify;

pub use copies::Copies;
pub use graph::{Constructor, Notation, TypeId};
pub use schemes::{Definition, Schemes};
pub use solve::Solution;
pub use unify::Unifier;
