//! The imperative family: LOOP^ω, and LOOP, WHILE and IMP, which become the same tree.

mod check;
mod desugar;
pub mod lower;
mod store;
mod surface;
pub mod tree;
mod warnings;

use loopc_syntax::{Diagnostic, Language, Tree};
use loopc_systemt::{Domain, Signature};

use self::desugar::Desugarer;
use self::warnings::Usage;
use crate::error::Error;
use crate::language::{Frontend, Lowering};
use crate::reading::Reading;

pub struct Program {
    pub tree: tree::Program,
    warnings: Vec<Diagnostic>,
    /// Only a program over a store has inputs that its text does not declare.
    pub(crate) usage: Option<Usage>,
}

pub(crate) fn read(tree: Tree, language: Language, reading: &Reading) -> Result<Program, Error> {
    let mut desugarer = Desugarer::new(&tree, language, reading);
    if language == Language::LoopOmega {
        let declarations = desugarer.declarations();
        let Desugarer { faults, warnings, .. } = desugarer;
        // The next tree can have its memory.
        drop(tree);
        return check::check(declarations, faults, warnings, reading.entry.as_deref());
    }
    store::program(desugarer.over_store()?, tree.source(), reading)
}

impl Frontend for Program {
    fn signature(&self) -> &Signature {
        &self.tree.signature
    }

    fn domain(&self) -> Domain {
        self.tree.domain
    }

    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn lower(&self, lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        Ok(lower::lower(&self.tree, lowering.is_library)?)
    }
}
