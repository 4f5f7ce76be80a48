//! Extended addressing machines.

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
    /// `check` refuses an untypable machine, and `run` does not.
    pub fn check_types(&self) -> Result<(), Error> {
        todo!()
    }
    /// Machines take any number of inputs, by position: the signature of a run that is given this many.
    pub fn signature_for(&self, _input_count: usize) -> Signature {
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
