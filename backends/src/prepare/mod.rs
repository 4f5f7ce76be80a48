//! The preparation that the printers share: from the flat form to statements.

mod features;
mod lifting;
mod locals;
mod lower;
mod moves;
mod naming;
mod nesting;
mod parallel;
mod spelling;
mod tree;
mod walk;

use loopc_systemt::{flat, optimise};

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

pub fn prepare(program: &flat::Program, effects: Effects) -> Program {
    // Target compilers warn about what is unused.
    let program = &mut program.clone();
    optimise::prune(program);
    let parts = &optimise::split_long_blocks(program);
    let captures = flat::Captures::of(program);
    let lifting = &lifting::Lifting::new(&captures, program.names.count(), parts);
    let lifetimes = &flat::Lifetimes::of(&captures, &|name| lifting.lifted(name));
    let nested = &match effects {
        Effects::Separate => Default::default(),
        Effects::Nested => nesting::nested_results(program, lifetimes),
    };
    let findings = lower::Findings { parts, lifting, lifetimes, nested };
    let mut prepared = lower::lower(program, findings);
    moves::mark_last_uses(&mut prepared);
    prepared
}
