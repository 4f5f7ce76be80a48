//! Sequences, loops and conditionals, and where their bodies end.
//!
//! A body is bracketed, or ends with a closer, or is one command that `else`, a closing bracket
//! or the end of the file follows. Whatever could be read in two ways is refused.

use loopc_syntax::{Diagnostic, Token, TokenKind};

use super::reader::Reader;
use super::spellings::{ASSIGNMENTS, CLOSERS, is_one_of};
use crate::imperative::operators::{Operators, Parsed};
use crate::imperative::surface::{Action, Block, Command, Index};

const OPENING_BRACKETS: &[&str] = &["{", "(", "begin"];

impl<'a> Reader<'a> {
    /// Reads up to a closer, a closing bracket, `else`, the results or the end of the file.
    pub fn sequence(&mut self) -> Parsed<Block> {
        let mut commands = Vec::new();
        loop {
            while self.eat(&[";"]) {}
            if self.is_at_sequence_end() {
                return Ok(Block { commands, annotation: None });
            }
            let command = self.command()?;
            let ends_in_expression = matches!(command.action, Action::Assign(..));
            commands.push(command);
            if ends_in_expression
                && !(self.cursor.peek().starts_line
                    || self.is_at(&[";"])
                    || self.is_at_sequence_end())
            {
                return Err(self.unexpected_after_expression(
                    "`;` or a new line",
                    "separate commands with `;` or a line break",
                ));
            }
        }
    }

    /// Takes the bracket that matches `opener`.
    pub fn close_bracket(&mut self, opener: Token<'a>) -> Parsed<()> {
        let closer = match opener.text {
            "{" => "}",
            "(" => ")",
            _ => "end",
        };
        self.refuse_results()?;
        if self.eat(&[closer]) { Ok(()) } else { self.cursor.close(closer, opener).map(drop) }
    }

    pub fn is_at_opening_bracket(&self) -> bool {
        self.is_at(OPENING_BRACKETS)
    }

    fn is_at_sequence_end(&self) -> bool {
        let is_assigned = ASSIGNMENTS.contains(&self.cursor.peek_at(1).text);
        self.cursor.is_at_end()
            || !is_assigned
                && (self.is_at(CLOSERS) || self.is_at(&["}", ")", "else", "return", "print"]))
    }

    fn command(&mut self) -> Parsed<Command> {
        let keyword = self.cursor.peek();
        let action = if self.is_at_opening_bracket() {
            Action::Block(self.bracketed()?)
        } else if ASSIGNMENTS.contains(&self.cursor.peek_at(1).text) {
            self.assignment()?
        } else if self.eat(&["skip"]) {
            Action::Block(Block::default())
        } else if self.eat(&["loop"]) {
            let bound = self.expression()?;
            Action::For { index: Index::Unnamed, bound, body: self.loop_body(keyword)? }
        } else if self.eat(&["for"]) {
            self.for_loop(keyword)?
        } else if self.eat(&["while"]) {
            if !self.allows_while {
                return Err(Diagnostic::error(
                    "a LOOP program cannot have `WHILE`",
                    keyword.span,
                    "this might never end",
                )
                .with_hint("pass --lang while, or give the file the extension .while"));
            }
            Action::While { condition: self.condition()?, body: self.loop_body(keyword)? }
        } else if self.eat(&["if"]) {
            self.conditional(keyword)?
        } else {
            self.assignment()?
        };
        Ok(Command { action, span: self.cursor.span_from(keyword.span) })
    }

    fn for_loop(&mut self, keyword: Token<'a>) -> Parsed<Action> {
        let hint = |error: Diagnostic| {
            error.with_hint("a `for` loop counts from 1: `for i := 1 to n do … end`")
        };
        let index = self.variable("the index's name").map_err(hint)?;
        for (spellings, what) in
            [(ASSIGNMENTS, "`:=`"), (&["1"], "`1` as the first index"), (&["to"], "`to`")]
        {
            if !self.eat(spellings) {
                return Err(hint(self.cursor.expected(what)));
            }
        }
        let bound = self.expression()?;
        Ok(Action::For { index: Index::Assigned(index), bound, body: self.loop_body(keyword)? })
    }

    fn loop_body(&mut self, keyword: Token<'a>) -> Parsed<Block> {
        self.start_body(keyword, &["do"])?;
        if self.is_at_opening_bracket() {
            return self.bracketed();
        }
        let body = self.nested(Self::sequence)?;
        self.end_body(keyword, &[&body])?;
        Ok(body)
    }

    fn conditional(&mut self, keyword: Token<'a>) -> Parsed<Action> {
        let condition = self.condition()?;
        self.start_body(keyword, &["then", "do"])?;
        let is_bracketed = self.is_at_opening_bracket();
        let then = if is_bracketed { self.bracketed()? } else { self.nested(Self::sequence)? };
        if self.is_at(&[";"]) && is_one_of(self.cursor.peek_at(1).text, &["else"]) {
            self.cursor.advance();
        }
        let else_keyword = self.cursor.peek();
        if !self.eat(&["else"]) {
            if !is_bracketed && !self.end_body(keyword, &[&then])? {
                self.refuse_dangling_else(keyword)?;
            }
            return Ok(Action::If { condition, then, otherwise: Block::default() });
        }

        let otherwise = if self.is_at_opening_bracket() {
            if !is_bracketed && then.commands.len() != 1 {
                return Err(self.unclosed(keyword));
            }
            self.bracketed()?
        } else if is_bracketed && self.is_at(&["if"]) {
            // Among brackets, `else if` goes on with the chain, and the chain ends with its last body.
            Block { commands: vec![self.nested(Self::command)?], annotation: None }
        } else {
            let otherwise = self.nested(Self::sequence)?;
            let bodies = if is_bracketed { vec![&otherwise] } else { vec![&then, &otherwise] };
            if self.end_body(keyword, &bodies)? {
                self.closed_else = Some(else_keyword.span);
            }
            otherwise
        };
        Ok(Action::If { condition, then, otherwise })
    }

