//! The imperative languages behind one interface.

use loopc_syntax::{Diagnostic, Language, Source};
use loopc_systemt::{Domain, Signature};

use super::{check, loop_omega, loop_while, lower, tree};
use crate::error::Error;
use crate::language::{Frontend, Lowering};
use crate::reading::Reading;

pub struct Program {
    pub tree: tree::Program,
    pub warnings: Vec<Diagnostic>,
}

pub fn read(source: &Source, language: Language, reading: &Reading) -> Result<Program, Error> {
    let (tree, warnings) = match language {
        Language::LoopOmega => {
            check::check(loop_omega::read(source, reading.is_strict)?, reading.entry.as_deref())?
        }
        _ => (loop_while::read(source, language, reading)?, Vec::new()),
    };
    Ok(Program { tree, warnings })
}

impl Frontend for Program {
    fn signature(&self) -> &Signature {
        &self.tree.signature
    }

    fn domain(&self) -> Domain {
        self.tree.domain
    }

    fn lower(&self, lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        Ok(lower::lower(&self.tree, lowering.is_library)?)
    }
}
