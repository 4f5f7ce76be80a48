//! Call by name, for Idealized Algol and PCF: one tree, and its lowering to the core.

mod convention;
mod signature;
mod tree;

pub(crate) use signature::signature;
pub(crate) use tree::{Program, Term};

use crate::frontend::Lowering;

/// The entry has the program's [`signature`].
pub(crate) fn lower(_program: &Program, _lowering: Lowering) -> loopc_systemt::Program {
    todo!()
}
