//! Figure 3. Its last three rules take a step inside a register's machine; here the outer machine
//! waits on a stack meanwhile, so that such a step costs the same at any depth.

use std::rc::Rc;

use dashu_int::IBig;
use loopc_frontend::addressing::{Address, Instruction, Table};
use loopc_frontend::{Error, ErrorKind};
use loopc_syntax::counted;
use loopc_systemt::Value;

use super::show;
use super::state::{Application, Live, State};
use crate::census::Census;
use crate::execution::Execution;

/// Runs a machine, with the inputs appended to its tape, to its final state.
pub fn run(
    table: &Table,
    start: &Address,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    if execution.fuel.is_some() {
        return Err(no_fuel());
    }
    let (mut state, census) = (State::new(table, start, inputs)?, Census::default());
    loop {
        let before = state.frame;
        match step(&mut state, &census)? {
            Progress::Stepped => execution.step(|| show::step(&state, before))?,
            Progress::Descended => {}
            Progress::Final if state.waiting.is_empty() => return result(&state, inputs.len()),
            Progress::Final => match state.as_numeral() {
                Some(number) => state.ascend(number.clone()),
                None => {
                    execution.step(|| show::error_step(&state))?;
                    return Err(Error::new(ErrorKind::Limit, show::error_message(&state)));
                }
            },
        }
    }
}

pub(crate) fn no_fuel() -> Error {
    Error::usage(
        "--fuel does not apply to addressing machines, whose fixed points keep no count\n\
         hint: bound a run with --max-steps",
    )
}

enum Progress {
    Stepped,
    /// A register's machine has to run first.
    Descended,
    Final,
}

fn step(state: &mut State<'_>, census: &Census) -> Result<Progress, Error> {
    let Some((&instruction, rest)) = state.frame.program.split_first() else {
        return Ok(Progress::Final);
    };
    let (target, address) = match instruction {
        Instruction::Call(callee) => {
            state.call(state.read(callee).clone())?;
            return Ok(Progress::Stepped);
        }
        Instruction::Load(target) => match state.take_input() {
            Some(input) => (target, input),
            None => return Ok(Progress::Final),
        },
        Instruction::App(target, operands) => {
            let parts = operands.map(|register| state.read(register).clone());
            (target, Live::Applied(Rc::new(Application { parts, _member: census.member()? })))
        }
        Instruction::Pred(target, tested)
        | Instruction::Succ(target, tested)
        | Instruction::Test(target, [tested, ..]) => {
            let Live::Numeral(number) = state.read(tested) else {
                state.descend(tested)?;
                return Ok(Progress::Descended);
            };
            let address = match (instruction, number.is_zero()) {
                (Instruction::Test(_, [_, chosen, _]), true)
                | (Instruction::Test(_, [_, _, chosen]), false) => state.read(chosen).clone(),
                (Instruction::Pred(..), true) => Live::Numeral(IBig::ZERO),
                (Instruction::Pred(..), false) => Live::Numeral(number - 1),
                _ => Live::Numeral(number + 1),
            };
            (target, address)
        }
    };
    state.write(target, address);
    state.frame.program = rest;
    Ok(Progress::Stepped)
}

fn result(state: &State<'_>, input_count: usize) -> Result<Value, Error> {
    let unread = state.tape().len();
    match state.as_numeral() {
        Some(number) => Ok(Value::Number(number.clone())),
        None if state.frame.position.is_none() && unread <= input_count => {
            let taken = counted(input_count - unread, "input");
            Err(Error::usage(format!("surplus input: the machine came to a numeral after {taken}")))
        }
        None => Ok(Value::Procedure),
    }
}
