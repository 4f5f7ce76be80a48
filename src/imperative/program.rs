//! The imperative languages as the driver sees them.

use dashu_int::IBig;
use loopc_systemt::{Domain, Signature, Value};

use super::{check, lower, natural, read as loop_omega, steps, store, tree};
use crate::choices::{Engine, Language};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::execution::Execution;
use crate::frontend::{Frontend, Lowering, Reading};
use crate::source::Source;

pub(crate) struct Program {
    pub tree: tree::Program,
    pub warnings: Vec<Diagnostic>,
    source: Source,
}

pub(crate) fn read(
    source: &Source,
    language: Language,
    reading: &Reading,
) -> Result<Program, Error> {
    let (tree, warnings) = match language {
        Language::LoopOmega => {
            check::check(loop_omega::read(source, reading.is_strict)?, reading.entry.as_deref())?
        }
        _ => (store::read(source, language, reading)?, Vec::new()),
    };
    Ok(Program { tree, warnings, source: source.clone() })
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

    fn engines(&self) -> &'static [Engine] {
        if self.tree.is_over_a_store {
            &[Engine::Natural, Engine::Steps, Engine::Iterate]
        } else {
            &[Engine::Natural, Engine::Steps]
        }
    }

    fn run(
        &self,
        engine: Engine,
        inputs: &[IBig],
        execution: &mut Execution<'_>,
    ) -> Result<Value, Error> {
        match engine {
            Engine::Steps => steps::run(&self.tree, inputs, execution),
            Engine::Iterate => store::iterate(&self.tree, &self.source, inputs, execution),
            _ if self.tree.is_over_a_store => {
                store::derive(&self.tree, &self.source, inputs, execution)
            }
            _ => natural::run(&self.tree, &self.source, inputs, execution),
        }
    }
}
