//! The text of programs.

mod choice;
mod cursor;
mod diagnostic;
mod language;
mod lexer;
mod source;

pub use cursor::{Cursor, MAX_NESTING};
pub use diagnostic::{Diagnostic, closest, counted, listed, render, shortened};
pub use language::{Grammar, Language};
pub use lexer::{Dialect, Token, TokenKind};
pub use source::{MAX_SOURCE_BYTES, Source, Span};
