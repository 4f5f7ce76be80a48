//! The core of loopc. Every source language is lowered to a [`Program`] of System T, extended
//! with arithmetic, recursion, cells and output, and every target is printed from one.
//!
//! A program has two forms. [`Term`] is the tree of the papers: it is what front ends build and
//! what `--emit t` prints. [`flat`] is its normal form, which the optimiser, the fast engine and
//! the back ends work on.
//!
//! This crate is internal to loopc and has no stable interface. Its functions recurse over
//! nesting, so callers run them inside a program's `with_stack`.

mod arithmetic;
mod depth;
pub mod flat;
mod forms;
pub mod fuel;
mod halt;
mod limit;
mod names;
pub mod optimise;
#[cfg(feature = "print")]
pub mod print;
mod program;
#[cfg(feature = "pure")]
pub mod pure;
mod signature;
mod spellings;
mod term;
mod types;
pub mod typing;
mod value;
pub mod vocabulary;

pub use arithmetic::{Binary, Domain, Unary};
pub use halt::Halt;
pub use limit::{Limit, MAX_CALL_DEPTH, MAX_NUMBER_BITS, Meter, OUT_OF_MEMORY, Printer};
pub use names::{Heading, Name, Names, Origin};
pub use program::{Export, Program};
pub use signature::{Input, Outputs, Signature};
pub use spellings::Spellings;
pub use term::{Binding, Term};
pub use types::Type;
pub use value::Value;
