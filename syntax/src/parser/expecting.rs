//! Taking the token that should come next, and the errors for finding another.

use super::{Parsed, Parser};
use crate::diagnostic::{Diagnostic, shortened};
use crate::kind::Kind;
use crate::lexer::Token;

impl<'a> Parser<'a> {
    /// Takes the next token if it is this word or symbol.
    pub fn eat(&mut self, text: &str) -> bool {
        self.eat_any(&[text])
    }

    pub fn eat_any(&mut self, texts: &[&str]) -> bool {
        self.is_at_any(texts).then(|| self.advance()).is_some()
    }

    /// Takes the next token if it is a numeral.
    pub fn eat_number(&mut self) -> bool {
        (self.peek().kind == Kind::Number).then(|| self.take(Kind::Number)).is_some()
    }

    /// `context` completes the message, as in "expected `=` after the constant's name".
    pub fn expect(&mut self, text: &str, context: &str) -> Parsed {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}` {context}"))) }
    }

    /// Takes the bracket that matches `opener`.
    pub fn close(&mut self, closer: &str, opener: Token<'_>) -> Parsed {
        if self.eat(closer) {
            return Ok(());
        }
        if self.is_at_end() {
            return Err(self.never_closed(closer, opener, "the file ends here"));
        }
        Err(self
            .expected(&format!("`{closer}`"))
            .with_label(opener.span, format!("this `{}` is still open", opener.text))
            .with_hint(format!("add the missing `{closer}`")))
    }

    /// `reason` says why the closer had to come before the next token.
    pub fn never_closed(&self, closer: &str, opener: Token<'_>, reason: &str) -> Diagnostic {
        Diagnostic::error(format!("this `{}` is never closed", opener.text), opener.span, "")
            .with_label(self.peek().span, reason)
            .with_hint(format!("add the missing `{closer}`"))
    }

    /// Takes a word that is not reserved. `role` says what it is for, as in "a parameter's name".
    pub fn name(&mut self, role: &str, reserved: &[&str]) -> Parsed<Token<'a>> {
        let token = self.peek();
        match token.kind {
            Kind::Name if reserved.contains(&token.text) => {
                let hint =
                    format!("`{0}` is a keyword; `{0}_` or `{0}'` can be a name", token.text);
                Err(self.expected(role).with_hint(hint))
            }
            Kind::Name => Ok(self.take(Kind::Name)),
            _ => Err(self.expected(role)),
        }
    }

    /// The same, for a name that is declared here and may be used after an error in its place.
    pub fn declared_name(&mut self, role: &str, reserved: &[&str]) -> Parsed<Token<'a>> {
        self.name(role, reserved).inspect_err(|_| self.faults.has_lost_name = true)
    }

    /// The error for finding the next token in place of `what`.
    pub fn expected(&self, what: &str) -> Diagnostic {
        self.peek().in_place_of(what)
    }
}

impl Token<'_> {
    pub fn in_place_of(self, what: &str) -> Diagnostic {
        let found = match self.kind {
            Kind::End => "the end of the file".to_owned(),
            _ => format!("`{}`", shortened(self.text, 40)),
        };
        Diagnostic::error(format!("expected {what}, found {found}"), self.span, "")
    }
}
