//! The files of a program: its own, those that it includes, and those that it calls.

use loopc_memory::with_stack;
use loopc_syntax::imperative::{Statement, canonical_name};
use loopc_syntax::{Diagnostic, Kind, Node, Span, Tree};

use super::{Desugarer, File};
use crate::error::Error;
use crate::imperative::surface::Name;

impl Desugarer<'_> {
    /// Reads a file as one function, and gives its index.
    pub(in crate::imperative) fn file(&mut self, tree: &Tree, name: Name) -> Result<usize, Error> {
        self.within(tree, false, |this| this.file_function(tree.root(), name))
    }

    /// An included file gives its definitions. Its commands are a function of the file's name if it
    /// is imported or if that is called, and otherwise they stand in the place of the line.
    pub(super) fn inclusion(&mut self, name: &str, place: Span, is_import: bool) {
        self.refuse_if_strict("another file", place);
        self.require_top_level("an `#include` or `import`", place);
        let (stem, tree) = match self.loader.included(name, place) {
            Ok(Some(found)) => found,
            Ok(None) if is_import || !self.store.inserted.contains(name) => return,
            Ok(None) => {
                let title = "this file's commands are included twice";
                let error = Diagnostic::error(title, place, "a file is read only once");
                return self.faults.push(error.with_hint("make them a function, and call that"));
            }
            Err(error) => return self.faults.lose_names(error),
        };
        let File { called, defined, .. } = &self.store.file;
        let is_function = is_import || called.contains(&stem) && !defined.contains(&stem);
        let has_commands = tree.root().parts().any(|part| {
            !matches!(part.kind(), Kind::Definition | Kind::Inclusion | Kind::Variables)
        });
        let read = self.within(&tree, true, |this| {
            let defines_it = this.store.file.defined.contains(&stem);
            if has_commands && (is_import || is_function && !defines_it) {
                let name = Name { text: stem, span: place };
                let index = this.file_function(tree.root(), name.clone());
                if !defines_it {
                    this.define(None, &name, index);
                }
                return;
            }
            this.store.inserted.extend(has_commands.then(|| name.to_owned()));
            for (comments, part) in tree.root().commented_parts() {
                match part.kind() {
                    Kind::Return | Kind::Outputs => this.faults.push(
                        Diagnostic::error("an included file cannot name results", part.span(), "")
                            .with_label(place, "its commands stand here")
                            .with_hint(format!("to use it as a function, call `{stem}(…)`")),
                    ),
                    _ => this.statement(part, &comments),
                }
            }
        });
        if let Err(error) = read {
            self.faults.lose_names(Diagnostic::error(error.message(), place, ""));
        }
    }

    fn within<T>(
        &mut self,
        tree: &Tree,
        is_shared: bool,
        read: impl FnOnce(&mut Self) -> T,
    ) -> Result<T, Error> {
        self.faults.add(tree);
        self.warnings.extend_from_slice(tree.warnings());
        self.store.nesting = self.store.nesting.max(tree.nesting());
        let mut file = File { is_shared, ..File::default() };
        tree.root().descendants().for_each(|(_, node)| self.survey(node, &mut file));
        let outer_file = std::mem::replace(&mut self.store.file, file);
        let outer_source = std::mem::replace(&mut self.source, tree.source().clone());
        let value = with_stack(tree.nesting(), || Ok(read(self)));
        (self.store.file, self.source) = (outer_file, outer_source);
        value
    }

    fn survey(&mut self, node: Node<'_>, file: &mut File) {
        match node.kind() {
            Kind::Name if !self.store.names.0.is_taken(node.text()) => {
                self.store.names.0.take(node.text());
                self.store.names.0.take(&canonical_name(node.text()));
            }
            Kind::Davis => file.is_davis = true,
            Kind::Let | Kind::Local => {
                let word = node.tokens().next();
                file.may_exclude_bounds |=
                    word.is_some_and(|it| it.text().eq_ignore_ascii_case("let"));
            }
            Kind::Call | Kind::Definition => match Statement::of(node) {
                Some(Statement::Call(call)) => {
                    file.called.insert(call.callee.text().into());
                    file.may_exclude_bounds |= call.targets.is_some();
                }
                Some(Statement::Function(function)) => {
                    file.defined.insert(function.name.text().into());
                    file.may_exclude_bounds |= function.is_procedure;
                }
                _ => {}
            },
            _ => {}
        }
    }
}
