//! Theorem 4.12 of the LOOP^ω paper, checked at every step of one run.
//!
//! One side makes transitions and translates each state afresh. The other reduces the translation
//! of the program, and never sees a state.

pub(crate) mod canonical;
#[cfg(test)]
mod tests;

use dashu_int::IBig;
use loopc_frontend::imperative::lower::{Style, Translator};
use loopc_frontend::imperative::tree::Program;
use loopc_frontend::{Error, ErrorKind};
use loopc_memory::with_stack;
use loopc_syntax::shortened;
use loopc_systemt::{Limit, Names, Term, Value, print};

use self::canonical::canonical;
use crate::execution::{Execution, Step};
use crate::imperative::steps::{self, State, Stepper};
use crate::reduction;
use crate::reduction::{Purpose, ReadBack, Reduction};

/// Substitution can double a state at each step, so there must be a limit to writing it out.
const MOST_NODES: usize = 200_000;
const FIRST_NODES: usize = 256;
/// Writing a node out takes less than half the stack of a level in the compiler.
const NODES_FOR_A_LEVEL: usize = 2;

/// Runs the program beside `translation`, which is its unoptimised translation.
pub fn run(
    program: &Program,
    translation: &loopc_systemt::Program,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let style = Style::of(program);
    run_translating(program, translation, inputs, execution, &|state| translated(state, style))
}

/// `(s)*[μ*/x]`
fn translated(state: &State, style: Style) -> (Names, Term) {
    let mut translator = Translator::new(&state.variables, style);
    let store = state.store.iter();
    let store = store.map(|(variable, value)| translator.declare(*variable, Some(value))).collect();
    let term = Term::let_in(store, translator.block(&state.block, &state.block.annotation));
    (translator.names, term)
}

fn run_translating(
    program: &Program,
    translation: &loopc_systemt::Program,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
    translate: &dyn Fn(&State) -> (Names, Term),
) -> Result<Value, Error> {
    let mut stepper = Stepper::new(program, inputs, execution.fuel)?;
    let mut reduction = Reduction::new(translation, inputs, execution.fuel);
    if let Some(tracer) = &mut execution.tracer {
        let term = reduction::described_term(&reduction).term;
        tracer.start(Step { term, ..steps::described_start(&mut stepper)? })?;
    }
    execution.meter.report_every(1);
    let mut next = (stepper.next_rule()?, reduction.find_redex()?);
    // It gives no value if it comes to a state of more than so many nodes, and can then go on.
    let mut advance = |nodes, execution: &mut Execution<'_>| loop {
        let steps = execution.meter.steps();
        if !compare(&stepper, &reduction, steps, translate, nodes)? {
            return Ok(None);
        }
        let rule = match next {
            (Some(rule), true) => rule,
            (None, false) => return Ok(Some(stepper.result())),
            (Some(_), false) => {
                return Err(failure(steps, "the term is a value, but the program goes on"));
            }
            (None, true) => {
                return Err(failure(steps, "the program has ended, but the term is no value"));
            }
        };
        execution.meter.spend(1)?;
        if let Some(tracer) = &mut execution.tracer {
            let transition = steps::described_step(&mut stepper, rule)?;
            tracer.record_pair(transition, reduction::described_step(&mut reduction)?)?;
        } else {
            stepper.apply(rule)?;
            reduction.contract()?;
        }
        match (stepper.printed.take(), reduction.printed.take()) {
            (None, None) => {}
            (Some(line), Some(other)) if line == other => execution.meter.print(&line)?,
            _ => return Err(failure(steps + 1, "the program and the term print different lines")),
        }
        next = (stepper.next_rule()?, reduction.find_redex()?);
    };
    // A state is no deeper than it is large, so a budget of nodes bounds the stack too.
    let mut nodes = FIRST_NODES;
    loop {
        match with_stack(nodes / NODES_FOR_A_LEVEL, || advance(nodes, execution))? {
            Some(value) => return Ok(value),
            None if nodes == MOST_NODES => return Err(too_large(execution.meter.steps())),
            None => nodes = MOST_NODES.min(2 * nodes),
        }
    }
}

/// Whether the state was small enough to compare.
fn compare(
    stepper: &Stepper<'_>,
    reduction: &Reduction<'_>,
    steps: u64,
    translate: &dyn Fn(&State) -> (Names, Term),
    nodes: usize,
) -> Result<bool, Error> {
    let Some(state) = steps::written_state(stepper, nodes) else { return Ok(false) };
    let (names, expected) = translate(&state);
    let mut read_back = ReadBack::new(reduction, Purpose::Comparison, 4 * nodes);
    let reduct = read_back.whole_term();
    if read_back.is_cut() {
        return Ok(false);
    }
    let form = |names, term| canonical(names, term, 8 * nodes);
    match form(&names, &expected).zip(form(read_back.names(), &reduct)) {
        None => return Ok(false),
        Some((expected, found)) if expected == found => return Ok(true),
        Some(_) => {}
    }
    let [expected, reduct] = [print::term(&names, &expected, usize::MAX), read_back.text(&reduct)];
    let [expected, reduct] = [&expected, &reduct].map(|text| shortened(text, 1000));
    Err(failure(
        steps,
        &format!("the state translates to\n  {expected}\nbut the term has reduced to\n  {reduct}"),
    ))
}

fn too_large(steps: u64) -> Error {
    let message = format!(
        "after {steps} steps the state exceeds the lock-step size limit of {MOST_NODES} nodes\n\
         hint: use smaller inputs, or compare `--count` with `--count --via t`"
    );
    Error::limit(Limit::Size, message)
}

fn failure(steps: u64, difference: &str) -> Error {
    Error::new(ErrorKind::Rejected, format!("lock-step fails at step {steps}: {difference}"))
}
