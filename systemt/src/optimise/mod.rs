//! The optimiser.

use crate::flat::Program;

/// Keeps the exports' types and meaning.
pub fn optimise(program: Program) -> Program {
    program
}
