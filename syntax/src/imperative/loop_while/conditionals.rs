//! `if` and `match`.

use super::LoopWhile;
use super::bodies::missing_closer;
use super::spellings::{CLOSERS, is_one_of};
use crate::imperative::expressions::Expressions;
use crate::kind::Kind;
use crate::parser::{Mark, Parsed, Reader};

pub(super) const ELSE_IFS: &[&str] = &["elif", "elsif", "elseif"];

/// How the first branch of an `if` has ended.
#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Bracketed,
    /// C's one statement.
    Statement,
    /// A jump alone, after which a closer is optional.
    Jump,
    Open {
        needs_no_closer: bool,
    },
}

impl<'a> LoopWhile<'_, 'a> {
    /// From its keyword.
    pub fn conditional(&mut self) -> Parsed {
        let (start, keyword) = (self.parser.mark(), self.parser.peek());
        let is_as_in_c = self.header(Self::expression, &["then", "do"]);
        let has_word = is_one_of(self.parser.previous().text, &["then", "do", ":"]);
        let then = if self.is_at_opening_bracket() {
            self.bracketed().map(|()| Branch::Bracketed)?
        } else if self.is_at_jump() && !self.is_jump_followed_inside(keyword) {
            self.jump_alone().map(|()| Branch::Jump)?
        } else if is_as_in_c {
            self.one_statement(keyword).map(|()| Branch::Statement)?
        } else {
            Branch::Open { needs_no_closer: self.open_body(start, keyword)? }
        };
        let has_else = if then == Branch::Jump {
            self.reaches_own(start, &["else"])
        } else {
            if self.is_at(&[";"]) && is_one_of(self.parser.peek_at(1).text, &["else"]) {
                self.parser.advance();
            }
            self.is_at(&["else"])
        };
        if has_else {
            return self.otherwise(start, then, is_as_in_c);
        }
        match then {
            _ if self.is_at_word(ELSE_IFS) => self.chained()?,
            Branch::Bracketed | Branch::Statement => {}
            // `IF c GOTO M END` is the last command of a loop.
            Branch::Jump
                if !has_word
                    && self.enclosing.is_some()
                    && !self.parser.peek().starts_line
                    && !self.is_at(&[";"]) => {}
            Branch::Jump => self.optional_closer(start),
            Branch::Open { needs_no_closer } => {
                if !self.end_body(start, needs_no_closer) {
                    self.refuse_dangling_else(start);
                }
            }
        }
        Ok(())
    }

    /// From the `else` of the `if` at `start`.
    fn otherwise(&mut self, start: Mark, then: Branch, is_as_in_c: bool) -> Parsed {
        let (keyword, word) = (self.parser.token_at(start), self.parser.advance());
        self.eat(&[":"]);
        let head = if word.starts_line { word } else { keyword };
        let is_whole = then != Branch::Open { needs_no_closer: false };
        if !self.survey.has_closers && then != Branch::Bracketed {
            self.doubt_else(keyword, word);
        }
        if self.is_at_opening_bracket() {
            if !is_whole {
                self.unclosed(start);
                self.spare_closers += 1;
            }
            self.bracketed()
        } else if then == Branch::Bracketed && self.is_at(&["if"]) {
            // Among brackets, `else if` goes on with the chain, and the chain ends with its last body.
            self.chained()
        } else if then == Branch::Jump && self.is_at_jump() {
            self.jump_alone().map(|()| self.optional_closer(start))
        } else if is_as_in_c {
            self.one_statement(head)
        } else {
            let needs_no_closer = self.open_body(start, head)? && is_whole;
            if self.end_body(start, needs_no_closer) {
                self.closed_else = Some(word.span);
            }
            Ok(())
        }
    }

    /// An `if` that is all of an `else`, and has the closer of both.
    fn chained(&mut self) -> Parsed {
        let start = self.parser.mark();
        self.nested(Self::conditional)?;
        self.parser.wrap(start, Kind::If);
        Ok(())
    }

    fn jump_alone(&mut self) -> Parsed {
        let start = self.parser.mark();
        self.jump()?;
        self.parser.wrap(start, Kind::Block);
        self.end_of_command()
    }

    fn optional_closer(&mut self, start: Mark) {
        let closers = if self.survey.is_end_a_bracket { &["fi", "endif"] } else { CLOSERS };
        if self.reaches_own(start, closers) {
            self.end_body(start, true);
        }
    }

    /// In `if a then if b then x else y end`, the `else` and the `end` fit either `if`.
    fn refuse_dangling_else(&mut self, start: Mark) {
        let keyword = self.parser.token_at(start);
        if let Some(else_span) = self.closed_else.take_if(|span| *span > keyword.span) {
            let label = "so this could belong to either `IF`";
            self.parser.fail(start, missing_closer(keyword).with_label(else_span, label));
        }
    }

    /// `match a on`
    pub fn is_at_match(&self) -> bool {
        self.is_at_word(&["match"]) && self.line_has("on")
    }

    /// `match a on 1: …, 2: …, default: … end`
    pub fn choice(&mut self) -> Parsed {
        let start = self.parser.mark();
        self.parser.advance();
        self.expression()?;
        let outer = std::mem::replace(&mut self.is_in_match, true);
        let read = self.arms(start);
        self.is_in_match = outer;
        read?;
        self.end_body(start, false);
        Ok(())
    }

    fn arms(&mut self, start: Mark) -> Parsed {
        let (mut separator, mut count) = ("on", 0);
        while self.eat(&[std::mem::replace(&mut separator, ",")]) && !self.is_at_closer() {
            let is_default = self.eat(&["default"]);
            if !(is_default || self.parser.eat_number()) || !self.eat(&[":"]) {
                let hint = "write `match a on 1: …, 2: …, default: … end`";
                return Err(self.parser.expected("a numeral and `:`").with_hint(hint));
            }
            // Without its comma, the next arm would pass for a label.
            let arm = |this: &mut Self| {
                this.open_block(start, &mut |this| this.parser.peek_at(1).text != ":")
            };
            // Each arm is the `else` of the one before.
            self.nested_by(count, arm)?;
            count += 1;
            if is_default {
                self.eat(&[","]);
                break;
            }
        }
        Ok(())
    }

    pub fn is_at_next_arm(&self) -> bool {
        self.is_in_match
            && self.is_at(&[","])
            && (self.parser.peek_at(2).text == ":"
                || is_one_of(self.parser.peek_at(1).text, CLOSERS))
    }
}
