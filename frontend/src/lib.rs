//! The front end of loopc: from a syntax tree to a checked [`Program`], and from that to the core.
//!
//! Each language's folder has `desugar`, `check` and, if it has a translation, `lower`. The checked
//! trees are public, for the reference interpreters.
//!
//! This crate is internal to loopc and has no stable interface.

#[cfg(feature = "machines")]
pub mod addressing;
pub mod algol;
mod by_name;
mod definitions;
mod error;
mod faults;
mod files;
pub mod imperative;
mod inference;
pub mod inputs;
pub mod lambda;
mod language;
mod notes;
pub mod pcf;
mod program;
mod reading;
mod recursor;
mod supplier;
pub mod t_text;
mod vocabulary;

pub use error::{Error, ErrorKind};
pub use language::{Comments, Frontend, Lowering};
pub use program::{Checked, Program, check, too_large};
pub use reading::{ForBound, Reading};
pub use recursor::Recursor;
pub use supplier::Supplier;
