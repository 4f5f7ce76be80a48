//! The errors of one file. Every stage goes on after one, so that a run finds as many as it can.

use loopc_memory::FxHashSet;
use loopc_syntax::{Diagnostic, Tree};

use crate::error::Error;

/// Looking for a likely spelling takes a pass over all names, so only the first errors get one.
const MOST_SUGGESTIONS: usize = 20;

#[derive(Default)]
pub(crate) struct Faults {
    errors: Vec<Diagnostic>,
    syntax_errors: usize,
    unread_names: FxHashSet<String>,
    has_lost_name: bool,
}

impl Faults {
    /// Starts with the syntax errors.
    pub fn of(tree: &Tree) -> Faults {
        let mut faults = Faults::default();
        faults.add(tree);
        faults
    }

    /// Adds those of another file.
    pub fn add(&mut self, tree: &Tree) {
        if !tree.errors().is_empty() {
            self.errors.extend_from_slice(tree.errors());
            self.syntax_errors += tree.errors().len();
            self.unread_names.extend(tree.unread_names().map(str::to_owned));
            self.has_lost_name |= tree.has_lost_name();
        }
    }

    /// For an error that may have hidden any declaration, such as a missing file.
    pub fn lose_names(&mut self, error: Diagnostic) {
        self.has_lost_name = true;
        self.push(error);
    }

    pub fn push(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    /// For a stage that passes over a node. Without an error, that would change the program.
    pub fn pass_over_unread(&self) {
        assert!(self.syntax_errors > 0, "only a tree with errors has a node without a view");
    }

    /// Notes the error, if there is one.
    pub fn note<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub fn count(&self) -> usize {
        self.errors.len()
    }

    /// Whether a syntax error may have hidden this name's declaration.
    pub fn excuses(&self, name: &str) -> bool {
        self.has_lost_name || self.unread_names.contains(name)
    }

    pub fn wants_suggestions(&self) -> bool {
        self.errors.len() - self.syntax_errors < MOST_SUGGESTIONS
    }

    pub fn finish(self) -> Result<(), Error> {
        self.finish_with(Ok(()))
    }

    /// Gives the result of the last stage, if no stage has found an error.
    pub fn finish_with<T>(mut self, last: Result<T, Vec<Diagnostic>>) -> Result<T, Error> {
        match last {
            Ok(value) if self.errors.is_empty() => return Ok(value),
            Ok(_) => {}
            Err(errors) => self.errors.extend(errors),
        }
        Err(self.errors.into())
    }
}
