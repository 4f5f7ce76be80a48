//! The comments of a source, and quotations of its statements, on their way into the core.
//!
//! Each note has an offset in the text, and a translation takes the notes of a stretch when it gets
//! there. So none is given twice, and what no code has taken is still there at the end.

mod gather;
mod text;

use std::collections::BTreeMap;
use std::ops::RangeBounds;

use loopc_syntax::{Grammar, Node, Source, parse};
use loopc_systemt::{Binding, Heading, Names, Program, Term};

use crate::language::Comments;

/// What a node is to the notes. A language finds it from the node and its parent.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// It is quoted, and a comment inside it or after it on its line goes above it.
    Statement,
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
}

impl Notes {
    /// Most translations want no notes, so checking keeps none, and the text is read again.
    pub fn of(source: &Source, grammar: Grammar, roles: Roles, comments: Comments) -> Notes {
        let mut notes = Notes { comments, ..Notes::default() };
        if comments > Comments::Documentation || source.text().contains("///") {
            gather::gather(&parse(source, grammar), roles, &mut notes);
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
        let (documentation, mut others): (Vec<Note>, Vec<Note>) =
            self.take(stretch).into_iter().partition(|note| note.sort == Sort::Documentation);
        others.retain(|_| self.comments > Comments::Documentation);
        let lines: Vec<&str> = documentation.iter().map(|note| &*note.text).collect();
        Heading { comments: joined(&others), documentation: lines.join("\n") }
    }

    /// Drops the definitions that no export uses, and finds a place for every comment that has
    /// none. `last` are those that the caller took and could not use.
    pub fn finish(mut self, program: &mut Program, mut last: Vec<Binding>) {
        let dropped = program.drop_unused_definitions();
        if self.comments == Comments::Documentation {
            return;
        }
        let mut opening = joined(&self.opening);
        for (name, term) in &dropped {
            let heading = program.names.heading(*name).cloned().unwrap_or_default();
            let mut texts = vec![heading.comments, heading.documentation];
            inner_comments(&program.names, term, &mut texts);
            texts.retain(|text| !text.is_empty());
            if !texts.is_empty() {
                let name = program.names.spelling(*name);
                let title = format!("From {name}, which nothing uses:\n{}", texts.join("\n"));
                opening = paragraphs(&opening, &title);
            }
        }
        if let Some((first, _)) = program.definitions.first() {
            let mut heading = program.names.heading(*first).cloned().unwrap_or_default();
            heading.comments = paragraphs(&opening, &heading.comments);
            program.names.set_heading(*first, heading);
        }
        last.extend(self.bindings(..));
        if let Some((_, Term::Lambda(_, body) | Term::Fix { body, .. })) =
            program.definitions.last_mut()
        {
            **body = match body.take() {
                Term::Let(mut bindings, result) => {
                    bindings.extend(last);
                    Term::Let(bindings, result)
                }
                result => Term::let_in(last, result),
            };
        }
    }

    fn take(&mut self, stretch: impl RangeBounds<usize>) -> Vec<Note> {
        self.placed.extract_if(stretch, |_, _| true).flat_map(|(_, notes)| notes).collect()
    }
}

fn inner_comments(names: &Names, term: &Term, texts: &mut Vec<String>) {
    let Term::Let(bindings, body) = term else {
        return term.children().for_each(|child| inner_comments(names, child, texts));
    };
    for Binding { pattern, value, comment, .. } in bindings {
        texts.extend(comment.as_deref().map(str::to_owned));
        if let Some(heading) = pattern.first().and_then(|name| names.heading(*name)) {
            texts.extend([heading.comments.clone(), heading.documentation.clone()]);
        }
        inner_comments(names, value, texts);
    }
    inner_comments(names, body, texts);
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

fn paragraphs(first: &str, second: &str) -> String {
    format!("{first}\n\n{second}").trim_matches('\n').to_owned()
}
