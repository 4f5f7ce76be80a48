//! The evaluator behind `loopc run`.

use dashu_int::IBig;

use crate::{Limit, Meter, Value, flat};

/// Calls the entry, with one number for each input.
pub fn run(
    _program: &flat::Program,
    _inputs: &[IBig],
    _meter: &mut Meter<'_>,
) -> Result<Value, Limit> {
    todo!()
}
