//! Source text, however it was saved, and places in it.

mod origins;
mod parts;
mod span;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use self::origins::{Insertion, Origins, Stretch};
use self::parts::Parts;
pub use self::parts::Place;
pub use self::span::Span;
use crate::encoding::{Encoding, Units};

pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// A program's text, and the name that messages call it by. Cloning one is cheap.
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    text: Arc<str>,
    pub(crate) encoding: Arc<Encoding>,
    /// Only the source of a checked program has any.
    parts: Option<Arc<Parts>>,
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
        Source { name: name.into(), text: text.into(), encoding: Arc::new(encoding), parts: None }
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

    /// The text as the grammar saw it. A span over several parts ends with the first.
    #[inline]
    pub fn slice(&self, span: Span) -> &str {
        let ((start, text), range) = (self.text_at(span), span.range());
        &text[range.start - start..text.len().min(range.end - start)]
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

    /// A statement without its body, to be quoted in a sentence.
    pub fn heading(&self, span: Span) -> String {
        const LONGEST: usize = 40;
        let text = self.slice(span);
        let start = &text[..text.floor_char_boundary(8 * LONGEST)];
        let head = start.split(|next: char| next == '{' || next.is_control()).next();
        let head = head.unwrap_or_default();
        let lowercase = head.to_ascii_lowercase();
        let end_of = |word: &str| lowercase.find(word).map(|at| at + word.len());
        let body = [" do ", " then "].into_iter().filter_map(end_of).min();
        shortened(head[..body.unwrap_or(head.len())].trim_end(), LONGEST).into()
    }

    /// The line of its file on which a span is written, from 1. It takes time in proportion to the
    /// offset.
    pub fn line_of(&self, span: Span) -> usize {
        let Place { file, range, .. } = self.place(span);
        file.text[..range.start].matches('\n').count() + 1
    }

    /// `line 3`, or `line 3 of other.while`.
    pub fn line_name(&self, span: Span) -> String {
        let file = self.place(span).other_file().map(|file| format!(" of {}", file.file_name()));
        format!("line {}{}", self.line_of(span), file.unwrap_or_default())
    }
}

/// The text, with its middle left out if it has more than `limit` characters.
pub fn shortened(text: &str, limit: usize) -> Cow<'_, str> {
    if text.chars().nth(limit).is_none() {
        return Cow::Borrowed(text);
    }
    let head = text.char_indices().nth(limit * 3 / 4).map_or(0, |(offset, _)| offset);
    let tail = text.char_indices().nth_back(limit / 4).map_or(text.len(), |(offset, _)| offset);
    Cow::Owned(format!("{}…{}", &text[..head], &text[tail.max(head)..]))
}
