//! Idealized Algol, after Weeks and Felleisen, "On the Orthogonality of Assignments and Procedures
//! in Algol". The figures and definitions that comments name are that paper's.

mod check;
mod desugar;
mod hints;
mod lower;
pub mod tree;

use loopc_syntax::{Grammar, Kind, Node, Source, Span};
use loopc_systemt::{Domain, Signature, Type};

use self::tree::{Form, Tree};
use crate::by_name;
use crate::error::Error;
use crate::inference::Copies;
use crate::language::{Frontend, Lowering};
use crate::notes::{Notes, Role};
use crate::reading::Reading;

pub struct Program {
    pub tree: Tree,
    /// Of each binder, with `comm` as the unit type and `int ref` as a cell.
    pub types: Vec<Type>,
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
    let by_name = lower::convert(&tree, &types, &Notes::default(), false);
    Ok(Program { signature: by_name::signature(&by_name), tree, types })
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

    fn lower(&self, source: &Source, lowering: Lowering) -> Result<loopc_systemt::Program, Error> {
        let mut notes = Notes::of(source, Grammar::Algol, role, lowering.comments);
        let body = &self.tree.body;
        match body.form {
            // With `--entry`, the body is the name in a definition.
            Form::Defined(_) if self.tree.binders.contains(&body.span) => {
                notes.reserve_definition(body.span)
            }
            _ => notes.reserve_final_term(),
        }
        let converted = lower::convert(&self.tree, &self.types, &notes, lowering.has_origins);
        Ok(by_name::lower(&converted, lowering, notes))
    }
}

/// The statements are the commands that their form or their place shows to be such.
fn role(parent: Node<'_>, node: Node<'_>) -> Role {
    let is_body = || parent.parts().next_back().is_some_and(|last| last.span() == node.span());
    match (parent.kind(), node.kind()) {
        (_, Kind::Keyword | Kind::Symbol) => Role::Other,
        (Kind::File, _) => Role::Statement,
        (_, Kind::Sequence) | (Kind::Brackets, _) => Role::Other,
        (Kind::Sequence, _) | (_, Kind::Assignment | Kind::While | Kind::New) => Role::Statement,
        (Kind::While | Kind::New, _) if is_body() => Role::Statement,
        _ => Role::Other,
    }
}
