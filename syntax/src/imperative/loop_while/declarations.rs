//! Variables, inputs, results and output.

use super::LoopWhile;
use super::jumps::HALTS;
use super::spellings::{ASSIGNMENTS, is_keyword, is_one_of};
use crate::imperative::expressions::Expressions;
use crate::kind::Kind;
use crate::parser::Parsed;

const DECLARERS: &[&str] = &["int", "var", "let", "local", "new", "newvar"];
const READERS: &[&str] = &["read", "input", "scan"];
const PRINTERS: &[&str] = &["print", "println", "write", "writeln", "output", "?"];

impl LoopWhile<'_, '_> {
    /// `None` if the next command is none of these. But for `int`, `print` and `return`, their
    /// words are no keywords.
    pub fn declaration_or_output(&mut self) -> Option<Parsed> {
        let (start, word, next) = (self.parser.mark(), self.parser.peek(), self.parser.peek_at(1));
        let is_named = next.kind == Kind::Name && !is_keyword(next.text);
        let read = if self.is_at_change() || self.survey.defined.contains(word.text) {
            return None;
        } else if self.is_at(&["int"]) || self.is_at(DECLARERS) && is_named {
            self.variables()
        } else if let Some(kind) = self.heading() {
            self.parser.advance();
            self.parser.advance();
            self.names().map(|()| kind)
        } else if self.is_at(READERS) && (is_named || next.text == "(") {
            self.parser.advance();
            self.perhaps_bracketed(next.text == "(", Self::names).map(|()| Kind::Read)
        } else if self.is_at(&["return"]) {
            self.output(true).map(|()| Kind::Return)
        } else if self.is_at(PRINTERS)
            && next.text != ":"
            && (is_keyword(word.text) || !next.starts_line)
        {
            self.output(false).map(|()| Kind::Print)
        } else {
            return None;
        };
        Some(read.and_then(|kind| {
            self.parser.wrap(start, kind);
            if kind == Kind::Let { Ok(()) } else { self.end_of_command() }
        }))
    }

    /// `in: a, b`, `out: z` or `aux: t`. Before a command, such a word is a label.
    pub fn heading(&self) -> Option<Kind> {
        let [colon, name, after] = [1, 2, 3].map(|distance| self.parser.peek_at(distance));
        let is_list = colon.text == ":"
            && name.kind == Kind::Name
            && !is_keyword(name.text)
            && !is_one_of(name.text, HALTS)
            && (after.starts_line || matches!(after.text, "," | ";"));
        let kinds: [(&[&str], Kind); 3] = [
            (&["in", "input"], Kind::Read),
            (&["out", "output"], Kind::Outputs),
            (&["aux"], Kind::Variables),
        ];
        kinds.into_iter().find(|(words, _)| is_list && self.is_at(words)).map(|(_, kind)| kind)
    }

    /// `var a, b`, `var a := e` or `var a := e in … end`
    fn variables(&mut self) -> Parsed<Kind> {
        let (start, mut kind) = (self.parser.mark(), Kind::Variables);
        self.parser.advance();
        loop {
            let name = self.parser.mark();
            self.variable("a variable's name")?;
            self.eat_type();
            if self.eat(ASSIGNMENTS) {
                self.value()?;
                self.parser.wrap(name, Kind::Parameter);
                kind = Kind::Local;
            }
            if !self.eat(&[","]) {
                break;
            }
        }
        if self.is_at_change() || self.parser.peek_at(1).text == ":" || !self.eat(&["in"]) {
            return Ok(kind);
        }
        self.last_body(start, false).map(|()| Kind::Let)
    }

    fn names(&mut self) -> Parsed {
        loop {
            self.variable("a variable's name")?;
            if !self.eat(&[","]) {
                return Ok(());
            }
        }
    }

    /// `print a, b`, `print(a, b)` and the like.
    fn output(&mut self, may_be_empty: bool) -> Parsed {
        self.parser.advance();
        let next = self.parser.peek();
        let is_name_alone = next.kind == Kind::Name
            && !is_keyword(next.text)
            && !self.is_at_jump()
            && self.is_at_word_alone();
        let is_value_below = is_name_alone || next.text == "(";
        let is_empty =
            self.is_at(&[";"]) || self.is_at_sequence_end() || next.starts_line && !is_value_below;
        if may_be_empty && is_empty {
            return Ok(());
        }
        let is_list = self.is_at_bracketed_list();
        self.perhaps_bracketed(
            is_list,
            |this| if this.is_at(&[")"]) { Ok(()) } else { this.values() },
        )
    }

    fn perhaps_bracketed(&mut self, is_bracketed: bool, read: fn(&mut Self) -> Parsed) -> Parsed {
        if !is_bracketed {
            return read(self);
        }
        let opener = self.parser.advance();
        read(self)?;
        self.parser.close(")", opener)
    }

    /// A name alone at the end of a body is its result: `x0;`
    pub fn is_at_last_name(&self) -> bool {
        let name = self.parser.peek();
        let after = self.parser.peek_at(1 + usize::from(self.parser.peek_at(1).text == ";"));
        let is_last = is_one_of(after.text, &["", "}", "end", "enddef"]);
        name.kind == Kind::Name && !is_keyword(name.text) && is_last
    }

    /// What is assigned.
    pub fn value(&mut self) -> Parsed {
        match self.is_at_bracketed_list() {
            true => Err(super::refusals::pairs(self.parser.peek().span)),
            false => self.expression(),
        }
    }
}
