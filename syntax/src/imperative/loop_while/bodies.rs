//! Loops and conditionals, and where their bodies end.
//!
//! A body is bracketed, or ends with a closer, or is one command that `else`, a closing bracket
//! or the end of the file follows. Whatever could be read in two ways is refused.

use super::LoopWhile;
use super::commands::RESULTS;
use super::spellings::{ASSIGNMENTS, CLOSERS, is_one_of};
use crate::diagnostic::Diagnostic;
use crate::imperative::expressions::Expressions;
use crate::kind::Kind;
use crate::lexer::Token;
use crate::parser::{Mark, Parsed, Reader};

impl<'a> LoopWhile<'_, 'a> {
    pub fn is_at_opening_bracket(&self) -> bool {
        self.is_at(&["{", "(", "begin"])
    }

    pub fn bracketed(&mut self) -> Parsed {
        let (start, closed_else) = (self.parser.mark(), self.closed_else);
        self.parser.advance();
        self.nested(|this| Ok(this.sequence(|_| true)))?;
        self.close_bracket(start);
        self.parser.wrap(start, Kind::Block);
        self.closed_else = closed_else;
        Ok(())
    }

    /// Takes the bracket that matches the one at `start`.
    pub fn close_bracket(&mut self, start: Mark) {
        let opener = self.parser.token_at(start);
        let closer = match opener.text {
            "{" => "}",
            "(" => ")",
            _ => "end",
        };
        if !self.eat(&[closer])
            && let Err(error) = self.parser.close(closer, opener)
        {
            self.fail_to_close(start, error);
            self.spare_closers += 1;
        }
    }

    /// What follows the keyword of a loop that starts at `start`.
    pub fn repetition(&mut self, start: Mark, header: fn(&mut Self) -> Parsed) -> Parsed {
        self.header(start, header, &["do"]);
        if self.is_at_opening_bracket() {
            return self.bracketed();
        }
        let count = self.open_body()?;
        self.end_body(start, count == 1);
        Ok(())
    }

    /// From `for` to its body.
    pub fn counter(&mut self) -> Parsed {
        let hint = |error: Diagnostic| {
            error.with_hint("a `for` loop counts from 1: `for i := 1 to n do … end`")
        };
        self.variable("the index's name").map_err(hint)?;
        for (spellings, what) in
            [(ASSIGNMENTS, "`:=`"), (&["1"], "`1` as the first index"), (&["to"], "`to`")]
        {
            if !self.eat(spellings) {
                return Err(hint(self.parser.expected(what)));
            }
        }
        self.expression()
    }

    /// What follows the `if` at `start`.
    pub fn conditional(&mut self, start: Mark) -> Parsed {
        self.header(start, Self::expression, &["then", "do"]);
        let is_bracketed = self.is_at_opening_bracket();
        let is_single = match is_bracketed {
            true => self.bracketed().map(|()| true)?,
            false => self.open_body()? == 1,
        };
        if self.is_at(&[";"]) && is_one_of(self.parser.peek_at(1).text, &["else"]) {
            self.parser.advance();
        }
        let else_keyword = self.parser.peek();
        if !self.eat(&["else"]) {
            if !is_bracketed && !self.end_body(start, is_single) {
                self.refuse_dangling_else(start);
            }
        } else if self.is_at_opening_bracket() {
            if !is_single {
                self.unclosed(start);
                self.spare_closers += 1;
            }
            self.bracketed()?;
        } else if is_bracketed && self.is_at(&["if"]) {
            // Among brackets, `else if` goes on with the chain, and the chain ends with its last body.
            self.nested(Self::command)?;
        } else {
            let is_single = self.open_body()? == 1 && is_single;
            if self.end_body(start, is_single) {
                self.closed_else = Some(else_keyword.span);
            }
        }
        Ok(())
    }

    /// The branches of a construct whose keyword could not be read.
    pub fn stray_body(&mut self) {
        let mut is_open = false;
        for _ in ["then", "else"] {
            is_open = !self.is_at_opening_bracket();
            let read = if is_open { self.open_body().map(drop) } else { self.bracketed() };
            if read.is_err() || !self.eat(&["else"]) {
                break;
            }
        }
        if is_open && self.is_at_closer() {
            self.take_closer("");
        }
    }

    /// Reads from the keyword at `start` to the body. `DO` or `THEN` can be left out before a
    /// bracket or a new line, and after `LOOP e`.
    fn header(&mut self, start: Mark, read: fn(&mut Self) -> Parsed, words: &[&str]) {
        let (keyword, first) = (self.parser.token_at(start), self.parser.mark());
        let read = read(self).and_then(|()| {
            let can_go_without = self.parser.peek().starts_line
                || self.is_at_opening_bracket()
                || is_one_of(keyword.text, &["loop"]) && self.parser.peek().kind == Kind::Name
                || self.is_at(&["goto"]);
            if self.eat(words) || can_go_without {
                return Ok(());
            }
            let word = words[0].to_uppercase();
            Err(self.unexpected_after_expression(
                &format!("`{word}`"),
                &format!("write `{} … {word} … END`", keyword.text),
            ))
        });
        if let Err(error) = read {
            self.parser.fail(first, error);
            self.skip_to_body(first);
            self.parser.wrap(first, Kind::Error);
            if !self.eat(&["do", "then"]) && !self.is_at_opening_bracket() {
                self.parser.doubt(start);
            }
        }
    }

    /// A body with no bracket before it. Gives the number of its commands.
    fn open_body(&mut self) -> Parsed<usize> {
        let start = self.parser.mark();
        let has_closer_ahead = |this: &Self| this.last_closer > Some(this.parser.peek().span);
        let count = self.nested(|this| Ok(this.sequence(has_closer_ahead)))?;
        self.parser.wrap(start, Kind::Block);
        Ok(count)
    }

    fn is_at_closer(&self) -> bool {
        self.is_at(CLOSERS) && !(self.is_end_a_bracket && self.is_at(&["end"]))
    }

    /// Takes the closer of unbracketed bodies, or checks that they can do without. Gives whether
    /// the construct has a closer or an error.
    fn end_body(&mut self, start: Mark, is_single: bool) -> bool {
        let (keyword, closer) = (self.parser.token_at(start), self.parser.peek());
        if !self.is_at_closer() {
            let hides_misaligned =
                self.misaligned.is_some_and(|(inner, _)| inner.span > keyword.span);
            let needs_closer = !is_single || hides_misaligned || self.is_at(RESULTS);
            if needs_closer {
                self.unclosed(start);
                // A closing bracket here may be this body's own.
                self.spare_closers += usize::from(self.is_at(&["}", ")", "end", "else"]));
            }
            return needs_closer;
        }

        let own_closers: &[&str] = match keyword.text.to_ascii_lowercase().as_str() {
            "if" | "test" => &["end", "fi", "endif", "od", "done", "enddo"],
            "while" => &["end", "od", "done", "enddo", "endwhile"],
            _ => &["end", "od", "done", "enddo", "endloop", "endfor"],
        };
        if !self.is_at(own_closers) {
            let label = format!("`{}` closes another kind of construct", closer.text);
            self.fail_to_close(start, missing_closer(keyword).with_label(closer.span, label));
            return true;
        }
        self.take_closer(keyword.text);
        if closer.starts_line
            && keyword.starts_line
            && self.parser.indentation(closer) < self.parser.indentation(keyword)
        {
            // With one command inside, it makes no difference which construct the closer ends.
            let matters = !is_single || self.has_command_ahead();
            self.misaligned = self.misaligned.or(matters.then_some((keyword, closer)));
        }
        true
    }

    /// Also takes the keyword of `END IF` and the like, unless that starts the next command.
    fn take_closer(&mut self, keyword: &str) {
        self.parser.advance();
        let (word, after) = (self.parser.peek(), self.parser.peek_at(1));
        let is_alone = after.starts_line
            || is_one_of(after.text, &[";", "else", "}", ")"])
            || is_one_of(after.text, CLOSERS);
        if !word.starts_line && word.text.eq_ignore_ascii_case(keyword) && is_alone {
            self.parser.advance();
        }
    }

    /// A closer is missing. Indentation may show that it is one further in than that of `start`.
    fn unclosed(&mut self, start: Mark) {
        let keyword = self.parser.token_at(start);
        let error = match self.misaligned.take_if(|(inner, _)| inner.span > keyword.span) {
            Some((inner, closer)) => missing_closer(inner)
                .with_label(closer.span, "this is indented as the end of something further out"),
            None => missing_closer(keyword)
                .with_label(self.parser.peek().span, "its body could end anywhere up to here"),
        };
        self.fail_to_close(start, error);
    }

    /// Constructs that start equally far in do not nest, so each lacks a closer of its own.
    fn fail_to_close(&mut self, start: Mark, error: Diagnostic) {
        let opener = self.parser.token_at(start);
        let indentation = opener.starts_line.then(|| self.parser.indentation(opener));
        if indentation.is_some() && self.unclosed_indentation == indentation {
            self.parser.resume();
        }
        self.unclosed_indentation = indentation;
        self.parser.fail(start, error);
    }

    /// In `if a then if b then x else y end`, the `else` and the `end` fit either `if`.
    fn refuse_dangling_else(&mut self, start: Mark) {
        let keyword = self.parser.token_at(start);
        if let Some(else_span) = self.closed_else.take_if(|span| *span > keyword.span) {
            let label = "so this could belong to either `IF`";
            self.parser.fail(start, missing_closer(keyword).with_label(else_span, label));
        }
    }

    fn has_command_ahead(&self) -> bool {
        self.parser.peek_at(usize::from(self.is_at(&[";"]))).kind != Kind::End
    }
}

fn missing_closer(keyword: Token<'_>) -> Diagnostic {
    Diagnostic::error(
        format!("this `{}` has no `END`", keyword.text),
        keyword.span,
        "where does its body end?",
    )
    .with_hint("close the body with `END`, or put it in brackets: `{ … }`")
}
