//! System T as a source language.

mod check;
mod desugar;
mod directives;
pub mod interface;
mod lower;
pub mod tree;

use loopc_syntax::Tree;
use loopc_systemt::{Domain, Signature};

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
}

pub(crate) fn read(tree: &Tree, reading: &Reading) -> Result<Program, Error> {
    let file = File::read(tree, reading.entry.as_deref())?;
    let domain = directives::domain(&file)?;
    for position in 0..file.definitions.len() {
        if !Directives::read(&file, &file.preambles[position])?.is_empty() {
            Interface::of_definition(&file, position)?;
        }
    }
    Ok(Program { entry: Interface::of_entry(&file)?, file, domain })
}

impl Frontend for Program {
    fn signature(&self) -> &Signature {
        &self.entry.signature
    }

    fn domain(&self) -> Domain {
        self.domain
    }

    fn lower(&self, lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        let mut library = Vec::new();
        for position in (0..self.file.definitions.len()).filter(|_| lowering.is_library) {
            let interface = Interface::of_definition(&self.file, position)?;
            library.extend(interface.map(|interface| (position, interface)));
        }
        Ok(lower::lower(&self.file, self.domain, &self.entry, &library))
    }
}
