//! From a file as it is written to the text that the grammar reads.

use super::definition::{Definitions, Form};
use super::doubts::{self, Doubts};
use super::expander::Expander;
use super::host::Host;
use super::lexemes;
use super::outline::{Entry, Outline};
use crate::diagnostic::Diagnostic;
use crate::source::{MAX_SOURCE_BYTES, Span};
use crate::tree::Tree;

/// A file that is ready for the grammar.
pub struct Expanded {
    /// The file's own text, or its expansion.
    pub text: Span,
    pub definitions: Definitions,
    pub errors: Vec<Diagnostic>,
    doubts: Doubts,
}

impl Expanded {
    /// The warnings about uses that read otherwise than they look.
    pub(crate) fn doubts(&self, tree: &Tree) -> Vec<Diagnostic> {
        self.doubts.warnings(tree)
    }
}

/// Expands the file that has this span in the host's source.
pub fn expand(file: Span, host: &mut dyn Host) -> Expanded {
    let (definitions, errors, doubts) = Default::default();
    let mut expanded = Expanded { text: file, definitions, errors, doubts };
    let written = host.source().part(file).clone();
    let (text, start) = (written.text(), file.range().start);
    if host.scope().0.is_empty() && !lexemes::has_directive(text) {
        return expanded;
    }
    let known: Vec<String> = (host.scope().0.iter())
        .filter(|(_, definition)| definition.form == Form::Spaced)
        .map(|(name, _)| name.clone())
        .collect();
    let lexemes = lexemes::split(text, start, &known);
    let (entries, mut errors) = Outline::of(text, start, &lexemes);
    expanded.definitions.0.extend(entries.iter().filter_map(Entry::definition).cloned());
    let output = Expander::expand(file, entries, host, &mut errors);
    if output.extents.len() > 1 || !expanded.definitions.0.is_empty() {
        errors.extend(doubts::conditionals(&lexemes));
        if host.source().size() + output.text.len() >= MAX_SOURCE_BYTES {
            let title = "with its macros expanded, the program is larger than the source size limit of 16 MiB";
            errors.push(Diagnostic::error(title, file.before(), ""));
        }
        if errors.is_empty() {
            expanded.doubts = Doubts::of(&output, host.source().size() + 1);
            expanded.text = host.source().add_expansion(&output.text, output.origins);
        }
    }
    Expanded { errors, ..expanded }
}
