//! The engines of PCF and EPCF, after Intrigila, Manzonetto and Münnich, "Extended Addressing
//! Machines for PCF, with Explicit Substitutions".

mod convert;
mod natural;
mod show;
mod substitute;
mod term;
#[cfg(test)]
mod theorems;
mod translate;

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::pcf::tree::File;
use loopc_systemt::{Domain, Value};

use self::convert::convert;
pub use self::natural::Semantics;
use self::term::{Closed, Head, Term};
use self::translate::translate;
use crate::addressing;
use crate::execution::Execution;

/// Runs one of the two big-step semantics.
pub fn derive(
    file: &File,
    semantics: Semantics,
    domain: Domain,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let mut program = applied(file, &inputs.iter().cloned().map(Some).collect::<Vec<_>>());
    if semantics == Semantics::Substitution {
        program = substitute::unfold_program(&program)?;
    }
    Ok(match natural::evaluate(&program, semantics, domain, execution)? {
        natural::Value::Number(number) => Value::Number(number),
        natural::Value::Function(_) => Value::Procedure,
    })
}

/// Runs the translation to addressing machines.
pub fn run_as_machine(
    file: &File,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let (mut table, entry) = translate(&convert(file))?;
    table.name(&entry, "main");
    addressing::run(&table, &entry, inputs, execution)
}

/// `--emit eam`. `fixed` has an entry for each input: its `--set` value, if any.
pub fn machine_text(
    file: &File,
    fixed: &[Option<IBig>],
    fuel: Option<u64>,
) -> Result<String, Error> {
    if fuel.is_some() {
        return Err(addressing::no_fuel());
    }
    let (mut table, entry) = translate(&applied(file, fixed))?;
    Ok(addressing::text(&mut table, &entry))
}

/// The program applied to these inputs, as a function of those in between that are not given.
fn applied(file: &File, inputs: &[Option<IBig>]) -> Closed {
    let Closed { definitions, mut term } = convert(file);
    let given = inputs.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let gaps = inputs[..given].iter().filter(|input| input.is_none()).count();
    let (span, mut index) = (term.span, gaps);
    for input in &inputs[..given] {
        let head = input.clone().map(Head::Number).unwrap_or_else(|| {
            index -= 1;
            Head::Variable(index, "x".into())
        });
        term = term.applied_to(Term::new(head, Vec::new(), span));
    }
    let term =
        (0..gaps).fold(term, |body, _| Term::new(Head::Lambda("x".into()), vec![body], span));
    Closed { definitions, term }
}
