//! The imperative family: LOOP^ω, and LOOP, WHILE and IMP, which become the same tree.

mod check;
mod desugar;
pub mod lower;
mod store;
mod surface;
pub mod tree;
mod warnings;

use loopc_syntax::{Diagnostic, Grammar, Kind, Language, Node, Source, Tree};
use loopc_systemt::{Domain, Signature};

use self::desugar::Desugarer;
use self::lower::Style;
use self::warnings::Usage;
use crate::error::Error;
use crate::language::{Frontend, Lowering};
use crate::notes::{Notes, Role};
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

    fn lower(&self, source: &Source, lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        let grammar =
            if self.tree.is_over_a_store { Grammar::LoopWhile } else { Grammar::LoopOmega };
        let notes = Notes::of(source, grammar, role, lowering.comments);
        Ok(lower::lower(&self.tree, Style::of(&self.tree), lowering.is_library, notes)?)
    }
}

fn role(parent: Node<'_>, node: Node<'_>) -> Role {
    match (parent.kind(), node.kind()) {
        (_, Kind::Keyword | Kind::Symbol | Kind::Annotation | Kind::Variables) => Role::Other,
        (Kind::File | Kind::Block, _) | (Kind::If, Kind::If) => Role::Statement,
        (_, Kind::Block) => Role::Body,
        _ => Role::Other,
    }
}
