//! Extended addressing machines, after Intrigila, Manzonetto and Münnich, "Extended Addressing
//! Machines for PCF, with Explicit Substitutions".

mod infer;
mod print;
mod read;
mod show;
mod state;
mod steps;
mod table;
mod tree;
mod validity;

use dashu_int::IBig;
use loopc_systemt::{Domain, Signature, Type, Value};

#[cfg(test)]
pub(crate) use self::infer::{Scheme, infer};
pub(crate) use self::print::text;
pub(crate) use self::read::read_machines;
pub(crate) use self::steps::{no_fuel, run};
pub(crate) use self::table::Table;
pub(crate) use self::tree::{Address, Instruction};
use crate::choices::Engine;
use crate::diagnostic::{listed, shortened};
use crate::error::Error;
use crate::execution::Execution;
use crate::frontend::{Frontend, Lowering, Reading};
use crate::source::Source;

pub(crate) struct Program {
    table: Table,
    entry: Address,
    /// Without inputs.
    signature: Signature,
}

/// The entry is the machine that `--entry` names, else `main`, else the last.
pub(crate) fn read(source: &Source, reading: &Reading) -> Result<Program, Error> {
    let mut table = Table::default();
    let machines = read_machines(source, &mut table)?;
    let wanted = reading.entry.as_deref();
    let named = machines.iter().find(|(name, _)| *name == wanted.unwrap_or("main"));
    let (name, entry) =
        named.or(machines.last().filter(|_| wanted.is_none())).ok_or_else(|| {
            let wanted = shortened(wanted.unwrap_or_default(), 40);
            let names = listed(machines.iter().map(|(name, _)| name), "and");
            Error::usage(format!("no machine is called `{wanted}`; the file defines {names}"))
        })?;
    let signature =
        Signature { name: (*name).into(), ..Signature::of_expression(Vec::new(), Type::Int) };
    Ok(Program { table, entry: entry.clone(), signature })
}

impl Program {
    /// `check` refuses an untypable machine, and `run` does not.
    pub fn check_types(&self) -> Result<(), Error> {
        infer::infer(&self.table)?;
        Ok(())
    }

    /// Machines take any number of inputs, by position: the signature of a run that is given
    /// this many.
    pub fn signature_for(&self, input_count: usize) -> Signature {
        let names = (1..=input_count).map(|position| format!("x{position}")).collect();
        Signature {
            name: self.signature.name.clone(),
            ..Signature::of_expression(names, Type::Int)
        }
    }
}

impl Frontend for Program {
    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn domain(&self) -> Domain {
        Domain::Natural
    }

    fn lower(&self, _: Lowering) -> Result<loopc_systemt::Program, Error> {
        Err(Error::usage(
            "addressing machines have no translation to System T, since they need not be typable\n\
             hint: `run`, `trace`, `check` and `verify` take them; other commands take a .pcf file",
        ))
    }

    fn engines(&self) -> &'static [Engine] {
        &[Engine::Fast, Engine::Steps, Engine::Machine]
    }

    fn run(
        &self,
        _: Engine,
        inputs: &[IBig],
        execution: &mut Execution<'_>,
    ) -> Result<Value, Error> {
        run(&self.table, &self.entry, inputs, execution)
    }
}
