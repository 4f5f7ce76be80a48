//! The C# back end.
//!
//! `class` prints the prepared program on one kind of number. Exact code may have a `second_copy`
//! on machine words, which `entry` or `library` tries first. `study` prints the original term.

mod class;
mod comments;
mod delegates;
mod entry;
mod expressions;
mod file;
mod guards;
mod library;
mod long_products;
mod names;
mod operators;
mod parts;
mod project;
mod second_copy;
mod statements;
mod study;
mod syntax;
mod writer;

pub use file::emit;
pub use project::project;
