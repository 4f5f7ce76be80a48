//! The transition semantics: Figure 3.3 of the LOOP^ω paper, and rules 1 to 9 of the 2006 paper.
//!
//! The papers rewrite the whole program at each step. Here a machine makes the same steps in
//! constant time each, and `written_state` gives the rewritten program on demand.

mod describe;
mod machine;
#[cfg(feature = "cli")]
mod read_back;
mod state;
#[cfg(all(test, feature = "cli"))]
pub(crate) mod well_typed;

use dashu_int::IBig;
use loopc_systemt::Value;

pub(crate) use describe::{described_start, described_step};
pub(crate) use machine::Machine;
#[cfg(feature = "cli")]
pub(crate) use read_back::{State, written_state};

use super::tree::Program;
use crate::error::Error;
use crate::execution::Execution;

pub(crate) fn run(
    program: &Program,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let mut machine = Machine::new(program, inputs, execution.fuel)?;
    if let Some(tracer) = &mut execution.tracer {
        tracer.start(described_start(&mut machine)?)?;
    }
    while let Some(rule) = machine.next_rule()? {
        execution.meter.spend(1)?;
        match &mut execution.tracer {
            Some(tracer) => tracer.record(described_step(&mut machine, rule)?)?,
            None => machine.apply(rule)?,
        }
    }
    Ok(machine.result())
}
