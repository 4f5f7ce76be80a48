//! Idealized Algol, after Weeks and Felleisen, "On the Orthogonality of Assignments and Procedures
//! in Algol". The figures and definitions that comments name are that paper's.

mod cek;
mod census;
mod copy_rule;
mod environment;
mod infer;
mod layout;
mod lower;
mod natural;
mod procedure_free;
mod read;
mod steps;
mod store;
mod tree;

use dashu_int::IBig;
use loopc_systemt::{Domain, Signature, Value};

use self::tree::Tree;
use crate::by_name;
use crate::choices::Engine;
use crate::error::Error;
use crate::execution::Execution;
use crate::frontend::{Frontend, Lowering, Reading};
use crate::source::Source;

pub(crate) struct Program {
    tree: Tree,
    by_name: by_name::Program,
    signature: Signature,
}

pub(crate) fn read(source: &Source, reading: &Reading) -> Result<Program, Error> {
    let tree = read::read(source, reading.entry.as_deref())?;
    let by_name = lower::convert(&tree, infer::infer(&tree)?);
    Ok(Program { signature: by_name::signature(&by_name), tree, by_name })
}

impl Program {
    /// `--emit w`. `fixed` has an entry for each input: its `--set` value, if any.
    pub fn procedure_free_text(
        &self,
        fixed: &[Option<IBig>],
        fuel: Option<u64>,
    ) -> Result<String, Error> {
        procedure_free::text(&self.tree, &self.signature, fixed, fuel)
    }
}

impl Frontend for Program {
    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn domain(&self) -> Domain {
        Domain::Signed
    }

    fn lower(&self, lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        Ok(by_name::lower(&self.by_name, lowering))
    }

    fn engines(&self) -> &'static [Engine] {
        &[Engine::Natural, Engine::Steps, Engine::Cek]
    }

    fn run(
        &self,
        engine: Engine,
        inputs: &[IBig],
        execution: &mut Execution<'_>,
    ) -> Result<Value, Error> {
        let run = match engine {
            Engine::Steps => steps::run,
            Engine::Cek => cek::run,
            _ => natural::run,
        };
        run(&self.tree, inputs, execution).map(Value::Number)
    }
}
