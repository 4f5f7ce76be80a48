//! The reader of LOOP^ω.

mod commands;
mod file;
mod reader;
mod types;

pub(super) use file::read;
pub use types::KEYWORDS;
