//! The transition semantics: Figure 3.3 of the LOOP^ω paper, and rules 1 to 9 of the 2006 paper.
//!
//! The papers rewrite the whole program at each step. Here a stepper makes the same steps in
//! constant time each, and `written_state` gives the rewritten program on demand.

mod describe;
mod read_back;
mod state;
mod stepper;
#[cfg(test)]
pub(crate) mod well_typed;

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::imperative::tree::Program;
use loopc_systemt::Value;

use crate::execution::Execution;

pub(crate) use describe::{described_start, described_step};
pub(crate) use read_back::{State, written_state};
pub(crate) use stepper::Stepper;

pub(crate) fn run(
    program: &Program,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let mut stepper = Stepper::new(program, inputs, execution.fuel)?;
    if let Some(tracer) = &mut execution.tracer {
        tracer.start(described_start(&mut stepper)?)?;
    }
    while let Some(rule) = stepper.next_rule()? {
        execution.meter.spend(1)?;
        match &mut execution.tracer {
            Some(tracer) => tracer.record(described_step(&mut stepper, rule)?)?,
            None => stepper.apply(rule)?,
        }
        if let Some(line) = stepper.printed.take() {
            execution.meter.print(&line)?;
        }
    }
    Ok(stepper.result())
}
