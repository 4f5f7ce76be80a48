//! What System T and PCF have in common: files of definitions, binders, operators, types and
//! their inference. Each language adds its own forms.

mod check;
mod comments;
mod desugar;
mod file;
mod naturals;
mod notes;
mod projection;
mod tree;
mod types;

pub use check::Typing;
pub use desugar::Forms;
pub use file::File;
pub use tree::{Binding, Kind, Pattern, Term, Variable};
pub use types::Types;

/// Of one kind in one file. More would hide the others.
pub(crate) const MOST_WARNINGS: usize = 20;
