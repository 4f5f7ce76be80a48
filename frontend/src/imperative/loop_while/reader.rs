//! The reader's state, its names and its operands.

use dashu_int::IBig;
use loopc_syntax::{Cursor, Diagnostic, Source, Span, Token, TokenKind};
use loopc_systemt::Binary;
use rustc_hash::FxHashMap;

use super::spellings::{self, NEGATIONS, canonical_name, is_keyword, is_one_of};
use crate::imperative::operators::{Operators, Parsed, factor, refuse_test};
use crate::imperative::surface::{Expression, Form, Name};

pub(super) const NO_FUNCTIONS: &str =
    "write procedures in LOOP^ω (a .loopw file): `proc f(in x: int; out y: int) { … }`";

pub(super) struct Reader<'a> {
    pub source: &'a Source,
    pub cursor: Cursor<'a>,
    pub is_signed: bool,
    pub allows_while: bool,
    /// Whether every `end` in the file is needed by a `begin`, so that none is a closer.
    pub is_end_a_bracket: bool,
    /// Each variable, with the place where it is first mentioned.
    pub store: FxHashMap<String, Span>,
    /// The keyword of a construct that took a closer indented for one further out, and that closer.
    pub misaligned: Option<(Token<'a>, Token<'a>)>,
    /// The last `else`, outside brackets, whose branch ended with a closer.
    pub closed_else: Option<Span>,
}

impl<'a> Reader<'a> {
    pub fn is_at(&self, spellings: &[&str]) -> bool {
        is_one_of(self.cursor.peek().text, spellings)
    }

    pub fn eat(&mut self, spellings: &[&str]) -> bool {
        let is_there = self.is_at(spellings);
        if is_there {
            self.cursor.advance();
        }
        is_there
    }

    pub fn variable(&mut self, role: &str) -> Parsed<Name> {
        let token = self.cursor.peek();
        if is_keyword(token.text) {
            let hint =
                format!("`{0}` is a keyword, in any letter case; `{0}_` can be a name", token.text);
            return Err(self.cursor.expected(role).with_hint(hint));
        }
        let text = canonical_name(self.cursor.name(role, &[])?.text);
        if !self.store.contains_key(&text) {
            self.store.insert(text.clone(), token.span);
        }
        Ok(Name { text, span: token.span })
    }

    /// What follows a minus sign that starts an operand.
    fn negated(&mut self, minus: Span) -> Parsed<Expression> {
        let operand = self.nested(factor)?;
        let span = minus.to(operand.span);
        if !self.is_signed {
            return Err(Diagnostic::error(
                "a negative number needs --signed",
                span,
                "numbers are naturals here",
            )
            .with_hint("pass --signed to compute with integers; without it, `a - b` stops at 0"));
        }
        refuse_test(&operand)?;
        Ok(match operand.form {
            Form::Number(number) => Expression { form: Form::Number(-number), span },
            _ => Expression::binary(
                Expression { form: Form::Number(IBig::ZERO), span },
                Binary::Subtract,
                operand,
            ),
        })
    }
}

impl<'a> Operators<'a> for Reader<'a> {
    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }

    fn peek_operator(&self) -> Option<Binary> {
        spellings::operator(self.cursor.peek().text)
    }

    fn eat_negation(&mut self) -> bool {
        self.eat(NEGATIONS)
    }

    fn operand(&mut self) -> Parsed<Expression> {
        let (token, next) = (self.cursor.peek(), self.cursor.peek_at(1));
        let form = if self.eat(&["-"]) {
            return self.negated(token.span);
        } else if let Some(number) = self.cursor.number() {
            Form::Number(number)
        } else if self.eat(&["true", "false"]) {
            Form::Truth(is_one_of(token.text, &["true"]))
        } else if is_one_of(token.text, &["read", "input"]) && next.text == "(" {
            return Err(no_reading(token));
        } else if token.kind == TokenKind::Word
            && next.text == "("
            && token.span.after() == next.span.before()
        {
            return Err(Diagnostic::error(
                "functions are not part of this language",
                token.span,
                "this is called",
            )
            .with_hint(NO_FUNCTIONS));
        } else {
            Form::Name(self.variable("an expression")?.text)
        };
        Ok(Expression { form, span: token.span })
    }
}

pub(super) fn no_reading(token: Token<'_>) -> Diagnostic {
    Diagnostic::error(
        format!("`{}` is not part of this language", token.text),
        token.span,
        "a program reads no input as it runs",
    )
    .with_hint("remove it, and give the inputs on the command line: `loopc run FILE x=5`")
}
