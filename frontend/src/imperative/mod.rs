//! The imperative family: LOOP^ω, and LOOP, WHILE, IMP and GOTO, which become the same tree.

mod check;
mod desugar;
mod jumps;
pub mod lower;
mod store;
mod surface;
pub mod tree;
mod warnings;

use std::mem::take;

use loopc_syntax::{Diagnostic, Grammar, Kind, Language, Node, Source};
use loopc_systemt::{Domain, Signature};

use self::desugar::Desugarer;
use self::lower::Style;
use self::warnings::Usage;
use crate::error::Error;
use crate::files::Loader;
use crate::language::{Frontend, Lowering};
use crate::notes::{Notes, Role};
use crate::reading::Reading;

pub struct Program {
    pub tree: tree::Program,
    grammar: Grammar,
    /// A GOTO program as it is written. `tree` has loops in place of its jumps.
    pub with_jumps: Option<tree::Program>,
    warnings: Vec<Diagnostic>,
    /// Only a program over a store has inputs that its text does not declare.
    pub(crate) usage: Option<Usage>,
    /// How many levels a walk over `tree` may go down.
    pub(crate) depth: usize,
}

/// Also gives the source that the program's spans point into, with the files that it names.
pub(crate) fn read(
    source: &Source,
    language: Language,
    reading: &Reading,
) -> Result<(Program, Source), Error> {
    let (loader, tree) = Loader::open(source, language, reading);
    let mut desugarer = Desugarer::new(loader, language, reading);
    let program = if language == Language::LoopOmega {
        let (declarations, depth) = (desugarer.declarations(&tree), tree.nesting());
        // The next tree can have its memory.
        drop(tree);
        let (faults, warnings) = (take(&mut desugarer.faults), take(&mut desugarer.warnings));
        check::check(declarations, faults, warnings, reading.entry.as_deref(), depth)
    } else {
        store::program(&mut desugarer, tree)
    };
    let source = desugarer.loader.source();
    Ok((program.map_err(|error| error.in_source(source))?, source.clone()))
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
        let notes = Notes::of(source, self.grammar, role, lowering.comments);
        Ok(lower::lower(&self.tree, Style::of(&self.tree), lowering, notes)?)
    }
}

fn role(parent: Node<'_>, node: Node<'_>) -> Role {
    match (parent.kind(), node.kind()) {
        (
            _,
            Kind::Keyword
            | Kind::Symbol
            | Kind::Annotation
            | Kind::Variables
            | Kind::Davis
            | Kind::Label,
        ) => Role::Other,
        (Kind::File | Kind::Block, _) | (Kind::If, Kind::If) => Role::Statement,
        (_, Kind::Block) => Role::Body,
        _ => Role::Other,
    }
}
