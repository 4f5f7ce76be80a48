//! The converse translation, from System T to LOOP^ω.

use crate::error::Error;

/// The text of a LOOP^ω program, from the result of `pure::purify`.
pub(crate) fn translate(_program: &loopc_systemt::Program) -> Result<String, Error> {
    todo!()
}
