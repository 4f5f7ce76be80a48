//! One error or warning: what is wrong, where, and what to write instead.

use std::ops::Range;

use super::placing::OtherFile;
use crate::source::{Source, Span};

/// An error or a warning about a place in a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(crate) is_warning: bool,
    pub(crate) title: String,
    /// The first is the place of the fault, and the others explain it.
    pub(crate) labels: Vec<(Span, String)>,
    pub(crate) hint: Option<String>,
    /// Set by [`Diagnostic::placed`].
    pub(super) file: Option<Box<OtherFile>>,
}

#[doc(hidden)]
impl Diagnostic {
    pub fn error(title: impl Into<String>, span: Span, label: impl Into<String>) -> Self {
        let labels = vec![(span, label.into())];
        Diagnostic { is_warning: false, title: title.into(), labels, hint: None, file: None }
    }

    pub fn warning(title: impl Into<String>, span: Span, label: impl Into<String>) -> Self {
        Diagnostic { is_warning: true, ..Diagnostic::error(title, span, label) }
    }

    pub fn with_label(mut self, span: Span, label: impl Into<String>) -> Self {
        self.labels.push((span, label.into()));
        self
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    /// Into the order of the text. Those at one place keep theirs.
    pub fn sort(diagnostics: &mut [Diagnostic]) {
        diagnostics.sort_by_key(|diagnostic| diagnostic.labels[0].0.before());
    }

    pub(crate) fn move_by(&mut self, distance: usize) {
        self.labels.iter_mut().for_each(|(span, _)| *span = span.moved(distance));
    }

    /// The place of the fault, and then those that explain it.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.labels.iter().map(|(span, _)| *span)
    }
}

impl Diagnostic {
    /// What is wrong, in one line.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The file that has the fault, if it is not the one that was checked but one that it names.
    pub fn file(&self) -> Option<&Source> {
        self.file.as_ref().map(|file| &file.source)
    }

    /// The place of the fault, as byte offsets into the [`Source::text`] of its
    /// [`file`](Self::file). A fault that comes from a macro is in its definition or its argument.
    pub fn range(&self) -> Range<usize> {
        let range = self.labels[0].0.range();
        let start = self.file.as_ref().map_or(0, |file| file.start);
        range.start - start..range.end - start
    }

    /// What there is to say about that place. It may be empty.
    pub fn label(&self) -> &str {
        &self.labels[0].1
    }

    /// What to write instead.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }
}
