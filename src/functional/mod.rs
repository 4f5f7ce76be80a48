//! What System T and PCF have in common: files of definitions, binders, operators, types and
//! their inference, and the parts of a big-step interpreter. Each language adds its own forms.

mod binders;
mod derivation;
mod environment;
mod file;
mod infer;
mod reader;
mod terms;
mod tree;
mod types;

pub(crate) use derivation::{Derivation, innermost, numeral_text};
pub(crate) use environment::{Census, Environment, Holder};
pub(crate) use file::{File, comment_lines};
pub(crate) use infer::Typing;
pub(crate) use reader::{Grammar, Read, Reader};
pub(crate) use tree::{Binding, Kind, Pattern, Term, Variable};
pub(crate) use types::Types;
