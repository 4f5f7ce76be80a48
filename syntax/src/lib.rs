//! The text of programs: decoding, tokens, the lossless tree of every language, and diagnostics.
//!
//! [`parse`] never fails. It gives a [`Tree`] that holds every byte of the file, and the errors.
//! Each language's module has its grammar, and typed views of its nodes. Nothing here knows what a
//! name means or what type a term has.
//!
//! This crate is internal to loopc and has no stable interface.

pub mod addressing;
pub mod algol;
mod choice;
mod diagnostic;
mod elements;
mod encoding;
pub mod imperative;
mod kind;
pub mod lambda;
mod language;
mod lexer;
pub mod macros;
mod node;
mod numeral;
mod operators;
mod parse;
mod parser;
mod pieces;
mod source;
mod subscript;
mod tree;

pub use diagnostic::{Diagnostic, closest, counted, listed, render, render_plain, shortened};
pub use kind::Kind;
pub use language::{Grammar, Language};
pub use node::{Node, Parts};
pub use numeral::Numeral;
pub use operators::{Chain, Level, Operator};
pub use parse::parse;
pub use parser::MAX_NESTING;
pub use pieces::{parse_all, parse_part};
pub use source::{MAX_SOURCE_BYTES, Place, Source, Span};
pub use subscript::subscript;
pub use tree::Tree;
