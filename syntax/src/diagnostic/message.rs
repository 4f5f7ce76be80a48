//! One error or warning: what is wrong, where, and what to write instead.

use std::ops::Range;

use crate::source::Span;

/// An error or a warning about a place in a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(crate) is_warning: bool,
    pub(crate) title: String,
    /// The first is the place of the fault, and the others explain it.
    pub(crate) labels: Vec<(Span, String)>,
    pub(crate) hint: Option<String>,
}

#[doc(hidden)]
impl Diagnostic {
    pub fn error(title: impl Into<String>, span: Span, label: impl Into<String>) -> Self {
        let labels = vec![(span, label.into())];
        Diagnostic { is_warning: false, title: title.into(), labels, hint: None }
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
        diagnostics.sort_by_key(|diagnostic| diagnostic.range().start);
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

    /// The place of the fault, as byte offsets into [`Source::text`](crate::Source::text).
    pub fn range(&self) -> Range<usize> {
        self.labels[0].0.range()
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
