//! The texts that a program is made of: its own, with macros expanded, and those that it names.

mod expansion;
mod paths;
mod shelf;

use std::path::Path;

use loopc_syntax::{Diagnostic, Language, Source, Span, Tree, parse, parse_part};

use self::expansion::Expansion;
use self::shelf::Shelf;
use crate::reading::Reading;

/// Gives trees whose spans all point into one [`Source`], which grows as files are read.
pub(crate) struct Loader {
    shelf: Shelf,
    /// How many bytes macros have put in.
    spent: usize,
    is_strict: bool,
}

impl Loader {
    /// Also gives the tree of the program's own file.
    pub fn open(source: &Source, language: Language, reading: &Reading) -> (Loader, Tree) {
        let shelf = Shelf::new(source, language, reading.files.clone());
        let mut loader = Loader { shelf, spent: 0, is_strict: reading.is_strict };
        let has_macros = paths::FAMILY.contains(&language);
        let tree = if has_macros { loader.tree(0) } else { parse(source, language.grammar()) };
        (loader, tree)
    }

    /// The file that an `#include` or an `import` names at `place`, and that file's name without
    /// folders and extension. `None` if the program already has it.
    pub fn included(
        &mut self,
        name: &str,
        place: Span,
    ) -> Result<Option<(String, Tree)>, Diagnostic> {
        let file = self.shelf.named(name, place)?;
        if std::mem::replace(&mut self.shelf.files[file].is_included, true) {
            return Ok(None);
        }
        let stem = Path::new(self.shelf.files[file].written.file_name()).file_stem();
        Ok(Some((stem.unwrap_or_default().to_string_lossy().into_owned(), self.tree(file))))
    }

    /// The file named after a function, beside the one that calls it at `place`, if there is one.
    pub fn beside(&mut self, function: &str, place: Span) -> Result<Option<Tree>, Diagnostic> {
        Ok(self.shelf.of_function(function, place)?.map(|file| self.tree(file)))
    }

    /// All that has been read.
    pub fn source(&self) -> &Source {
        &self.shelf.source
    }

    fn tree(&mut self, file: usize) -> Tree {
        // An included file was expanded with the one that names it.
        if self.shelf.files[file].expanded.is_none() {
            Expansion::new(&mut self.shelf, &mut self.spent, self.is_strict).add(file);
        }
        let file = &self.shelf.files[file];
        let expanded = file.expanded.as_ref().expect("it has just been expanded");
        parse_part(&mut self.shelf.source, expanded, file.language.grammar())
    }
}
