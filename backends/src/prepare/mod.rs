//! The preparation that the printers share: from the flat form to statements.

mod features;
mod naming;
mod spelling;
mod tree;
mod walk;

use loopc_systemt::flat;

pub use features::Features;
pub use naming::{Conventions, Identifiers, Scope};
pub use spelling::{Case, file_stem};
pub use tree::{
    Block, Branch, Call, Callee, Closure, Ending, Expression, Facts, Function, Program, Routine,
    Statement, Target, Use,
};
pub use walk::Node;

/// Where calls and reads of cells may stand. A closure is never an operand, but may be a result
/// or an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effects {
    /// Each is the whole value of a statement or of a block, so order of evaluation is no concern.
    Separate,
    /// A result that is used once, straight away, is computed in place: `f(g(x)) + 1`.
    Nested,
}

pub fn prepare(_program: &flat::Program, _effects: Effects) -> Program {
    todo!()
}
