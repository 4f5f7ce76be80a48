//! A program of several texts. Spans count on past the end of its own file, through the files that
//! it names and the expansions of those that have macros, so one span can point into any of them.

use std::ops::Range;
use std::sync::Arc;

use super::{Origins, Source, Span};
use crate::language::Grammar;

#[derive(Clone, Debug, Default)]
pub(super) struct Parts {
    /// In order, each a byte after the last, so that the end of one is not the start of the next.
    list: Vec<Arc<Part>>,
    /// The texts that have been parsed, the program's own first.
    parsed: Vec<(Span, Grammar)>,
}

#[derive(Debug)]
struct Part {
    start: usize,
    content: Source,
    /// Only an expansion has them.
    origins: Option<Origins>,
}

/// Where something is written.
pub struct Place<'a> {
    pub file: &'a Source,
    /// In the text of `file`.
    pub range: Range<usize>,
    /// Where `file` starts among the spans of the program.
    pub start: usize,
}

impl<'a> Place<'a> {
    /// `None` for the program's own.
    pub fn other_file(&self) -> Option<&'a Source> {
        (self.start > 0).then_some(self.file)
    }
}

#[doc(hidden)]
impl Source {
    /// The size of all parts together.
    pub fn size(&self) -> usize {
        let last = self.list().last();
        last.map_or(self.text.len(), |last| last.start + last.content.text.len())
    }

    /// Gives the span of the file's text.
    pub fn add_file(&mut self, file: Source) -> Span {
        self.add(file, None)
    }

    pub(crate) fn add_expansion(&mut self, text: &str, origins: Origins) -> Span {
        self.add(Source::of_text(text), Some(origins))
    }

    /// Each file with the offset of its text, the program's own first.
    pub fn files(&self) -> impl Iterator<Item = (usize, &Source)> {
        let others = self.list().iter().filter(|part| part.origins.is_none());
        [(0, self)].into_iter().chain(others.map(|part| (part.start, &part.content)))
    }

    /// Where a span is written. What comes from a macro is in its definition or its argument.
    pub fn place(&self, span: Span) -> Place<'_> {
        let span = self.origins(span).map_or(span, |(origins, inside)| origins.trace(inside).0);
        let (start, file) = self.part_at(span).map_or((0, self), |it| (it.start, &it.content));
        let range = span.range();
        Place { file, range: range.start - start..file.text.len().min(range.end - start), start }
    }

    /// The offset at which the part that holds this one starts.
    pub fn start_of_part(&self, offset: usize) -> usize {
        self.text_at(Span::new(offset..offset)).0
    }

    /// Those of the expansion that a span is in, and the span within that.
    pub(crate) fn origins(&self, span: Span) -> Option<(&Origins, Range<usize>)> {
        let (part, range) = (self.part_at(span)?, span.range());
        Some((part.origins.as_ref()?, range.start - part.start..range.end - part.start))
    }

    pub(crate) fn note_parsed(&mut self, text: Span, grammar: Grammar) {
        if !self.parsed().contains(&(text, grammar)) {
            Arc::make_mut(self.parts.get_or_insert_default()).parsed.push((text, grammar));
        }
    }

    pub(crate) fn parsed(&self) -> &[(Span, Grammar)] {
        self.parts.as_ref().map_or(&[], |parts| &parts.parsed)
    }

    /// The part that a span starts in, as a source of its own.
    pub(crate) fn part(&self, span: Span) -> &Source {
        self.part_at(span).map_or(self, |part| &part.content)
    }

    /// The offset and the text of the part that a span starts in.
    #[inline]
    pub(super) fn text_at(&self, span: Span) -> (usize, &str) {
        self.part_at(span).map_or((0, &self.text), |part| (part.start, &part.content.text))
    }

    /// A text that was never saved.
    pub(crate) fn of_text(text: &str) -> Source {
        Source { name: "".into(), text: text.into(), encoding: Arc::default(), parts: None }
    }

    fn add(&mut self, content: Source, origins: Option<Origins>) -> Span {
        let start = self.size() + 1;
        let span = Span::new(start..start + content.text.len());
        let parts = Arc::make_mut(self.parts.get_or_insert_default());
        parts.list.push(Arc::new(Part { start, content, origins }));
        span
    }

    #[inline]
    fn part_at(&self, span: Span) -> Option<&Part> {
        let count = self.list().partition_point(|part| part.start <= span.range().start);
        self.list()[..count].last().map(|part| &**part)
    }

    #[inline]
    fn list(&self) -> &[Arc<Part>] {
        self.parts.as_ref().map_or(&[], |parts| &parts.list)
    }
}
