//! A whole file: its declarations, its commands and its results.

use super::assertions::Braces;
use super::commands::RESULTS;
use super::spellings::{CLOSERS, is_keyword, is_one_of, register_digits};
use super::{LoopWhile, hash, lookalikes};
use crate::diagnostic::Diagnostic;
use crate::imperative::quotients;
use crate::imperative::remarks::is_numeral;
use crate::kind::Kind;
use crate::lexer::{Lexer, Special, Token};
use crate::parser::{Parsed, Parser};

pub(crate) fn file(parser: &mut Parser<'_>) {
    settle_tokens(parser);
    let tokens = parser.rest();
    let count = |word| tokens.iter().filter(|token| is_one_of(token.text, &[word])).count();
    let mut reader = LoopWhile {
        is_end_a_bracket: count("begin") == count("end"),
        last_closer: tokens
            .iter()
            .rfind(|token| is_one_of(token.text, CLOSERS))
            .map(|last| last.span),
        misaligned: None,
        closed_else: None,
        unclosed_indentation: None,
        spare_closers: 0,
        refused: Vec::new(),
        parser,
    };
    reader.file();
}

/// Decides which of `#`, `{` and `//` start comments, and reports where that is in doubt.
fn settle_tokens(parser: &mut Parser<'_>) {
    let text = parser.text;
    let hash = |before: &[Token<'_>], offset: usize| {
        let is_unequal = text.as_bytes()[offset] == b'#' && hash::is_unequal(text, before, offset);
        is_unequal.then_some(Special::Symbol(1, "≠"))
    };
    // What follows a `#` may hold braces, and what decides about them.
    if text.contains('#') {
        parser.split_again(&mut |_, before, offset| hash(before, offset));
    }
    let mut braces = Braces::of(text, parser.rest());
    let has_braces = braces.is_some();
    let mut context =
        |lexer: &Lexer<'_>, before: &[Token<'_>], offset: usize| match text.as_bytes()[offset] {
            b'{' => braces.as_mut()?.aside(lexer, before, offset).map(Special::Comment),
            _ => hash(before, offset),
        };
    if has_braces {
        parser.split_again(&mut context);
    }
    let is_no_prose = |word: &str| is_numeral(word) || register_digits(word).is_some();
    let mut doubts = quotients::doubts(text, parser.rest(), is_keyword, is_no_prose);
    if let Some(quotient) = quotients::refused(&doubts) {
        parser.split_again(&mut |lexer, before, offset| {
            quotient(offset).or_else(|| context(lexer, before, offset))
        });
    }
    let tokens = parser.rest();
    doubts.extend(lookalikes::errors(text, tokens));
    doubts.extend(hash::warnings(text, tokens));
    doubts.extend(braces.map(|braces| braces.warnings(tokens)).unwrap_or_default());
    doubts.into_iter().for_each(|doubt| parser.report(doubt));
}

impl LoopWhile<'_, '_> {
    fn file(&mut self) {
        self.each(Self::is_at_declaration, Self::declaration);
        let mut opener = self.is_one_block().then(|| self.parser.mark());
        if opener.is_some() {
            self.parser.advance();
            self.each(Self::is_at_declaration, Self::declaration);
        }
        loop {
            self.sequence(|_| false);
            if self.is_at(RESULTS) {
                self.each(|this| this.is_at(RESULTS), Self::results);
            } else if let Some(start) = opener.take() {
                self.close_bracket(start);
            } else if self.parser.is_at_end() {
                return;
            } else {
                self.stray_closer();
            }
        }
    }

    /// `var` is no keyword, and with a value it would declare a local variable.
    fn is_at_declaration(&self) -> bool {
        let (name, after) = (self.parser.peek_at(1), self.parser.peek_at(2));
        let is_list =
            name.kind == Kind::Name && (after.starts_line || matches!(after.text, "," | ";"));
        self.is_at(&["int"]) || self.is_at(&["var"]) && is_list
    }

