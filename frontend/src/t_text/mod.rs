//! System T as a source language.

mod check;
mod conventions;
mod delays;
mod desugar;
mod directives;
mod ignored_value;
pub mod interface;
mod lower;
mod step;
pub mod tree;

use loopc_syntax::{Diagnostic, Grammar, Source, Span, Tree};
use loopc_systemt::{Domain, Signature};

use self::conventions::Conventions;
use self::directives::Directives;
use self::interface::Interface;
use self::tree::File;
use crate::error::Error;
use crate::language::{Frontend, Lowering};
use crate::reading::Reading;

pub struct Program {
    pub file: File,
    pub domain: Domain,
    pub entry: Interface,
    warnings: Vec<Diagnostic>,
}

pub(crate) fn read(tree: &Tree, reading: &Reading) -> Result<Program, Error> {
    let Conventions { domain: stated, recursor, mut warnings } = Conventions::read(tree, reading)?;
    let file = File::read(tree, &Reading { recursor, ..reading.clone() })?;
    delays::refuse_printing(&file).map_err(|fault| vec![fault])?;
    let domain = stated.unwrap_or(Domain::Natural);
    if domain == Domain::Natural {
        let cure = "for integers, give `--signed` or start the file with the line `#signed`";
        let doubts = file.over_naturals(cure)?.into_iter().filter(|_| stated.is_none());
        warnings.extend(
            doubts.map(|it| it.with_hint(format!("{cure}; if it is meant, with `#natural`"))),
        );
    }
    warnings.extend(ignored_value::warnings(&file));
    warnings.extend(file.doubtful_comments(tree, domain));
    Diagnostic::sort(&mut warnings);
    // The copies of a definition share their text.
    warnings.dedup();
    for position in 0..file.definitions.len() {
        if !Directives::read(&file, &file.preambles[position])?.is_empty() {
            Interface::of_definition(&file, position)?;
        }
    }
    Ok(Program { entry: Interface::of_entry(&file)?, file, domain, warnings })
}

pub(crate) fn general_types(
    program: &Program,
    tree: &Tree,
    reading: &Reading,
) -> Result<Vec<(Span, String)>, Error> {
    let Conventions { recursor, .. } = Conventions::read(tree, reading)?;
    Ok(program.file.general_types(tree, &Reading { recursor, ..reading.clone() }))
}

impl Frontend for Program {
    fn signature(&self) -> &Signature {
        &self.entry.signature
    }

    fn domain(&self) -> Domain {
        self.domain
    }

    fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn lower(&self, _: &Source, lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        let mut library = Vec::new();
        for position in (0..self.file.definitions.len()).filter(|_| lowering.is_library) {
            let interface = Interface::of_definition(&self.file, position)?;
            library.extend(interface.map(|interface| (position, interface)));
        }
        let notes = self.file.notes(Grammar::SystemT, lowering.comments);
        Ok(lower::lower(&self.file, self.domain, &self.entry, &library, lowering, notes))
    }
}
