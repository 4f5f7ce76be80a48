//! `--study`: the translation term for term, with one declaration for each binding.
//!
//! It keeps to the C# that Mono's `mcs` knows, which has no local functions, no nested patterns
//! and no discards in patterns.

mod bindings;
mod file;
mod lambdas;
mod numbers;
mod printer;
mod recursion;
mod terms;
mod types;

pub use file::file;
