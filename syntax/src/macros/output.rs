//! The expanded text as it grows, with the origin of each byte.

use std::ops::Range;

use crate::kind::Kind;
use crate::source::{Insertion, Origins, Source, Span, Stretch};

pub(super) struct Output {
    pub text: String,
    pub origins: Origins,
    pub tokens: Vec<Span>,
    /// For each insertion, the positions of its tokens.
    pub extents: Vec<Range<usize>>,
    /// The insertion that text is added to.
    pub current: usize,
    /// Comments that wait for the end of a line of the file.
    pub comments: Vec<Span>,
    line_start: usize,
    /// How far the last line that was looked at is known to be blank.
    margin_end: usize,
}

impl Output {
    pub fn new(file: Span) -> Output {
        let stretches = vec![Stretch { offset: 0, written: file.before(), insertion: 0 }];
        let origins = Origins { stretches, insertions: vec![Insertion::default()] };
        let (text, tokens, comments) = Default::default();
        let extents = Vec::from([Range::default()]);
        Output {
            text,
            origins,
            tokens,
            extents,
            current: 0,
            comments,
            line_start: 0,
            margin_end: 0,
        }
    }

    pub fn copy(&mut self, kind: Kind, written: Span, source: &Source) {
        let text = source.slice(written);
        if kind == Kind::Space && self.current == 0 && text.contains('\n') {
            self.flush_comments(source);
        }
        let last = self.origins.stretches.last_mut().expect("there is always one");
        if last.insertion == self.current
            && last.written.after() == written.before()
            && last.offset + last.written.range().len() == self.text.len()
        {
            last.written = last.written.to(written);
        } else {
            if would_join(&self.text, text) {
                self.text.push(' ');
            }
            let (offset, insertion) = (self.text.len(), self.current);
            self.origins.stretches.push(Stretch { offset, written, insertion });
        }
        if let Some(last_break) = text.rfind('\n') {
            self.line_start = self.text.len() + last_break + 1;
        }
        if !kind.is_trivia() {
            self.tokens.push(Span::new(0..text.len()).moved(self.text.len()));
        }
        self.text.push_str(text);
    }

    pub fn new_line(&mut self, margin: Span, depth: usize) {
        self.text.push('\n');
        self.line_start = self.text.len();
        self.text.extend_from_within(margin.range());
        self.text.extend(std::iter::repeat_n(' ', depth));
    }

    /// Each gets a line of its own, where it cannot hide code.
    pub fn flush_comments(&mut self, source: &Source) {
        for comment in std::mem::take(&mut self.comments) {
            self.new_line(Span::default(), 0);
            // Out of its place, the grammar could take a `;` for a separator.
            let rest = source.slice(comment).trim_start_matches(';');
            if rest.len() < comment.range().len() {
                self.text.push_str("//");
                self.text.push_str(rest);
            } else {
                self.copy(Kind::LineComment, comment, source);
            }
        }
    }

    /// The spaces that the present line starts with.
    pub fn margin(&mut self) -> Span {
        let known = self.margin_end.max(self.line_start);
        self.margin_end = self.text.len() - self.text[known..].trim_start().len();
        Span::new(self.line_start..self.margin_end)
    }

    /// The last token, if it is on the present line.
    pub fn previous(&self) -> Option<&str> {
        let last = self.tokens.last().filter(|last| last.range().start >= self.line_start)?;
        Some(&self.text[last.range()])
    }

    pub fn depth(&self) -> usize {
        self.origins.insertions[self.current].depth
    }

    pub fn open(&mut self, replaced: Span, name: Option<Span>) {
        let (parent, depth) = (self.current, self.depth() + 1);
        self.current = self.extents.len();
        self.origins.insertions.push(Insertion { replaced, name, parent, depth });
        self.extents.push(self.tokens.len()..self.tokens.len());
    }

    /// Gives what the insertion replaced.
    pub fn close(&mut self) -> Span {
        self.extents[self.current].end = self.tokens.len();
        let Insertion { replaced, parent, .. } = self.origins.insertions[self.current];
        self.current = parent;
        replaced
    }
}

/// Whether two tokens that were written apart could be read as one, or as the start of a comment.
fn would_join(before: &str, after: &str) -> bool {
    let (Some(last), Some(next)) = (before.chars().next_back(), after.chars().next()) else {
        return false;
    };
    let is_word = |character: char| character.is_alphanumeric() || "_'".contains(character);
    let is_sign = |character: char| "+-*/\\%<>=!&|.:·".contains(character);
    is_word(last) && is_word(next) || is_sign(last) && is_sign(next) || (last, next) == ('(', '*')
}
