//! loopc
#![allow(dead_code)]

mod algol;
mod choices;
mod converse;
mod diagnostic;
mod error;
mod execution;
mod frontend;
mod imperative;
mod inference;
mod machine;

mod pcf;
mod source;
mod syntax;
mod system_t;
mod theory;
#[cfg(feature = "cli")]
mod toolchain;
mod trace;

pub use choices::{Engine, Language, Target};
pub use diagnostic::Diagnostic;
pub use error::{Error, ErrorKind};
pub use source::Source;
