//! The engine `t`.

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_syntax::shortened;
use loopc_systemt::{Program, Value};

use super::{Purpose, ReadBack, Reduction, Stop};
use crate::execution::{Execution, Step};

const REDEX_NODES: usize = 40;
const LONGEST_REDEX: usize = 120;
const TERM_NODES: usize = 400;
const LONGEST_TERM: usize = 4000;

/// The program is unoptimised, and its fuel is in `execution`, not yet applied.
pub fn reduce(
    program: &Program,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let mut reduction = Reduction::new(program, inputs, execution.fuel);
    if let Some(tracer) = &mut execution.tracer {
        tracer.start(described_term(&reduction))?;
    }
    while reduction.find_redex()? {
        execution.meter.spend(1)?;
        match &mut execution.tracer {
            Some(tracer) => tracer.record(described_step(&mut reduction)?)?,
            None => _ = reduction.contract()?,
        }
        if let Some(numbers) = reduction.printed.take() {
            execution.meter.print(&numbers)?;
        }
    }
    Ok(reduction.result())
}

/// Contracts the redex that has just been found, and says what that did.
pub(crate) fn described_step(reduction: &mut Reduction<'_>) -> Result<Step, Error> {
    let mut read_back = ReadBack::new(reduction, Purpose::Outline, REDEX_NODES);
    let redex = read_back.redex();
    let focus = shortened(&read_back.text(&redex), LONGEST_REDEX).into();
    let rule = reduction.contract()?.name().into();
    Ok(Step { rule, focus, ..described_term(reduction) })
}

pub(crate) fn described_term(reduction: &Reduction<'_>) -> Step {
    let mut read_back = ReadBack::new(reduction, Purpose::Display, TERM_NODES);
    let term = read_back.whole_term();
    let term = shortened(&read_back.text(&term), LONGEST_TERM).into();
    Step { store: read_back.cells(), term: Some(term), ..Step::default() }
}

impl From<Stop<'_>> for Error {
    fn from(stop: Stop<'_>) -> Error {
        match stop {
            Stop::Limit(limit) => limit.into(),
            Stop::Recursion(..) | Stop::Undecided => unreachable!("only a symbolic run is stuck"),
        }
    }
}
