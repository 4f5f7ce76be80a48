//! The C# back end.
//!
//! `class` prints the prepared program on one kind of number. Optimised exact code has two such
//! classes, and `entry` or `library` tries the one on machine words first.

mod class;
mod comments;
mod delegates;
mod entry;
mod expressions;
mod file;
mod library;
mod names;
mod operators;
mod project;
mod statements;
mod study;
mod syntax;
mod writer;

pub use file::emit;
pub use project::project;
