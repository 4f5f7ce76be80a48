//! Idealized Algol, after Weeks and Felleisen, "On the Orthogonality of Assignments and Procedures
//! in Algol". The figures and definitions that comments name are that paper's.

mod check;
mod desugar;
mod lower;
pub mod tree;

use loopc_systemt::{Domain, Signature};

use self::tree::Tree;
use crate::by_name;
use crate::error::Error;
use crate::language::{Frontend, Lowering};
use crate::reading::Reading;

pub struct Program {
    pub tree: Tree,
    by_name: by_name::Program,
    pub signature: Signature,
}

pub(crate) fn read(syntax: &loopc_syntax::Tree, reading: &Reading) -> Result<Program, Error> {
    let (tree, faults) = desugar::desugar(syntax, reading.entry.as_deref())?;
    let by_name = lower::convert(&tree, check::infer(&tree, faults)?);
    Ok(Program { signature: by_name::signature(&by_name), tree, by_name })
}

impl Frontend for Program {
    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn domain(&self) -> Domain {
        Domain::Signed
    }

    fn lower(&self, lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        Ok(by_name::lower(&self.by_name, lowering))
    }
}
