//! Expands a file and those that it includes, which share their macros in the order of the text.

use loopc_memory::FxHashSet;
use loopc_syntax::macros::{self, Host, Scope};
use loopc_syntax::{Diagnostic, Source, Span};

use super::shelf::Shelf;

pub(super) struct Expansion<'a> {
    shelf: &'a mut Shelf,
    spent: &'a mut usize,
    is_strict: bool,
    scope: Scope,
    /// The files whose macros are in the scope.
    seen: FxHashSet<usize>,
    /// Between the macros of files that another program has included before.
    clashes: Vec<Diagnostic>,
}

impl<'a> Expansion<'a> {
    /// It starts with no macros.
    pub fn new(shelf: &'a mut Shelf, spent: &'a mut usize, is_strict: bool) -> Self {
        let (scope, seen, clashes) = Default::default();
        Expansion { shelf, spent, is_strict, scope, seen, clashes }
    }

    /// Adds the file's macros to the scope, and expands it if that is yet to do.
    pub fn add(&mut self, file: usize) {
        if !self.seen.insert(file) {
            return;
        }
        if let Some(expanded) = &self.shelf.files[file].expanded {
            self.clashes.extend(self.scope.import(&expanded.definitions, &self.shelf.source));
            return self.shelf.files[file].includes.clone().into_iter().for_each(|it| self.add(it));
        }
        let mut expanded = macros::expand(self.shelf.files[file].span, self);
        expanded.errors.append(&mut self.clashes);
        if let Some(name) = expanded.definitions.first_name().filter(|_| self.is_strict) {
            let title = "macros are shorthand, which --strict refuses";
            let error = Diagnostic::error(title, name, "not in the core language");
            expanded.errors.push(error.with_hint("write its text out at each use"));
        }
        self.shelf.files[file].expanded = Some(expanded);
    }
}

impl Host for Expansion<'_> {
    fn source(&mut self) -> &mut Source {
        &mut self.shelf.source
    }

    fn scope(&mut self) -> &mut Scope {
        &mut self.scope
    }

    fn include(&mut self, name: &str, place: Span) {
        if let Ok(file) = self.shelf.named(name, place) {
            let from = self.shelf.file_at(place);
            self.shelf.files[from].includes.push(file);
            self.add(file);
        }
    }

    fn spent(&mut self) -> &mut usize {
        self.spent
    }
}
