//! System T as a source language.

mod directives;
mod infer;
mod interface;
mod judgement;
mod lower;
mod natural;
mod read;
mod tree;
mod value;

use dashu_int::IBig;
use loopc_systemt::{Domain, Signature, Value};

use self::directives::Directives;
use self::interface::Interface;
use self::tree::File;
use crate::choices::Engine;
use crate::error::Error;
use crate::execution::Execution;
use crate::frontend::{Frontend, Lowering, Reading};
use crate::source::Source;

pub(crate) struct Program {
    file: File,
    domain: Domain,
    entry: Interface,
}

pub(crate) fn read(source: &Source, reading: &Reading) -> Result<Program, Error> {
    let file = File::read(source, reading.entry.as_deref())?;
    let domain = directives::domain(&file)?;
    for position in 0..file.definitions.len() {
        if !Directives::read(&file, &file.preambles[position..=position])?.is_empty() {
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

    fn engines(&self) -> &'static [Engine] {
        &[Engine::Natural]
    }

    fn run(
        &self,
        _: Engine,
        inputs: &[IBig],
        execution: &mut Execution<'_>,
    ) -> Result<Value, Error> {
        natural::run(&self.file, self.domain, &self.entry, inputs, execution)
    }
}
