//! A whole file, and which of its signs start comments.

use super::assertions::Braces;
use super::davis::{self, Semicolons};
use super::spellings::{DIALECT, is_keyword, is_one_of, register_digits};
use super::survey::Survey;
use super::{LoopWhile, hash, headers, lookalikes};
use crate::diagnostic::Diagnostic;
use crate::imperative::quotients;
use crate::imperative::remarks::is_numeral;
use crate::kind::Kind;
use crate::lexer::{Lexer, Special, Token};
use crate::parser::Parser;
use crate::source::Source;
use crate::tree::Tree;

pub(crate) fn file(parser: &mut Parser<'_>) {
    read(parser, false);
}

pub(crate) fn goto_file(parser: &mut Parser<'_>) {
    read(parser, true);
}

/// The tree of what may be commands or a comment.
pub(super) fn fragment(text: &str) -> Tree {
    let mut parser = Parser::new(text, &DIALECT);
    file(&mut parser);
    parser.finish(&Source::new("", text))
}

fn read(parser: &mut Parser<'_>, is_goto: bool) {
    let is_davis = davis::is_program(parser.rest(), is_goto);
    settle_tokens(parser, is_davis || davis::has_labels(parser.rest()));
    if is_davis {
        parser.wrap(parser.mark(), Kind::Davis);
    }
    let mut reader = LoopWhile {
        survey: Survey::of(parser.rest()),
        enclosing: None,
        is_in_header: false,
        is_in_match: false,
        misaligned: None,
        closed_else: None,
        unclosed_indentation: None,
        spare_closers: 0,
        has_refused_exceptions: false,
        parser,
    };
    reader.file();
}

/// Decides which of `#`, `;`, `{` and `//` start comments, and reports where that is in doubt.
fn settle_tokens(parser: &mut Parser<'_>, has_semicolon_comments: bool) {
    let (text, mut semicolons) = (parser.text, Semicolons::of(parser.rest()));
    let mut sign = |before: &[Token<'_>], offset: usize| match text.as_bytes()[offset] {
        b'#' => hash::is_unequal(text, before, offset).then_some(Special::Symbol(1, "≠")),
        b';' if has_semicolon_comments => semicolons.comment(text, offset).map(Special::Comment),
        _ => None,
    };
    // What follows such a sign may hold braces, and what decides about them.
    if text.contains('#') || has_semicolon_comments {
        parser.split_again(&mut |_, before, offset| sign(before, offset));
    }
    let mut braces = Braces::of(text, parser.rest());
    let has_braces = braces.is_some();
    let mut context =
        |lexer: &Lexer<'_>, before: &[Token<'_>], offset: usize| match text.as_bytes()[offset] {
            b'{' => braces.as_mut()?.aside(lexer, before, offset).map(Special::Comment),
            _ => sign(before, offset),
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
    parser.respell(headers::infix_not);
    let tokens = parser.rest();
    doubts.extend(semicolons.warnings());
    doubts.extend(lookalikes::doubts(text, tokens));
    doubts.extend(hash::warnings(text, tokens));
    doubts.extend(braces.map(|braces| braces.warnings(tokens)).unwrap_or_default());
    doubts.into_iter().for_each(|doubt| parser.report(doubt));
}

impl LoopWhile<'_, '_> {
    fn file(&mut self) {
        self.sequence(&mut |this| this.is_at(&["int", "var"]) && !this.is_at_change());
        let mut opener = self.is_one_block().then(|| self.parser.mark());
        if opener.is_some() {
            self.parser.advance();
        }
        loop {
            self.sequence(&mut |_| true);
            if let Some(start) = opener.take() {
                self.close_bracket(start);
            } else if self.parser.is_at_end() {
                return;
            } else {
                self.stray_closer();
            }
        }
    }

    /// Whether the rest is one bracketed block, whose brackets then cost no step.
    fn is_one_block(&self) -> bool {
        let (opener, closer) = match self.parser.peek().text {
            "{" => ("{", "}"),
            "(" => ("(", ")"),
            _ if self.is_at_opening_bracket() && self.survey.is_end_a_bracket => ("begin", "end"),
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
                .is_some_and(|text| is_one_of(text, &["", "return", "print"]))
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
