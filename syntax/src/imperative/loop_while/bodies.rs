//! Loops, and where bodies end.
//!
//! A body is bracketed, or ends with a closer, or is one command that `else`, a closing bracket
//! or the end of the file follows. In a file with no closers, the layout may say. Whatever could
//! be read in two ways is refused.

use super::LoopWhile;
use super::commands::GoesOn;
use super::spellings::{CLOSERS, is_one_of};
use crate::diagnostic::Diagnostic;
use crate::imperative::expressions::Expressions;
use crate::kind::Kind;
use crate::lexer::Token;
use crate::parser::{Mark, Parsed, Reader};

impl<'p, 'a> LoopWhile<'p, 'a> {
    pub fn is_at_opening_bracket(&self) -> bool {
        self.is_at(&["{", "(", "begin"]) && !self.is_at_label()
    }

    pub fn bracketed(&mut self) -> Parsed {
        let (start, closed_else) = (self.parser.mark(), self.closed_else);
        let is_word = self.parser.advance().kind == Kind::Name;
        self.commands_inside(is_word.then_some(start), &mut |_| true)?;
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

    /// A loop, from its keyword.
    pub fn repetition(&mut self, header: fn(&mut Self) -> Parsed) -> Parsed {
        let start = self.parser.mark();
        let is_as_in_c = self.header(header, &["do"]);
        self.last_body(start, is_as_in_c)
    }

    /// The only body of the construct at `start`, and its closer.
    pub fn last_body(&mut self, start: Mark, is_as_in_c: bool) -> Parsed {
        let keyword = self.parser.token_at(start);
        if self.is_at_opening_bracket() {
            return self.bracketed();
        } else if is_as_in_c {
            return self.one_statement(keyword);
        }
        let needs_no_closer = self.open_body(start, keyword)?;
        self.end_body(start, needs_no_closer);
        Ok(())
    }

    /// `i := a to b`, or a count alone.
    pub fn counter(&mut self) -> Parsed {
        let hint = |error: Diagnostic| {
            error.with_hint("write `for i := 1 to n do … end`, or `for n do … end` for n rounds")
        };
        if self.is_at_assignment() {
            self.variable("the index's name").map_err(hint)?;
            self.parser.advance();
            self.expression()?;
            if !self.eat(&["to"]) {
                return Err(hint(self.parser.expected("`to`")));
            }
            return self.expression();
        }
        self.expression().map_err(hint)?;
        if self.is_at(&["do", "{"]) { Ok(()) } else { Err(hint(self.parser.expected("`:=`"))) }
    }

    /// The branches of a construct whose keyword could not be read.
    pub fn stray_body(&mut self) {
        let mut is_open = false;
        for _ in ["then", "else"] {
            is_open = !self.is_at_opening_bracket();
            let read = if is_open {
                self.open_block(self.parser.mark(), &mut |_| true).map(drop)
            } else {
                self.bracketed()
            };
            if read.is_err() || !self.eat(&["else"]) {
                break;
            }
        }
        if is_open && self.is_at_closer() {
            self.take_closer("");
        }
    }

    /// Reads from a keyword to the body. `DO` or `THEN` can be left out before a bracket, a jump or
    /// a new line, and after `LOOP e`. Gives whether the header is C's: `while (c)`.
    pub fn header(&mut self, read: fn(&mut Self) -> Parsed, words: &[&str]) -> bool {
        let (start, keyword) = (self.parser.mark(), self.parser.advance());
        let (first, mut is_as_in_c) = (self.parser.mark(), false);
        self.is_in_header = true;
        let read = read(self).and_then(|()| {
            if self.eat(words) || self.eat(&[":"]) {
                return Ok(());
            }
            let is_loop = is_one_of(keyword.text, &["loop"]);
            is_as_in_c = !is_loop && !self.survey.has_closers && self.has_taken_one_bracket(first);
            if is_as_in_c
                || self.parser.peek().starts_line
                || self.is_at_opening_bracket()
                || is_loop && self.parser.peek().kind == Kind::Name
                || self.is_at_jump()
            {
                return Ok(());
            }
            let word = words[0].to_uppercase();
let reason = if self.has_taken_one_bracket(first) { ", or put the body in `{ }`: C's one statement needs a file that has no `END` at all" } else { "" };
            Err(self.unexpected_after_expression(
                &format!("`{word}`"),
                &format!("write `{} … {word} … END`{reason}", keyword.text),
            ))
        });
        self.is_in_header = false;
        if let Err(error) = read {
            self.parser.fail(first, error);
            self.skip_to_body(first);
            self.parser.wrap(first, Kind::Error);
            if !self.eat(&["do", "then"]) && !self.is_at_opening_bracket() {
                self.parser.doubt(start);
            }
        }
        is_as_in_c
    }

    fn has_taken_one_bracket(&self, start: Mark) -> bool {
        let [opener, rest @ ..] = self.parser.taken_since(start) else { return false };
        opener.text == "(" && rest.iter().all(|token| token.brackets > opener.brackets)
    }

    /// The body of C's `while (c) a;`
    pub fn one_statement(&mut self, keyword: Token<'a>) -> Parsed {
        let start = self.parser.mark();
        self.nested(|this| {
            while this.is_at_label() {
                this.label();
            }
            this.command()
        })?;
        self.parser.wrap(start, Kind::Block);
        self.refuse_misleading_line(keyword);
        Ok(())
    }

    /// A body with no bracket before it, which `keyword` heads. Gives whether it needs no closer.
    pub fn open_body(&mut self, start: Mark, keyword: Token<'a>) -> Parsed<bool> {
        let (body, first) = (self.parser.mark(), self.parser.peek());
        let mut is_laid_out = !self.survey.has_closers && !is_one_of(keyword.text, &["loop"]);
        let count = self.open_block(start, &mut |this| {
            if !is_laid_out || this.parser.mark() == body {
                return true;
            }
            // What follows a `return` would never run inside.
            let returns = is_one_of(first.text, &["return"]);
            let is_inside = if returns { Some(false) } else { this.is_inside(keyword, first) };
            is_laid_out = is_inside.is_some();
            is_inside.unwrap_or(true)
        })?;
        Ok(count == 1 || count > 1 && is_laid_out)
    }

    /// The commands of the construct at `start`, as a block. Gives their number.
    pub fn open_block(&mut self, start: Mark, goes_on: &mut GoesOn<'_, 'p, 'a>) -> Parsed<usize> {
        let body = self.parser.mark();
        let count = self.commands_inside(Some(start), goes_on)?;
        self.parser.wrap(body, Kind::Block);
        Ok(count)
    }

    fn commands_inside(
        &mut self,
        enclosing: Option<Mark>,
        goes_on: &mut GoesOn<'_, 'p, 'a>,
    ) -> Parsed<usize> {
        let outer = std::mem::replace(&mut self.enclosing, enclosing);
        let count = self.nested(|this| Ok(this.sequence(goes_on)));
        self.enclosing = outer;
        count
    }

    pub fn is_at_closer(&self) -> bool {
        self.is_at(CLOSERS)
            && !self.is_at_label()
            && !(self.survey.is_end_a_bracket && self.is_at(&["end"]))
    }

    /// Takes the closer of unbracketed bodies, or checks that they can do without. Gives whether
    /// the construct has a closer or an error.
    pub fn end_body(&mut self, start: Mark, is_single: bool) -> bool {
        let (keyword, closer) = (self.parser.token_at(start), self.parser.peek());
        if !self.is_at_closer() {
            let hides_misaligned =
                self.misaligned.is_some_and(|(inner, _)| inner.span > keyword.span);
            let needs_closer = !is_single || hides_misaligned;
            if needs_closer {
                self.unclosed(start);
                // A closing bracket here may be this body's own.
                self.spare_closers += usize::from(self.is_at(&["}", ")", "end", "else"]));
            }
            return needs_closer;
        }

        let own_closers: &[&str] = match keyword.text.to_ascii_lowercase().as_str() {
            "if" | "test" | "if0" | "elif" | "elsif" | "elseif" => {
                &["end", "fi", "endif", "od", "done", "enddo"]
            }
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
    pub fn take_closer(&mut self, keyword: &str) {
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
    pub fn unclosed(&mut self, start: Mark) {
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

    fn has_command_ahead(&self) -> bool {
        self.parser.peek_at(usize::from(self.is_at(&[";"]))).kind != Kind::End
    }
}

pub(super) fn missing_closer(keyword: Token<'_>) -> Diagnostic {
    Diagnostic::error(
        format!("this `{}` has no `END`", keyword.text),
        keyword.span,
        "where does its body end?",
    )
    .with_hint("close the body with `END`, or put it in brackets: `{ … }`")
}
