//! Sequences of commands, and how one goes on after a command that cannot be read.

use super::LoopWhile;
use super::refusals::NO_POWER;
use super::spellings::{CLOSERS, NEGATIONS, is_one_of, update_operator};
use crate::imperative::expressions::Expressions;
use crate::kind::Kind;
use crate::parser::{Mark, Parsed, Reader};

pub(super) const RESULTS: &[&str] = &["return", "print"];

impl<'a> Expressions<'a> for LoopWhile<'_, 'a> {
    fn is_operator(&self, text: &str) -> bool {
        // A `#` that means "not equal" arrives as `≠`.
        !matches!(text, "^" | "#")
    }

    fn is_negation(text: &str) -> bool {
        is_one_of(text, NEGATIONS)
    }

    fn atom(&mut self) -> Parsed {
        let (start, token, next) = (self.parser.mark(), self.parser.peek(), self.parser.peek_at(1));
        if self.eat(&["-"]) {
            self.nested(Self::factor)?;
            self.parser.wrap(start, Kind::Minus);
        } else if token.text == "*" && self.parser.previous().text == "*" {
            return Err(self.parser.expected("an expression").with_hint(NO_POWER));
        } else if self.is_at(&["true"]) {
            self.parser.leaf(Kind::True);
        } else if self.is_at(&["false"]) {
            self.parser.leaf(Kind::False);
        } else if token.kind == Kind::Name
            && next.text == "("
            && (token.touches(next) || self.is_at(&["read", "input"]))
        {
            return Err(self.refuse_call(token));
        } else if !self.parser.eat_number() {
            self.variable("an expression")?;
        }
        Ok(())
    }
}

impl LoopWhile<'_, '_> {
    /// Reads up to a closer, a closing bracket, `else` or the end of the file. It also ends at the
    /// results, unless `is_enclosed` says that they cannot be the end of the program. Gives
    /// the number of commands.
    pub fn sequence(&mut self, is_enclosed: fn(&Self) -> bool) -> usize {
        let mut count = 0;
        loop {
            while self.eat(&[";"]) {}
            let is_at_results = self.is_at(RESULTS) && !self.is_at_assignment();
            if self.is_at_sequence_end() && !(is_at_results && is_enclosed(self)) {
                return count;
            }
            count += 1;
            let (start, first) = (self.parser.mark(), self.parser.peek());
            if first.kind == Kind::Name {
                self.parser.resume();
            }
            let read =
                if is_at_results { Err(self.results_too_early(first)) } else { self.command() };
            if let Err(error) = read {
                self.parser.fail(start, error);
                self.skip_command(start);
            }
        }
    }

    pub fn command(&mut self) -> Parsed {
        let start = self.parser.mark();
        if self.is_at_opening_bracket() {
            return self.bracketed();
        }
        let kind = if self.is_at_assignment() {
            return self.assignment();
        } else if self.eat(&["skip"]) {
            Kind::Skip
        } else if self.eat(&["loop"]) {
            self.repetition(start, Self::expression).map(|()| Kind::Loop)?
        } else if self.eat(&["for"]) {
            self.repetition(start, Self::counter).map(|()| Kind::For)?
        } else if self.eat(&["while"]) {
            self.repetition(start, Self::expression).map(|()| Kind::While)?
        } else if self.is_at(&["if"]) || self.is_at_test() {
            self.parser.advance();
            self.conditional(start).map(|()| Kind::If)?
        } else {
            return self.assignment();
        };
        self.parser.wrap(start, kind);
        Ok(())
    }

    /// Some books write `TEST` for `if`. It is no keyword, so a variable may have that name.
    fn is_at_test(&self) -> bool {
        self.is_at(&["test"]) && update_operator(self.parser.peek_at(1).text).is_none()
    }

    /// Any spelling of `x := e`.
    fn assignment(&mut self) -> Parsed {
        let (start, sign) = (self.parser.mark(), self.parser.peek_at(1).text);
        let is_update = update_operator(sign).is_some();
        if self.parser.peek().kind != Kind::Name || !is_update && !self.is_at_assignment() {
            return Err(self.not_a_command());
        }
        self.variable("a variable's name")?;
        self.parser.take(if is_update { Kind::Operator } else { Kind::Symbol });
        if !matches!(sign, "++" | "--") {
            self.expression()?;
        }
        self.parser.wrap(start, if is_update { Kind::Update } else { Kind::Assignment });
        if self.parser.peek().starts_line || self.is_at(&[";"]) || self.is_at_sequence_end() {
            return Ok(());
        }
        Err(self.unexpected_after_expression(
            "`;` or a new line",
            "separate commands with `;` or a line break",
        ))
    }

    fn is_at_sequence_end(&self) -> bool {
        self.parser.is_at_end()
            || self.parser.is_at_any(&["}", ")"])
            || !self.is_at_assignment()
                && (self.is_at(CLOSERS) || self.is_at(RESULTS) || self.is_at(&["else"]))
    }

    /// Goes to the end of the command or of its line. If a body starts on the way, that is read.
    pub fn skip_command(&mut self, start: Mark) {
        // An unknown word may have been meant to open a body, or to close one.
        if self.parser.peek().kind == Kind::Name
            && !(self.is_at_sequence_end() || self.is_at_assignment())
            && (self.parser.mark() == start || !self.parser.peek().starts_line)
        {
            self.parser.doubt(start);
            self.spare_closers += 1;
        }
        if self.parser.mark() == start {
            self.parser.skip();
        }
        self.skip_to_body(start);
        let has_keyword = self.eat(&["do", "then"]);
        if has_keyword || self.is_at(&["{", "begin"]) && !self.parser.peek().starts_line {
            self.parser.doubt(start);
            self.spare_closers = self.spare_closers.saturating_sub(1);
            self.stray_body();
        }
        self.parser.wrap(start, Kind::Error);
    }

    /// Stops where a body may start, or where the command that began at `start` ends.
    pub fn skip_to_body(&mut self, start: Mark) {
        while !(self.parser.peek().starts_line
            || self.is_at(&["do", "then", "{", "begin"])
            || (self.is_at(&[";"]) || self.is_at_sequence_end())
                && !self.parser.is_in_brackets(start))
        {
            self.parser.skip();
        }
        if self.parser.open_brackets(start) != 0 {
            self.parser.doubt(start);
            self.spare_closers += 1;
        }
    }
}
