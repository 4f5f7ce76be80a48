//! From the syntax tree to the surface tree. Shorthand is written out here, and whatever the
//! language or the options do not allow is refused.

mod commands;
mod expressions;
mod store;
#[cfg(test)]
mod tests;

use loopc_syntax::imperative::Command;
use loopc_syntax::{Diagnostic, Kind, Language, Node, Source, Span, Tree};

pub(super) use self::store::{Store, check_strict};
use super::surface::{Action, Declaration, Name};
use crate::faults::Faults;
use crate::files::Loader;
use crate::reading::Reading;
use crate::vocabulary::documentation;

pub(super) struct Desugarer<'a> {
    pub loader: Loader,
    /// That of the tree being read.
    pub source: Source,
    pub language: Language,
    pub reading: &'a Reading,
    pub faults: Faults,
    pub warnings: Vec<Diagnostic>,
    /// It stays empty for LOOP^ω.
    pub store: Store,
}

impl<'a> Desugarer<'a> {
    pub fn new(loader: Loader, language: Language, reading: &'a Reading) -> Self {
        let (source, (faults, warnings, store)) = (loader.source().clone(), Default::default());
        Desugarer { loader, source, language, reading, faults, warnings, store }
    }

    /// The top level of a LOOP^ω file.
    pub fn declarations(&mut self, tree: &Tree) -> Vec<Declaration> {
        self.faults.add(tree);
        self.warnings.extend_from_slice(tree.warnings());
        let declarations = tree.root().commented_parts().filter_map(|(comments, node)| {
            let (name, value) = match Command::of(node) {
                None if node.kind() == Kind::Procedure => (None, self.value(node)),
                _ => match self.command(node)?.action {
                    Action::Constant(name, value) => (Some(name), value),
                    _ => return None,
                },
            };
            Some(Declaration {
                name,
                value,
                documentation: documentation(tree.source(), &comments),
                span: node.span(),
            })
        });
        declarations.collect()
    }

    fn is_over_a_store(&self) -> bool {
        self.language != Language::LoopOmega
    }

    fn name(&mut self, node: Node<'_>) -> Name {
        match self.is_over_a_store() {
            true => self.variable(node),
            false => Name { text: node.text().to_owned(), span: node.span() },
        }
    }

    /// Under `--strict`, refuses a construct that the LOOP^ω paper does not have.
    fn shorthand(&mut self, what: &str, span: impl FnOnce() -> Span, hint: &str) {
        if self.reading.is_strict && !self.is_over_a_store() {
            let title = format!("{what} shorthand, which --strict refuses");
            self.faults
                .push(Diagnostic::error(title, span(), "not in the core language").with_hint(hint));
        }
    }
}