    /// Reads items for as long as one comes next.
    fn each(&mut self, is_at_item: fn(&Self) -> bool, item: fn(&mut Self) -> Parsed) {
        while is_at_item(self) {
            let start = self.parser.mark();
            if let Err(error) = item(self) {
                self.parser.fail(start, error);
                if self.parser.previous().text == ";" {
                    self.parser.wrap(start, Kind::Error);
                } else {
                    self.skip_command(start);
                    self.eat(&[";"]);
                }
            }
        }
    }

    /// Whether the rest is one bracketed block, whose brackets then cost no step.
    fn is_one_block(&self) -> bool {
        let (opener, closer) = match self.parser.peek().text {
            "{" => ("{", "}"),
            "(" => ("(", ")"),
            _ if self.is_at_opening_bracket() && self.is_end_a_bracket => ("begin", "end"),
            _ => return false,
        };
        let (mut depth, mut rest) = (0, self.parser.rest().iter().map(|token| token.text));
        let is_closed = rest.any(|text| {
            depth += i32::from(is_one_of(text, &[opener])) - i32::from(is_one_of(text, &[closer]));
            depth == 0
        });
        is_closed
            && rest
                .find(|text| *text != ";")
                .is_some_and(|text| text.is_empty() || is_one_of(text, RESULTS))
    }

    /// `int x, y;`
    fn declaration(&mut self) -> Parsed {
        let start = self.parser.mark();
        self.parser.advance();
        self.names()?;
        self.parser.wrap(start, Kind::Variables);
        if self.eat(&[";"]) || self.parser.peek().starts_line {
            return Ok(());
        }
        let hint = "declare the variables first, and assign them afterwards";
        Err(self.parser.expected("`,` or `;`").with_hint(hint))
    }

    /// `return x, y` or `print x`.
    fn results(&mut self) -> Parsed {
        let (start, keyword, opener) =
            (self.parser.mark(), self.parser.advance(), self.parser.peek());
        let hint = |error: Diagnostic| {
            let word = keyword.text;
            error.with_hint(format!("assign each result to a variable, and write `{word} x, y`"))
        };
        let is_bracketed = self.eat(&["("]);
        self.names().map_err(hint)?;
        if is_bracketed {
            self.parser.close(")", opener).map_err(hint)?;
        }
        self.parser.wrap(start, Kind::Return);
        let is_separated = self.is_at(&[";"]) || self.parser.peek().starts_line;
        while self.eat(&[";"]) {}
        if self.parser.is_at_end()
            || self.is_at(RESULTS)
            || self.is_at(&["}", ")", "end"]) && !self.is_at_assignment()
        {
            Ok(())
        } else if is_separated {
            Err(self.results_too_early(keyword))
        } else {
            Err(hint(self.parser.expected("the end of the program")))
        }
    }

    fn names(&mut self) -> Parsed {
        loop {
            self.variable("a variable's name")?;
            if !self.eat(&[","]) {
                return Ok(());
            }
        }
    }

    fn stray_closer(&mut self) {
        let (start, token, is_else) =
            (self.parser.mark(), self.parser.peek(), self.is_at(&["else"]));
        let (title, hint) = match is_else {
            true => ("belongs to no `IF`", "`ELSE` goes before the `END` of its `IF`"),
            false => ("closes nothing", "remove it; a body in brackets takes no `END`"),
        };
        if self.spare_closers > 0 {
            self.spare_closers -= 1;
            self.parser.excuse();
        }
        // An `else` has a closer after it.
        self.spare_closers += usize::from(is_else);
        let error = Diagnostic::error(format!("this `{}` {title}", token.text), token.span, "");
        self.parser.fail(start, error.with_hint(hint));
        self.parser.skip();
        if !is_else
            && self.parser.peek_at(1).starts_line
            && self.is_at(&["if", "while", "loop", "for"])
        {
            self.parser.skip();
        }
        self.parser.wrap(start, Kind::Error);
    }
}
