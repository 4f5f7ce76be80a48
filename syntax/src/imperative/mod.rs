//! LOOP^ω, and LOOP, WHILE and IMP: two grammars over one set of nodes.

mod expressions;
pub(crate) mod loop_omega;
pub(crate) mod loop_while;
mod quotients;
mod remarks;
mod view;

pub use loop_omega::KEYWORDS;
pub use loop_while::{canonical_name, no_reading, register_digits};
pub use view::{Block, Command, Expression, Procedure, Type};
