//! Idealized Algol, after Weeks and Felleisen, "On the Orthogonality of Assignments and Procedures
//! in Algol". The figures and definitions that comments name are that paper's.

mod check;
mod desugar;
mod hints;
mod lower;
pub mod tree;

use loopc_syntax::Source;
use loopc_syntax::Span;
use loopc_systemt::{Domain, Signature, Type};

use self::tree::Tree;
use crate::by_name;
use crate::error::Error;
use crate::inference::Copies;
use crate::language::{Frontend, Lowering};
use crate::reading::Reading;

pub struct Program {
    pub tree: Tree,
    /// Of each binder, with `comm` as the unit type and `int ref` as a cell.
    pub types: Vec<Type>,
    by_name: by_name::Program,
    pub signature: Signature,
}

pub(crate) fn read(syntax: &loopc_syntax::Tree, reading: &Reading) -> Result<Program, Error> {
    let entry = reading.entry.as_deref();
    let simple = |copies: &Copies| {
        let (tree, faults) = desugar::desugar(syntax, entry, copies)?;
        check::simple_types(&tree, faults).map(|types| (tree, types))
    };
    let (tree, types) = simple(&Copies::default()).or_else(|_| {
        let (tree, faults) = desugar::desugar(syntax, entry, &Copies::default())?;
        simple(&check::copies(&tree, faults)?)
    })?;
    let by_name = lower::convert(&tree, &types);
    Ok(Program { signature: by_name::signature(&by_name), tree, types, by_name })
}

/// Where each name is defined, and its most general type. The final term's place is empty.
pub(crate) fn general_types(
    syntax: &loopc_syntax::Tree,
    reading: &Reading,
) -> Result<Vec<(Span, String)>, Error> {
    let entry = reading.entry.as_deref();
    let (tree, faults) = desugar::desugar(syntax, entry, &Copies::default())?;
    let mut types = check::general_types(&tree, faults)?;
    // That use of the entry is not in the text.
    types.truncate(types.len() - usize::from(entry.is_some()));
    Ok(types)
}

impl Frontend for Program {
    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn domain(&self) -> Domain {
        Domain::Signed
    }

    fn lower(&self, _: &Source, lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        Ok(by_name::lower(&self.by_name, lowering))
    }
}
