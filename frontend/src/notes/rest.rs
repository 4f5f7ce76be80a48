//! A place for the notes whose code was inlined or dropped, and for those around the code.

use loopc_systemt::{Binding, Heading, Name, Names, Program, Term};

use super::{Notes, Sort, joined};
use crate::language::Comments;

impl Notes {
    /// `last` are notes that the caller took and could not use.
    pub fn finish(mut self, program: &mut Program, mut last: Vec<Binding>) {
        let entry = program.entry().function;
        let reserved = std::mem::take(&mut self.entry);
        prepend(&mut program.names, entry, self.heading_of(reserved));
        if self.comments == Comments::Documentation {
            return;
        }
        last.extend(self.bindings(self.end_of_code..));
        let homeless = std::mem::take(&mut self.placed).into_iter().map(|(start, notes)| {
            let is_quoted = notes.last().is_some_and(|note| note.sort == Sort::Quotation);
            match self.titles.get(&start) {
                Some(name) if !is_quoted => format!("On {name}:\n{}", joined(&notes)),
                _ => joined(&notes),
            }
        });
        prepend(&mut program.names, entry, ordinary(homeless));

        // A back end would drop them too, and their comments with them.
        let dropped = program.drop_unused_definitions().into_iter().filter_map(|(name, term)| {
            let mut texts = Vec::new();
            collect(&program.names, &[name], &term, &mut texts);
            texts.retain(|text| !text.is_empty());
            let title = format!("From {}, which nothing uses:", program.names.spelling(name));
            (!texts.is_empty()).then(|| format!("{title}\n{}", texts.join("\n")))
        });
        let opening = ordinary([joined(&self.opening)].into_iter().chain(dropped));
        prepend(&mut program.names, program.definitions[0].0, opening);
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
}

fn ordinary(texts: impl IntoIterator<Item = String>) -> Heading {
    Heading { comments: paragraphs(texts), documentation: String::new() }
}

fn prepend(names: &mut Names, function: Name, first: Heading) {
    let own = names.heading(function).cloned().unwrap_or_default();
    let comments = paragraphs([first.comments, own.comments]);
    let documentation = paragraphs([first.documentation, own.documentation]);
    names.set_heading(function, Heading { comments, documentation });
}

fn paragraphs(texts: impl IntoIterator<Item = String>) -> String {
    texts.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n\n")
}

/// The comments above a binding and inside its value.
fn collect(names: &Names, pattern: &[Name], value: &Term, texts: &mut Vec<String>) {
    for heading in pattern.iter().filter_map(|name| names.heading(*name)) {
        texts.extend([heading.comments.clone(), heading.documentation.clone()]);
    }
    let Term::Let(bindings, body) = value else {
        return value.children().for_each(|child| collect(names, &[], child, texts));
    };
    for Binding { pattern, value, comment, .. } in bindings {
        texts.extend(comment.as_deref().map(str::to_owned));
        collect(names, pattern, value, texts);
    }
    collect(names, &[], body, texts);
}
