//! Extended addressing machines, after Intrigila, Manzonetto and Münnich, "Extended Addressing
//! Machines for PCF, with Explicit Substitutions".

mod check;
mod desugar;
mod table;
mod tree;
mod typing;
mod validity;

use loopc_syntax::{Grammar, Source, Tree, listed, parse, shortened};
use loopc_systemt::{Domain, Signature, Type};

use crate::error::Error;
use crate::faults::Faults;
use crate::language::{Frontend, Lowering};
use crate::reading::Reading;

pub use self::check::{Scheme, infer};
pub use self::table::Table;
pub use self::tree::{Address, Instruction, Machine, Register};
pub use self::typing::{Typer, Typing};

pub struct Program {
    pub table: Table,
    /// The names that the file defines, in order.
    pub machines: Vec<(String, Address)>,
    pub entry: Address,
    /// Without inputs.
    signature: Signature,
}

/// The entry is the machine that `--entry` names, else `main`, else the last.
pub(crate) fn read(tree: &Tree, reading: &Reading) -> Result<Program, Error> {
    let (mut table, mut faults) = (Table::default(), Faults::of(tree));
    let machines = desugar::desugar(tree, &mut table, &mut faults);
    faults.finish_with(if reading.allows_untyped { Ok(()) } else { infer(&table).map(drop) })?;
    let wanted = reading.entry.as_deref();
    let named = machines.iter().find(|(name, _)| *name == wanted.unwrap_or("main"));
    let (name, entry) =
        named.or(machines.last().filter(|_| wanted.is_none())).ok_or_else(|| {
            let wanted = shortened(wanted.unwrap_or_default(), 40);
            let names = listed(machines.iter().map(|(name, _)| name), "and");
            Error::usage(format!("no machine is called `{wanted}`; the file defines {names}"))
        })?;
    let signature = Signature { name: (*name).into(), ..Signature::of_expression([], Type::Int) };
    let entry = entry.clone();
    let machines = machines.into_iter().map(|(name, address)| (name.into(), address)).collect();
    Ok(Program { table, machines, entry, signature })
}

/// Adds the machines of a text to a table, untyped, and gives their names and addresses in order.
pub fn read_machines(source: &Source, table: &mut Table) -> Result<Vec<(String, Address)>, Error> {
    let tree = parse(source, Grammar::Addressing);
    let mut faults = Faults::of(&tree);
    let machines = desugar::desugar(&tree, table, &mut faults);
    faults.finish()?;
    Ok(machines.into_iter().map(|(name, address)| (name.to_owned(), address)).collect())
}

impl Program {
    /// Machines take any number of inputs, by position: the signature of a run that is given
    /// this many.
    pub fn signature_for(&self, input_count: usize) -> Signature {
        Signature {
            name: self.signature.name.clone(),
            ..Signature::of_expression(vec![None; input_count], Type::Int)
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

    fn lower(&self, _: &Source, _: Lowering) -> Result<loopc_systemt::Program, Error> {
        Err(Error::usage(
            "addressing machines have no translation to System T, since they need not be typable\n\
             hint: `run`, `trace`, `check` and `verify` take them; other commands take a .pcf file",
        ))
    }
}
