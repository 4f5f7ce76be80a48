//! The engines of LOOP^ω, LOOP, WHILE, IMP and GOTO.

mod goto;
mod loop_while;
mod natural;
pub(crate) mod steps;
mod store;
#[cfg(test)]
mod tests;

use dashu_int::IBig;
use loopc_frontend::{Error, imperative};
use loopc_syntax::Source;
use loopc_systemt::Value;

pub use self::loop_while::{derive, iterate};
pub use self::natural::run as natural;
use crate::execution::Execution;

/// The engine `steps`: a program counter for a program with jumps, and else the transitions.
pub fn steps(
    program: &imperative::Program,
    source: &Source,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    match &program.with_jumps {
        Some(written) => goto::run(written, source, inputs, execution),
        None => steps::run(&program.tree, inputs, execution),
    }
}
