//! Textual macros of LOOP, WHILE, IMP and GOTO, which are expanded before parsing.
//!
//! `lexemes` splits a file, `outline` takes the definitions out of it, and the `expander` copies
//! the rest to an `output` with the uses replaced. That text becomes a part of the
//! [`Source`](crate::Source), which knows where each byte of it was written.

mod arguments;
mod block;
mod define;
mod definition;
mod doubts;
mod expander;
mod file;
mod host;
mod lexemes;
mod lookalikes;
mod outline;
mod output;

pub use definition::{Definitions, Scope};
pub use file::{Expanded, expand};
pub use host::Host;
