//! The papers' theorems, run on a program.

use dashu_int::IBig;
use loopc_systemt::Value;

use crate::error::Error;
use crate::execution::Execution;

/// The engine `t`. The program is unoptimised, and its fuel is in `execution`, not yet applied.
pub(crate) fn reduce(
    _program: &loopc_systemt::Program,
    _inputs: &[IBig],
    _execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    todo!()
}
