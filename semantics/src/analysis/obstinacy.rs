//! The symbolic run of Appendix A of the LOOP^ω paper: the inputs are unknown numbers, and the run
//! goes on until it has a value or must loop over one of them.

use dashu_int::IBig;
use loopc_syntax::{counted, listed};
use loopc_systemt::{Limit, Program, Type};

use super::facts::{self, Fact, Obstinacy, fact};
use super::places::Places;
use crate::reduction::{Outcome, Reduction, Shifted, Stop, abbreviated};

const MOST_STEPS: usize = 1_000_000;

/// The case of Lemma A.2, and the input of an obstinate program. Its loops are bounded and its
/// numbers natural.
pub(super) fn classify(
    program: &Program,
    places: &Places<'_>,
) -> Result<(Fact<Obstinacy>, Option<String>), Limit> {
    let inputs = &program.entry().signature.inputs;
    let unknown = |reason: &str| Ok((facts::unknown(Obstinacy::Unknown, reason), None));
    if inputs.iter().any(|input| input.input_type != Type::Int) {
        return unknown("Appendix A is about programs whose inputs are numbers");
    }
    let shifted = |Shifted { input, minus, plus }: &Shifted| {
        let lowered = offset(inputs[*input].name.clone(), "∸", minus);
        let is_bracketed = !minus.is_zero() && !plus.is_zero();
        offset(if is_bracketed { format!("({lowered})") } else { lowered }, "+", plus)
    };
    let (mut reduction, mut steps) = (Reduction::symbolic(program), 0);
    match run(&mut reduction, &mut steps) {
        Ok(()) if !reduction.has_skipped_a_loop => {}
        Err(Stop::Recursion(term, count)) => {
            // The loop unfolds once for each round, after the steps made so far.
            let shortfall = (&count.minus - &count.plus - steps).max(IBig::ZERO);
            let input = &inputs[count.input].name;
            let reason = format!(
                "every run reaches {} with the bound {}, so it takes at least {} steps (Theorem A.10)",
                places.of(term),
                shifted(&count),
                offset(input.clone(), "-", &shortfall),
            );
            return Ok((fact(Obstinacy::Obstinate, reason), Some(input.clone())));
        }
        Ok(()) | Err(Stop::Undecided) => {
            return unknown(
                "a condition or an operator takes one step on a number of any size, which Appendix A does not allow",
            );
        }
        Err(Stop::Limit(Limit::Memory)) => return Err(Limit::Memory),
        Err(Stop::Limit(_)) => {
            return unknown(&format!(
                "the symbolic run has not ended within its budget of {MOST_STEPS} steps"
            ));
        }
    }
    let outcomes = reduction.outcomes();
    let results = outcomes.iter().map(|outcome| match outcome {
        Outcome::Number(number) => Some(abbreviated(number)),
        Outcome::Input(input) => Some(shifted(input)),
        Outcome::Other => None,
    });
    let Some(results) = results.collect::<Option<Vec<_>>>() else {
        return unknown(
            "a result is a procedure, which Lemma A.2 does not cover, or too large to follow",
        );
    };
    let is_constant = outcomes.iter().all(|outcome| matches!(outcome, Outcome::Number(_)));
    let (case, lemma) =
        if is_constant { (Obstinacy::Constant, "A.6") } else { (Obstinacy::Trivial, "A.7") };
    let results = if results.is_empty() { "()".into() } else { listed(results, "and") };
    let reason = format!("every run gives {results} in {} (Lemma {lemma})", counted(steps, "step"));
    Ok((fact(case, reason), None))
}

fn run<'p>(reduction: &mut Reduction<'p>, steps: &mut usize) -> Result<(), Stop<'p>> {
    while reduction.find_redex()? {
        if *steps == MOST_STEPS {
            return Err(Limit::Steps(MOST_STEPS as u64).into());
        }
        reduction.contract()?;
        *steps += 1;
    }
    Ok(())
}

fn offset(text: String, sign: &str, amount: &IBig) -> String {
    if amount.is_zero() { text } else { format!("{text} {sign} {}", abbreviated(amount)) }
}
