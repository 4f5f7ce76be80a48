//! Source text, however it was saved, and places in it.

use std::ops::Range;
use std::sync::Arc;

use crate::encoding::{Encoding, Units};

pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// A program's text, and the name that messages call it by. Cloning one is cheap.
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    text: Arc<str>,
    pub(crate) encoding: Arc<Encoding>,
}

impl Source {
    /// A byte-order mark is dropped, and every line end becomes `\n`.
    pub fn new(name: &str, text: &str) -> Source {
        Source::decode(name, Units::Utf8, text.as_bytes())
    }

    /// Reads UTF-8 or UTF-16. Bytes that are not valid UTF-8 are taken as Latin-1.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Source {
        Source::decode(name, Units::of(bytes), bytes)
    }

    fn decode(name: &str, units: Units, bytes: &[u8]) -> Source {
        let (text, encoding) = Encoding::decode(units, bytes);
        Source { name: name.into(), text: text.into(), encoding: Arc::new(encoding) }
    }

    /// The name in messages, usually a path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text. The ranges of diagnostics are byte offsets into it.
    pub fn text(&self) -> &str {
        &self.text
    }
}

#[doc(hidden)]
impl Source {
    /// The name without its folders.
    pub fn file_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The span of the letters that `span` starts with.
    pub fn first_word(&self, span: Span) -> Span {
        let (text, start) = (self.slice(span), span.range().start);
        Span::new(
            start..start + text.find(|next: char| !next.is_alphabetic()).unwrap_or(text.len()),
        )
    }

    /// The start of a span's text, on one line.
    pub fn summary(&self, span: Span) -> String {
        const LONGEST: usize = 60;
        let mut summary = String::new();
        for word in self.slice(span).split_whitespace() {
            let room = LONGEST.saturating_sub(summary.chars().count());
            summary.extend(word.chars().take(room));
            if word.chars().nth(room).is_some() {
                return summary.trim_end().to_owned() + "…";
            }
            summary.push(' ');
        }
        summary.trim_end().to_owned()
    }

    /// The line on which a span starts, from 1. It takes time in proportion to the offset.
    pub fn line_of(&self, span: Span) -> usize {
        self.text[..span.range().start].matches('\n').count() + 1
    }
}

/// A range of bytes in a source's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The size limit keeps offsets within 32 bits.
    pub fn new(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The empty span just before this one.
    pub fn before(self) -> Span {
        Span { start: self.start, end: self.start }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }
}