    /// `DO` or `THEN` can be left out before a bracket or a new line, and after `LOOP e`.
    fn start_body(&mut self, keyword: Token<'a>, words: &[&str]) -> Parsed<()> {
        let can_go_without = self.cursor.peek().starts_line
            || self.is_at_opening_bracket()
            || is_one_of(keyword.text, &["loop"]) && self.cursor.peek().kind == TokenKind::Word
            || self.is_at(&["goto"]);
        if self.eat(words) || can_go_without {
            return Ok(());
        }
        let word = words[0].to_uppercase();
        Err(self.unexpected_after_expression(
            &format!("`{word}`"),
            &format!("write `{} … {word} … END`", keyword.text),
        ))
    }

    fn bracketed(&mut self) -> Parsed<Block> {
        let closed_else = self.closed_else;
        let opener = self.cursor.advance();
        let block = self.nested(Self::sequence)?;
        self.close_bracket(opener)?;
        self.closed_else = closed_else;
        Ok(block)
    }

    /// Takes the closer of unbracketed bodies, or checks that they can do without. Returns whether
    /// there was one.
    fn end_body(&mut self, keyword: Token<'a>, bodies: &[&Block]) -> Parsed<bool> {
        let closer = self.cursor.peek();
        let is_single = bodies.iter().all(|body| body.commands.len() == 1);
        if !self.is_at(CLOSERS) || self.is_end_a_bracket && self.is_at(&["end"]) {
            if self.is_at(&["return", "print"]) && self.has_closer_ahead() {
                self.refuse_results()?;
            }
            let hides_misaligned =
                self.misaligned.is_some_and(|(inner, _)| inner.span > keyword.span);
            let is_followed_by_results = self.is_at(&["return", "print"]);
            return if is_single && !hides_misaligned && !is_followed_by_results {
                Ok(false)
            } else {
                Err(self.unclosed(keyword))
            };
        }

        let own_closers: &[&str] = match keyword.text.to_ascii_lowercase().as_str() {
            "if" => &["end", "fi", "endif", "od", "done", "enddo"],
            "while" => &["end", "od", "done", "enddo", "endwhile"],
            _ => &["end", "od", "done", "enddo", "endloop", "endfor"],
        };
        if !self.eat(own_closers) {
            return Err(missing_closer(keyword).with_label(
                closer.span,
                format!("`{}` closes another kind of construct", closer.text),
            ));
        }
        // `END IF` and the like, unless that word starts the next command.
        let (word, after) = (self.cursor.peek(), self.cursor.peek_at(1));
        let is_alone = after.starts_line
            || is_one_of(after.text, &[";", "else", "}", ")"])
            || is_one_of(after.text, CLOSERS);
        if !word.starts_line && word.text.eq_ignore_ascii_case(keyword.text) && is_alone {
            self.cursor.advance();
        }
        if closer.starts_line
            && keyword.starts_line
            && self.indentation(closer) < self.indentation(keyword)
        {
            // With one command inside, it makes no difference which construct the closer ends.
            let matters = !is_single || self.has_command_ahead();
            self.misaligned = self.misaligned.or(matters.then_some((keyword, closer)));
        }
        Ok(true)
    }

    /// A closer is missing. Indentation may show that it is one further in than `keyword`'s.
    fn unclosed(&self, keyword: Token<'a>) -> Diagnostic {
        match self.misaligned {
            Some((inner, closer)) if inner.span > keyword.span => missing_closer(inner)
                .with_label(closer.span, "this is indented as the end of something further out"),
            _ => missing_closer(keyword)
                .with_label(self.cursor.peek().span, "its body could end anywhere up to here"),
        }
    }

    /// In `if a then if b then x else y end`, the `else` and the `end` fit either `if`.
    fn refuse_dangling_else(&self, keyword: Token<'a>) -> Parsed<()> {
        match self.closed_else {
            Some(else_span) if else_span > keyword.span => Err(missing_closer(keyword)
                .with_label(else_span, "so this could belong to either `IF`")),
            _ => Ok(()),
        }
    }

    fn refuse_results(&self) -> Parsed<()> {
        if self.is_at(&["return", "print"]) {
            Err(results_too_early(self.cursor.peek()))
        } else {
            Ok(())
        }
    }

    fn has_closer_ahead(&self) -> bool {
        self.cursor.rest().iter().any(|token| is_one_of(token.text, CLOSERS))
    }

    fn has_command_ahead(&self) -> bool {
        !self.cursor.peek_at(usize::from(self.is_at(&[";"]))).text.is_empty()
    }

    /// For a token that starts its line.
    fn indentation(&self, token: Token<'_>) -> usize {
        let line =
            self.source.text()[..token.span.range().start].rsplit('\n').next().unwrap_or_default();
        line.chars().map(|character| if character == '\t' { 4 } else { 1 }).sum()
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

pub(super) fn results_too_early(keyword: Token<'_>) -> Diagnostic {
    Diagnostic::error(format!("`{}` can only end the program", keyword.text), keyword.span, "more of the program follows")
        .with_hint("move it to the end, or name the results with --out; `loopc trace` shows the values on the way")
}
