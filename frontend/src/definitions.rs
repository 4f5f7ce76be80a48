//! The names that a file defines, with their most general types in words.

use std::sync::Arc;

use loopc_memory::FxHashSet;
use loopc_syntax::{Span, parse, shortened};

#[cfg(feature = "machines")]
use crate::addressing;
use crate::error::Error;
use crate::imperative::tree::{self, Action, Block, Expression, Type};
use crate::program::{Checked, Program};
use crate::{algol, t_text};

impl Program {
    /// In the order of the text. A final term is called `main`.
    ///
    /// A checked tree has only simple types, so the text is read again where there may be others.
    pub fn definitions(&self) -> Result<Vec<(String, String)>, Error> {
        let tree = || parse(&self.source, self.language.grammar());
        let named = |(name, its_type): (Span, String)| match self.source.slice(name) {
            "" => ("main".to_owned(), its_type),
            name => (name.to_owned(), its_type),
        };
        let located = match &self.checked {
            Checked::Imperative(program) => return Ok(procedures(&program.tree)),
            #[cfg(feature = "machines")]
            Checked::Addressing(program) => return machines(program),
            Checked::Algol(_) => algol::general_types(&tree(), &self.reading)?,
            Checked::Pcf(program) => program.file.general_types(&tree(), &self.reading),
            Checked::SystemT(program) => t_text::general_types(program, &tree(), &self.reading)?,
        };
        Ok(located.into_iter().map(named).collect())
    }
}

#[cfg(feature = "machines")]
fn machines(program: &addressing::Program) -> Result<Vec<(String, String)>, Error> {
    let typer = addressing::Typer::new(&program.table)?;
    let machines = program.machines.iter();
    machines.map(|(name, address)| Ok((name.clone(), typer.general_type(address)?))).collect()
}

/// Each top-level name, and after it the procedures that are declared inside, as `outer.inner`.
fn procedures(program: &tree::Program) -> Vec<(String, String)> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for declaration in &program.declarations {
        let outer = &program.variables[declaration.variable];
        found.push((outer.spelling.to_string(), outer.value_type.to_string()));
        // A second name for a procedure shares its body with the first.
        let Expression::Procedure(procedure) = &declaration.value else { continue };
        if !seen.insert(Arc::as_ptr(procedure)) {
            continue;
        }
        let outer_name = shortened(&outer.spelling, 80);
        in_block(&procedure.body, &mut |variable| {
            let inner = &program.variables[variable];
            if inner.value_type != Type::Int {
                found.push((
                    format!("{outer_name}.{}", inner.spelling),
                    inner.value_type.to_string(),
                ));
            }
        });
    }
    found
}

/// Visits each constant.
fn in_block(block: &Block, visit: &mut impl FnMut(tree::Variable)) {
    for command in &block.commands {
        if let Action::Constant(variable, _) = command.action {
            visit(variable);
        }
        let (expressions, blocks) = command.action.parts();
        let bodies = expressions.into_iter().filter_map(|expression| match expression {
            Expression::Procedure(procedure) => Some(&procedure.body),
            _ => None,
        });
        bodies.chain(blocks).for_each(|block| in_block(block, visit));
    }
}
