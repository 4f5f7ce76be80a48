//! LOOP^ω, and LOOP, WHILE, IMP and GOTO: two grammars that share their expressions.

mod expressions;
pub(crate) mod loop_omega;
pub(crate) mod loop_while;
mod quotients;
mod remarks;
mod view;

pub use loop_omega::KEYWORDS;
pub use loop_while::{
    Call, Function, Registers, Statement, arrays, canonical_name, natural_order, register_digits,
};
pub use view::{Block, Command, Expression, Procedure, Type};
