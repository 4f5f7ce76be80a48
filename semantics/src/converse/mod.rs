//! The converse translation, from System T to LOOP^ω: Definition 5.8 of Crolard, Polonowski and
//! Valarcher, "Extending the LOOP Language with Higher-Order Procedural Variables".

mod fragment;
mod interface;
mod spelling;
#[cfg(test)]
mod tests;
mod write;

use loopc_frontend::Error;
use loopc_systemt::Program;

/// The text of a LOOP^ω program, from the result of `pure::purify`.
pub fn translate(program: &Program) -> Result<String, Error> {
    write::program(&fragment::normalise(program.clone()))
}
