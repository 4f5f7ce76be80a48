//! Labels and jumps.

use super::LoopWhile;
use super::spellings::is_one_of;
use crate::kind::Kind;
use crate::lexer::Token;
use crate::parser::{Mark, Parsed};

pub(super) const HALTS: &[&str] = &["halt", "stop"];

impl LoopWhile<'_, '_> {
    /// `M1:`, `7:` or `[A]`
    pub fn is_at_label(&self) -> bool {
        let is_label = |token: Token<'_>| matches!(token.kind, Kind::Name | Kind::Number);
        match [0, 1, 2].map(|distance| self.parser.peek_at(distance)) {
            [opener, name, closer] if opener.text == "[" => is_label(name) && closer.text == "]",
            [name, colon, next] => {
                colon.text == ":" && is_label(name) && next.text != "=" && !self.is_at(&["else"])
            }
        }
    }

    pub fn label(&mut self) {
        let (start, is_bracketed) = (self.parser.mark(), self.eat(&["["]));
        self.parser.take(Kind::Name);
        self.parser.advance();
        if is_bracketed {
            self.eat(&[":"]);
        }
        self.parser.wrap(start, Kind::Label);
    }

    pub fn is_at_jump(&self) -> bool {
        (self.is_at(&["goto"]) || self.is_at(HALTS)) && !self.is_at_change() && !self.is_at_label()
    }

    pub fn jump(&mut self) -> Parsed {
        let start = self.parser.mark();
        if !is_one_of(self.parser.advance().text, HALTS) {
            let label = self.parser.peek();
            if !matches!(label.kind, Kind::Name | Kind::Number) || label.starts_line {
                let hint = "write `GOTO M1`, and put `M1:` before the command to go on with";
                return Err(self.parser.expected("a label").with_hint(hint));
            }
            self.parser.take(Kind::Name);
        }
        self.parser.wrap(start, Kind::Jump);
        Ok(())
    }

    /// `IF … THEN GOTO M` needs no closer, so one of these words after it may be meant for a
    /// construct further out. If it is for the `IF` at `start`, this goes up to it.
    pub fn reaches_own(&mut self, start: Mark, words: &[&str]) -> bool {
        let is_separated = self.is_at(&[";"]);
        let (word, after) = (usize::from(is_separated), usize::from(is_separated) + 1);
        let (word, after) = (self.parser.peek_at(word), self.parser.peek_at(after));
        if !is_one_of(word.text, words) || after.text == ":" {
            return false;
        }
        let indentation = |mark| self.parser.indentation(self.parser.token_at(mark));
        let is_own = self.enclosing.is_none_or(|outer| match word.starts_line {
            false => !is_separated,
            true => {
                let (own, column) = (indentation(start), self.parser.indentation(word));
                let has_lines = self.parser.taken_since(start)[1..].iter().any(|it| it.starts_line);
                column >= own && (has_lines || column > indentation(outer))
            }
        });
        if is_own && is_separated {
            self.parser.advance();
        }
        is_own
    }
}
