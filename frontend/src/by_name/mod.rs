//! Call by name, for Idealized Algol and PCF: one tree, and its lowering to the core.
//!
//! `inline` applies the copy rule where it pays and leaves a `residual` program. `analysis` finds
//! its values, loops and cells, and `generate` writes the core term.

mod analysis;
mod convention;
mod generate;
mod inline;
mod residual;
mod signature;
mod tree;

pub use signature::signature;
pub use tree::{Program, Term};

use crate::language::Lowering;
use crate::notes::Notes;

/// The entry has the program's [`signature`].
pub fn lower(program: &Program, lowering: Lowering, mut notes: Notes) -> loopc_systemt::Program {
    let signature = signature(program);
    let residual = inline::inline(program, &signature, lowering.fuel);
    let plan = analysis::plan(&residual, lowering.fuel.is_some());
    let mut core =
        generate::generate(&residual, &plan, program.domain, signature, lowering, &mut notes);
    notes.finish(&mut core, Vec::new());
    core
}
