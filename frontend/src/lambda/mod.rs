//! What System T and PCF have in common: files of definitions, binders, operators, types and
//! their inference. Each language adds its own forms.

mod binders;
mod check;
mod file;
mod reader;
mod terms;
mod tree;
mod types;

pub use check::Typing;
pub use file::{File, comment_lines};
pub use reader::{Grammar, Read, Reader};
pub use tree::{Binding, Kind, Pattern, Term, Variable};
pub use types::Types;
