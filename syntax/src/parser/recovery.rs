//! Going on after an error, with one message for one mistake.
//!
//! A grammar that catches an error calls [`Parser::fail`], skips to where it can go on, and wraps
//! the lot in an `Error` node. Three rules keep the errors that only follow from it quiet:
//!
//! - Nothing more is reported until a token has been taken again, or on the same line a few.
//! - Once there is doubt about where a construct ends, those around it fail without a word.
//! - Text that is no token is the mistake, whatever the grammar expected in its place.

use super::invalid::fault;
use super::{LOOKAHEAD, Mark, Parser};
use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::lexer::Token;

/// A file with more is hardly in this language, and each error takes memory.
const MOST_ERRORS: usize = 100;

/// How many tokens must be read before a line can have another error, as in `; y :=`.
const FEWEST_BETWEEN_ERRORS: usize = 3;

#[derive(Default)]
pub(super) struct Faults {
    errors: Vec<Diagnostic>,
    /// Whether no token has been taken since the last error.
    is_stuck: bool,
    taken_since_error: usize,
    has_error_on_line: bool,
    has_given_up: bool,
    pub has_lost_name: bool,
    /// The start of the last construct that may have ended in the wrong place.
    doubt: Option<Mark>,
}

impl Faults {
    pub fn note_progress(&mut self, taken: Token<'_>) {
        self.is_stuck = false;
        self.taken_since_error += 1;
        self.has_error_on_line &= !taken.starts_line;
    }

    pub fn into_errors(mut self) -> Vec<Diagnostic> {
        Diagnostic::sort(&mut self.errors);
        self.errors.dedup();
        self.errors
    }
}

impl Parser<'_> {
    /// Reports an error that does not disturb the reading.
    pub fn object(&mut self, error: Diagnostic) {
        if self.faults.errors.len() < MOST_ERRORS && !self.faults.has_given_up {
            self.faults.errors.push(error);
        }
    }

    /// Reports why the construct that began at `start` cannot be read any further.
    pub fn fail(&mut self, start: Mark, error: Diagnostic) {
        let (next, after) = (self.peek(), self.peek_at(1));
        let invalid = [next, after].into_iter().take(if after.starts_line { 1 } else { 2 });
        let invalid = invalid.filter(|token| token.kind == Kind::Invalid).map(fault).next();
        let is_close = self.faults.has_error_on_line
            && !next.starts_line
            && self.faults.taken_since_error < FEWEST_BETWEEN_ERRORS;
        let follows_another = self.faults.is_stuck || is_close || self.is_in_doubt(start);
        if !follows_another || self.faults.errors.is_empty() {
            self.object(invalid.unwrap_or(error));
        } else if is_close && !self.faults.is_stuck {
            self.doubt(start);
        }
        let faults = &mut self.faults;
        (faults.is_stuck, faults.has_error_on_line, faults.taken_since_error) = (true, true, 0);
    }

    /// Says that the next failure follows from one that has been reported.
    pub fn excuse(&mut self) {
        self.faults.is_stuck = true;
    }

    /// Says that what comes next is a construct of its own, whose errors follow from no other.
    pub fn resume(&mut self) {
        self.faults.is_stuck = false;
    }

    /// Says that the construct which began at `start` may have ended in the wrong place.
    pub fn doubt(&mut self, start: Mark) {
        self.faults.doubt = self.faults.doubt.max(Some(start));
    }

    pub fn is_in_doubt(&self, since: Mark) -> bool {
        self.faults.doubt >= Some(since)
    }

    /// Passes over the next token.
    pub fn skip(&mut self) {
        let token = self.peek();
        let is_blamed = self
            .faults
            .errors
            .last()
            .is_some_and(|last| last.range().start == token.span.range().start);
        self.faults.has_error_on_line &= !token.starts_line || is_blamed;
        if token.kind == Kind::Invalid {
            if !self.faults.has_error_on_line {
                self.object(fault(token));
            }
            // Whatever it hides, the constructs that are still open cannot be blamed for.
            (self.faults.has_error_on_line, self.faults.is_stuck) = (true, true);
        }
        self.add(token.kind, 0);
    }

    pub fn skip_until(&mut self, is_there: impl Fn(&Self) -> bool) {
        while !self.is_at_end() && !is_there(self) {
            self.skip();
        }
    }

    /// How many more round and square brackets have opened than closed since `start`.
    pub fn open_brackets(&self, start: Mark) -> i32 {
        self.peek().brackets - self.token_at(start).brackets
    }

    /// The same for the whole file.
    pub fn missing_closers(&self) -> i32 {
        self.rest().last().map_or(0, |end| end.brackets)
    }

    /// Whether a bracket that has opened since `start` is about to close.
    pub fn is_in_brackets(&self, start: Mark) -> bool {
        let ahead = self.rest().iter().take(LOOKAHEAD).take_while(|token| token.text != "{");
        self.open_brackets(start) > 0
            && ahead.map(|token| token.brackets).any(|open| open < self.peek().brackets)
    }

    /// Reports the error and passes over the rest of the file.
    pub fn give_up(&mut self, error: Diagnostic) -> Diagnostic {
        self.object(error.clone());
        self.faults.has_given_up = true;
        self.skip_until(|_| false);
        error
    }
}
