//! Sequences of commands, and how one goes on after a command that cannot be read.

use super::LoopWhile;
use super::conditionals::ELSE_IFS;
use super::definitions::{FUNCTION_CLOSERS, starts_definition};
use super::refusals::{arrays, pairs};
use super::spellings::{ASSIGNMENTS, CLOSERS, NEGATIONS, is_one_of, update_operator};
use crate::imperative::expressions::Expressions;
use crate::kind::Kind;
use crate::parser::{LOOKAHEAD, Mark, Parsed, Reader};

/// Says whether the next command is still part of a sequence.
pub(super) type GoesOn<'g, 'p, 'a> = dyn FnMut(&LoopWhile<'p, 'a>) -> bool + 'g;

impl<'a> Expressions<'a> for LoopWhile<'_, 'a> {
    fn is_operator(&self, text: &str) -> bool {
        // A `#` that means "not equal" arrives as `≠`.
        text != "#"
    }

    fn is_negation(&self, text: &str) -> bool {
        is_one_of(text, NEGATIONS)
            && !self.survey.defined.contains(text)
            && !self.is_at_assigned_call()
    }

    fn atom(&mut self) -> Parsed {
        let (start, token) = (self.parser.mark(), self.parser.peek());
        if self.eat(&["-"]) {
            self.nested(Self::factor)?;
            self.parser.wrap(start, Kind::Minus);
        } else if self.eat(&["["]) {
            self.nested(Self::expression).map_err(|_| arrays(token.span))?;
            self.parser.close("]", token).map_err(|_| arrays(token.span))?;
            self.parser.wrap(start, Kind::TruthValue);
        } else if self.is_at(&["true"]) {
            self.parser.leaf(Kind::True);
        } else if self.is_at(&["false"]) {
            self.parser.leaf(Kind::False);
        } else if self.is_at_call() {
            self.call()?;
        } else if !self.parser.eat_number() {
            self.variable("an expression")?;
        }
        Ok(())
    }
}

impl<'p, 'a> LoopWhile<'p, 'a> {
    /// Reads up to a closer, a closing bracket, `else` or the end of the file, or for as long as
    /// it goes on. Gives the number of commands.
    pub fn sequence(&mut self, goes_on: &mut GoesOn<'_, 'p, 'a>) -> usize {
        let mut count = 0;
        loop {
            while self.eat(&[";"]) {}
            if self.is_at_sequence_end() || !goes_on(self) {
                return count;
            }
            let (start, first) = (self.parser.mark(), self.parser.peek());
            if first.kind == Kind::Name {
                self.parser.resume();
            }
            count += 1;
            if let Err(error) = self.command() {
                self.parser.fail(start, error);
                self.skip_command(start);
            }
        }
    }

    pub fn command(&mut self) -> Parsed {
        let start = self.parser.mark();
        let kind = if self.is_at_label() && self.heading().is_none() {
            self.label();
            return Ok(());
        } else if self.is_at_assignment() && !self.is_at_opening_bracket() {
            return self.assignment();
        } else if self.is_at_pair_assignment() {
            return Err(pairs(self.parser.peek().span));
        } else if self.is_at_opening_bracket() {
            return self.bracketed();
        } else if self.eat(&["skip"]) {
            Kind::Skip
        } else if self.is_at_counted_do() || self.is_at(&["loop"]) {
            self.repetition(Self::expression).map(|()| Kind::Loop)?
        } else if self.is_at(&["for"]) {
            self.repetition(Self::counter).map(|()| Kind::For)?
        } else if self.is_at(&["while"]) {
            self.repetition(Self::expression).map(|()| Kind::While)?
        } else if self.is_at(&["if"]) || self.is_at_word(&["test"]) {
            self.conditional().map(|()| Kind::If)?
        } else if self.is_at_word(&["if0"]) {
            self.conditional().map(|()| Kind::IfZero)?
        } else if self.is_at_match() {
            self.choice().map(|()| Kind::Match)?
        } else if starts_definition(self.parser.rest()) {
            return self.definition();
        } else if let Some(read) = self.declaration_or_output() {
            return read;
        } else {
            return self.simple_command();
        };
        self.parser.wrap(start, kind);
        Ok(())
    }

