//! Extended addressing machines, after Intrigila, Manzonetto and Münnich, "Extended Addressing
//! Machines for PCF, with Explicit Substitutions".

mod check;
mod read;
mod table;
mod tree;
mod validity;

use loopc_syntax::{Source, listed, shortened};
use loopc_systemt::{Domain, Signature, Type};

use crate::error::Error;
use crate::language::{Frontend, Lowering};
use crate::reading::Reading;

pub use self::check::{Scheme, infer};
pub use self::read::read_machines;
pub use self::table::Table;
pub use self::tree::{Address, Instruction, Machine, Register};

pub struct Program {
    pub table: Table,
    pub entry: Address,
    /// Without inputs.
    signature: Signature,
}

/// The entry is the machine that `--entry` names, else `main`, else the last.
pub fn read(source: &Source, reading: &Reading) -> Result<Program, Error> {
    let mut table = Table::default();
    let machines = read_machines(source, &mut table)?;
    if !reading.allows_untyped {
        infer(&table)?;
    }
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
}
