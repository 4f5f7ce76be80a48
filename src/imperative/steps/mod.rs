//! The transition semantics.

use dashu_int::IBig;
use loopc_systemt::Value;

use super::tree::Program;
use crate::error::Error;
use crate::execution::Execution;

pub(crate) fn run(
    _program: &Program,
    _inputs: &[IBig],
    _execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    todo!()
}
