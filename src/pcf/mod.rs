//! PCF and EPCF.

use dashu_int::IBig;
use loopc_systemt::{Domain, Signature, Value};

use crate::choices::Engine;
use crate::error::Error;
use crate::execution::Execution;
use crate::frontend::{Frontend, Lowering, Reading};
use crate::source::Source;

pub(crate) struct Program;

pub(crate) fn read(_source: &Source, _reading: &Reading) -> Result<Program, Error> {
    todo!()
}

impl Program {
    /// `--emit eam`. `fixed` has an entry for each input: its `--set` value, if any.
    pub fn machine_text(
        &self,
        _fixed: &[Option<IBig>],
        _fuel: Option<u64>,
    ) -> Result<String, Error> {
        todo!()
    }
}

impl Frontend for Program {
    fn signature(&self) -> &Signature {
        todo!()
    }
    fn domain(&self) -> Domain {
        todo!()
    }
    fn lower(&self, _lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        todo!()
    }
    fn engines(&self) -> &'static [Engine] {
        todo!()
    }
    fn run(
        &self,
        _engine: Engine,
        _inputs: &[IBig],
        _execution: &mut Execution<'_>,
    ) -> Result<Value, Error> {
        todo!()
    }
}
