//! The OCaml back end.
//!
//! `plain` and `optimised` build the same small tree, from terms and from prepared statements.
//! `naming` then chooses identifiers for it, and `print` lays it out. `parts` adds the runtime, and
//! `file` and `project` put the parts together.

mod comments;
mod depth;
mod entry;
mod file;
mod library;
mod naming;
mod numbers;
mod optimised;
mod parts;
mod plain;
mod print;
mod project;
mod text;
mod tree;

pub use file::emit;
pub use project::project;
