//! The GOTO machine: a program counter over the program as it is written. It knows nothing of the
//! loops that the compiler recovers from jumps, so it is what they are tested against.

mod code;
mod describe;
mod machine;

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::imperative::tree::Program;
use loopc_syntax::Source;
use loopc_systemt::Value;

use self::code::Code;
use self::describe::Describer;
use self::machine::Machine;
use super::store::Store;
use crate::execution::Execution;

pub(super) fn run(
    program: &Program,
    source: &Source,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let (store, _) = Store::start(program, inputs)?;
    let code = Code::new(store.functions.iter().map(|function| function.body));
    let mut machine = Machine::new(&code, program.entry, store, execution.fuel);
    let mut describer = Describer::new(source);
    if let Some(tracer) = &mut execution.tracer {
        tracer.start(describer.state(&machine.store))?;
    }
    while let Some(instruction) = machine.instruction() {
        execution.meter.spend(1)?;
        let rule = machine.step()?;
        if let Some(tracer) = &mut execution.tracer {
            tracer.record(describer.step(rule, instruction, &machine.store))?;
        }
        if let Some(line) = machine.printed.take() {
            execution.meter.print(&line)?;
        }
    }
    Ok(machine.store.results())
}