    fn simple_command(&mut self) -> Parsed {
        let start = self.parser.mark();
        if self.is_at(&["call"]) && self.parser.peek_at(2).text == "(" && !self.is_at_change() {
            self.parser.advance();
        }
        if self.is_at_jump() {
            self.jump()?;
        } else if self.is_at_inclusion() {
            self.inclusion();
        } else if self.is_at_call() && !self.is_at_foreign_word() {
            self.call()?;
        } else if self.is_at_last_name() && !self.is_at_foreign_word() {
            self.parser.take(Kind::Name);
            self.parser.wrap(start, Kind::Return);
        } else {
            return self.assignment();
        }
        self.end_of_command()
    }

    /// `do n: … od`
    fn is_at_counted_do(&self) -> bool {
        self.is_at(&["do"]) && self.line_has(":")
    }

    /// Whether this word or sign comes later on the line of the next token.
    pub fn line_has(&self, word: &str) -> bool {
        let mut line =
            self.parser.rest().iter().skip(1).take(LOOKAHEAD).take_while(|it| !it.starts_line);
        line.any(|token| is_one_of(token.text, &[word]))
    }

    /// `(a, b) := p`
    fn is_at_pair_assignment(&self) -> bool {
        let mut rest = self.parser.rest().iter().take(LOOKAHEAD).skip_while(|it| it.text != ")");
        self.is_at_bracketed_list()
            && rest.nth(1).is_some_and(|sign| ASSIGNMENTS.contains(&sign.text))
    }

    /// A word that starts a command, but is no keyword, so that a variable may have that name.
    pub fn is_at_word(&self, words: &[&str]) -> bool {
        self.is_at(words)
            && !self.is_at_change()
            && !self.survey.defined.contains(self.parser.peek().text)
    }

    /// Any spelling of `x := e`, and `q, r := f(x)`.
    fn assignment(&mut self) -> Parsed {
        let (start, sign) = (self.parser.mark(), self.parser.peek_at(1).text);
        let is_update = update_operator(sign).is_some();
        let pairs = self.parser.rest().chunks_exact(2).take(LOOKAHEAD);
        let others =
            pairs.take_while(|pair| pair[0].kind == Kind::Name && pair[1].text == ",").count();
        let is_call = ASSIGNMENTS.contains(&self.parser.peek_at(2 * others + 1).text)
            && self.parser.peek_at(2 * others + 3).text == "(";
        if self.parser.peek().kind != Kind::Name || !self.is_at_change() && !is_call {
            return Err(self.not_a_command());
        }
        for _ in 0..others {
            self.variable("a variable's name")?;
            self.parser.advance();
        }
        self.variable("a variable's name")?;
        self.parser.take(if is_update { Kind::Operator } else { Kind::Symbol });
        if !matches!(sign, "++" | "--") {
            self.value()?;
        }
        self.parser.wrap(start, if is_update { Kind::Update } else { Kind::Assignment });
        self.end_of_command()
    }

    pub fn end_of_command(&self) -> Parsed {
        if self.parser.peek().starts_line
            || self.is_at(&[";", "return", "print"])
            || self.is_at_sequence_end()
        {
            return Ok(());
        }
        Err(self.unexpected_after_expression(
            "`;` or a new line",
            "separate commands with `;` or a line break",
        ))
    }

    pub fn is_at_sequence_end(&self) -> bool {
        let is_at_closer = || {
            (self.is_at(CLOSERS) || self.is_at(&["else"])) && !self.is_at_assignment()
                || self.is_at(FUNCTION_CLOSERS)
                    && !self.survey.defined.is_empty()
                    && !self.is_at_change()
                || self.is_at_word(ELSE_IFS) && !self.is_at_word_alone()
        };
        self.parser.is_at_end()
            || self.parser.is_at_any(&["}", ")"])
            || is_at_closer() && !self.is_at_label()
            || self.is_at_next_arm()
    }

    pub fn is_at_word_alone(&self) -> bool {
        let next = self.parser.peek_at(1);
        next.starts_line || matches!(next.text, "," | ";" | "}" | ")")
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
