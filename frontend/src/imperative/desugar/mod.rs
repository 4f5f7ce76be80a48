//! From the syntax tree to the surface tree. Shorthand is written out here, and whatever the
//! language or the options do not allow is refused.

mod commands;
mod expressions;
mod strict;
#[cfg(test)]
mod tests;

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::imperative::{Command, canonical_name};
use loopc_syntax::{Diagnostic, Kind, Language, Node, Span, Tree};

use super::surface::{Action, Declaration, Name, OverStore};
use crate::error::Error;
use crate::faults::Faults;
use crate::reading::Reading;
use crate::vocabulary::documentation;

pub(super) struct Desugarer<'a> {
    tree: &'a Tree,
    language: Language,
    reading: &'a Reading,
    pub faults: Faults,
    pub warnings: Vec<Diagnostic>,
    /// Each variable of a program over a store, with the place where it is first mentioned.
    store: FxHashMap<String, Span>,
}

impl<'a> Desugarer<'a> {
    pub fn new(tree: &'a Tree, language: Language, reading: &'a Reading) -> Self {
        let (faults, store) = (Faults::of(tree), FxHashMap::default());
        Desugarer { tree, language, reading, faults, warnings: Vec::new(), store }
    }

    /// The top level of a LOOP^ω file.
    pub fn declarations(&mut self) -> Vec<Declaration> {
        let tree = self.tree;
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

    /// A LOOP, WHILE or IMP file. No later stage can find an error in one.
    pub fn over_store(mut self) -> Result<OverStore, Error> {
        let (mut commands, mut returned, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for node in self.tree.root().parts() {
            match Command::of(node) {
                Some(Command::Variables(names)) => names.for_each(|name| _ = self.name(name)),
                Some(Command::Return(names)) => {
                    for Name { text, span } in names.map(|name| self.name(name)).collect::<Vec<_>>()
                    {
                        if !seen.insert(text.clone()) {
                            let title = format!("`{text}` is a result twice");
                            self.faults
                                .push(Diagnostic::error(title, span, "").with_hint("name it once"));
                        }
                        returned.push(text);
                    }
                }
                _ => commands.extend(self.command(node)),
            }
        }
        if self.reading.is_strict {
            strict::check(self.tree.source(), &commands, &mut self.faults);
        }
        self.faults.finish()?;
        Ok(OverStore { commands, store: self.store, returned, warnings: self.warnings })
    }

    fn is_over_a_store(&self) -> bool {
        self.language != Language::LoopOmega
    }

    fn name(&mut self, node: Node<'_>) -> Name {
        let span = node.span();
        if !self.is_over_a_store() {
            return Name { text: node.text().to_owned(), span };
        }
        let text = canonical_name(node.text());
        if !self.store.contains_key(&text) {
            self.store.insert(text.clone(), span);
        }
        Name { text, span }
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
