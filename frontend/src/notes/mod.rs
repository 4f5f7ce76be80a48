//! The comments of a source, and quotations of its statements, on their way into the core.
//!
//! Each note has an offset in the text, and a translation takes the notes of a stretch when it gets
//! there. So none is given twice, and what no code has taken is still there at the end.

mod gather;
mod rest;
mod text;

use std::collections::BTreeMap;
use std::ops::{Bound, Range, RangeBounds};

use loopc_memory::FxHashMap;
use loopc_syntax::{Grammar, Node, Source, Span, parse_all};
use loopc_systemt::{Binding, Heading};

use crate::language::Comments;

/// What a node is to the notes. A language finds it from the node and its parent.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// It is quoted, and a comment inside it or after it on its line goes above it.
    Statement,
    /// It holds comments as a statement does, but is only part of another's quotation.
    Phrase,
    /// It holds statements, so a quotation has `…` for it.
    Body,
    Other,
}

pub(crate) type Roles = fn(parent: Node<'_>, node: Node<'_>) -> Role;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Ordinary,
    Documentation,
    Quotation,
}

#[derive(Clone)]
struct Note {
    sort: Sort,
    text: String,
    /// Whether an empty line parts it from the comment before.
    starts_paragraph: bool,
}

#[derive(Default)]
pub(crate) struct Notes {
    comments: Comments,
    /// The ordinary comments before the first token.
    opening: Vec<Note>,
    placed: BTreeMap<usize, Vec<Note>>,
    /// The quotations that [`Notes::of_statement`] has given.
    quoted: FxHashMap<usize, Note>,
    /// Where each definition starts, by the place of its name.
    definitions: FxHashMap<Span, usize>,
    /// The name of each, by its start.
    titles: FxHashMap<usize, String>,
    /// The start of the file's last statement that is inside no other.
    last_item: usize,
    /// The end of the last token.
    end_of_code: usize,
    /// What is reserved for the entry.
    entry: Vec<Note>,
    /// Where the text of each file starts, in order. No stretch reaches back into another file.
    file_starts: Vec<usize>,
}

impl Notes {
    /// Most translations want no notes, so checking keeps none, and the text is read again.
    pub fn of(source: &Source, grammar: Grammar, roles: Roles, comments: Comments) -> Notes {
        let mut notes = Notes { comments, ..Notes::default() };
        let is_documented = || source.files().any(|(_, file)| file.text().contains("///"));
        if comments > Comments::Documentation || is_documented() {
            parse_all(source, grammar).for_each(|tree| gather::gather(&tree, roles, &mut notes));
            notes.file_starts.sort_unstable();
        }
        notes
    }

    /// Takes the notes of a stretch, to stand among bindings.
    pub fn bindings(&mut self, stretch: impl RangeBounds<usize>) -> Vec<Binding> {
        let notes = self.take(stretch);
        if self.comments == Comments::Documentation {
            return Vec::new();
        }
        let runs = notes.chunk_by(|one, next| ![one.sort, next.sort].contains(&Sort::Quotation));
        runs.map(joined).filter(|text| !text.is_empty()).map(Binding::comment).collect()
    }

    /// Takes them to stand above a function.
    pub fn heading(&mut self, stretch: impl RangeBounds<usize>) -> Heading {
        let notes = self.take(stretch);
        self.heading_of(notes)
    }

    /// Takes the notes of the statement that starts here. Inlining may copy it, so its quotation
    /// is given every time.
    pub fn of_statement(&mut self, start: usize) -> Vec<Binding> {
        let last = self.placed.get(&start).and_then(|notes| notes.last());
        let quotation = last.filter(|note| note.sort == Sort::Quotation).cloned();
        let taken = self.bindings(start..=start);
        if taken.is_empty() {
            return Vec::from_iter(
                self.quoted.get(&start).map(|note| Binding::comment(&*note.text)),
            );
        }
        self.quoted.extend(quotation.map(|note| (start, note)));
        taken
    }

    pub fn has_any_at(&self, offset: usize) -> bool {
        self.placed.contains_key(&offset)
    }

    /// Where the notes of the definition of this name are. It is empty for any other binder.
    pub fn of_definition(&self, name: Span) -> Range<usize> {
        self.definitions.get(&name).map_or(0..0, |&start| start..start + 1)
    }

    /// Keeps the documentation of a definition for the function that is exported as the entry.
    pub fn reserve_definition(&mut self, name: Span) {
        for (_, notes) in self.placed.range_mut(self.of_definition(name)) {
            self.entry.extend(notes.extract_if(.., |note| note.sort == Sort::Documentation));
        }
        if let Some(start) = self.definitions.get(&name) {
            self.titles.remove(start);
        }
    }

    /// Likewise, for all the notes of the file's final term.
    pub fn reserve_final_term(&mut self) {
        let notes = self.take(self.last_item..=self.last_item);
        self.entry.extend(notes);
    }

    fn heading_of(&self, notes: Vec<Note>) -> Heading {
        let (documentation, mut others): (Vec<Note>, Vec<Note>) =
            notes.into_iter().partition(|note| note.sort == Sort::Documentation);
        others.retain(|_| self.comments > Comments::Documentation);
        let lines: Vec<&str> = documentation.iter().map(|note| &*note.text).collect();
        Heading { comments: joined(&others), documentation: lines.join("\n") }
    }

    fn take(&mut self, stretch: impl RangeBounds<usize>) -> Vec<Note> {
        let stretch = match (stretch.start_bound().cloned(), stretch.end_bound().cloned()) {
            (Bound::Unbounded, end @ (Bound::Included(offset) | Bound::Excluded(offset))) => {
                let count = self.file_starts.partition_point(|&start| start <= offset);
                (Bound::Included(self.file_starts[..count].last().copied().unwrap_or(0)), end)
            }
            bounds => bounds,
        };
        self.placed.extract_if(stretch, |_, _| true).flat_map(|(_, notes)| notes).collect()
    }
}

fn joined(notes: &[Note]) -> String {
    let mut text = String::new();
    for (position, note) in notes.iter().enumerate() {
        if position > 0 {
            text.push_str(if note.starts_paragraph { "\n\n" } else { "\n" });
        }
        text.push_str(&note.text);
    }
    text.trim_matches('\n').to_owned()
}
