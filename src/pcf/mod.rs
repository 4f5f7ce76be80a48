//! PCF and EPCF, after Intrigila, Manzonetto and Münnich, "Extended Addressing Machines for PCF,
//! with Explicit Substitutions".

mod desugar;
mod infer;
mod lower;
mod natural;
mod read;
mod show;
mod substitute;
mod term;
#[cfg(test)]
mod theorems;
mod translate;
mod tree;

use dashu_int::IBig;
use loopc_systemt::{Domain, Signature, Value};

use self::desugar::desugar;
use self::natural::Semantics;
use self::term::{Closed, Head, Term};
use self::translate::translate;
use self::tree::File;
use crate::choices::Engine;
use crate::error::Error;
use crate::execution::Execution;
use crate::frontend::{Frontend, Lowering, Reading};
use crate::source::Source;
use crate::{by_name, machine};

pub(crate) struct Program {
    file: File,
    by_name: by_name::Program,
    signature: Signature,
}

pub(crate) fn read(source: &Source, reading: &Reading) -> Result<Program, Error> {
    let file = File::read(source, reading.entry.as_deref())?;
    let by_name = lower::by_name(&file);
    let signature = Signature {
        name: file.entry_name().into(),
        documentation: file.documentation(&file.entry_preambles()),
        ..by_name::signature(&by_name)
    };
    Ok(Program { file, by_name, signature })
}

impl Program {
    /// `--emit eam`. `fixed` has an entry for each input: its `--set` value, if any.
    pub fn machine_text(&self, fixed: &[Option<IBig>], fuel: Option<u64>) -> Result<String, Error> {
        if fuel.is_some() {
            return Err(machine::no_fuel());
        }
        let (mut table, entry) = translate(&self.applied(fixed))?;
        Ok(machine::text(&mut table, &entry))
    }

    /// The program applied to these inputs, as a function of those in between that are not given.
    fn applied(&self, inputs: &[Option<IBig>]) -> Closed {
        let Closed { definitions, mut term } = desugar(&self.file);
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
}

impl Frontend for Program {
    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn domain(&self) -> Domain {
        Domain::Natural
    }

    fn lower(&self, lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        let mut core = by_name::lower(&self.by_name, lowering);
        let entry = &mut core.exports.last_mut().expect("a program has an entry").signature;
        entry.name.clone_from(&self.signature.name);
        entry.documentation.clone_from(&self.signature.documentation);
        Ok(core)
    }

    fn engines(&self) -> &'static [Engine] {
        &[Engine::Natural, Engine::Steps, Engine::Machine]
    }

    fn run(
        &self,
        engine: Engine,
        inputs: &[IBig],
        execution: &mut Execution<'_>,
    ) -> Result<Value, Error> {
        if engine == Engine::Machine {
            let (mut table, entry) = translate(&desugar(&self.file))?;
            table.name(&entry, "main");
            return machine::run(&table, &entry, inputs, execution);
        }
        let program = self.applied(&inputs.iter().cloned().map(Some).collect::<Vec<_>>());
        let value = if engine == Engine::Natural {
            natural::evaluate(&program, Semantics::Closures, execution)?
        } else {
            let unfolded = substitute::unfold_program(&program)?;
            natural::evaluate(&unfolded, Semantics::Substitution, execution)?
        };
        Ok(match value {
            natural::Value::Number(number) => Value::Number(number),
            natural::Value::Function(_) => Value::Procedure,
        })
    }
}
