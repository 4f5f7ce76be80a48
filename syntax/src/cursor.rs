//! A reader's place among the tokens, with the errors that every reader gives.

use dashu_int::IBig;

use crate::diagnostic::{Diagnostic, shortened};
use crate::lexer::{Dialect, Token, TokenKind, tokenize};
use crate::source::{Source, Span};

pub const MAX_NESTING: usize = 1000;

pub struct Cursor<'a> {
    tokens: Vec<Token<'a>>,
    position: usize,
    nesting: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source, dialect: &Dialect) -> Result<Self, Diagnostic> {
        Ok(Cursor { tokens: tokenize(source.text(), dialect)?, position: 0, nesting: 0 })
    }

    pub fn peek(&self) -> Token<'a> {
        self.peek_at(0)
    }

    /// Beyond the last token there is only `End`.
    pub fn peek_at(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    /// The tokens not yet taken, down to `End`.
    pub fn rest(&self) -> &[Token<'a>] {
        &self.tokens[self.position..]
    }

    /// The token last taken.
    pub fn previous(&self) -> Token<'a> {
        self.peek_back(1)
    }

    /// Before the first token there is only that token.
    pub fn peek_back(&self, distance: usize) -> Token<'a> {
        self.tokens[self.position.saturating_sub(distance)]
    }

    /// From `start` to the end of the token last taken.
    pub fn span_from(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    pub fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.position += usize::from(token.kind != TokenKind::End);
        token
    }

    pub fn is_at_end(&self) -> bool {
        self.peek().kind == TokenKind::End
    }

    /// Whether the next token is this word or symbol.
    pub fn is_at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    pub fn is_at_any(&self, texts: &[&str]) -> bool {
        texts.contains(&self.peek().text)
    }

    /// Takes the next token if it is this word or symbol.
    pub fn eat(&mut self, text: &str) -> bool {
        self.eat_any(&[text])
    }

    pub fn eat_any(&mut self, texts: &[&str]) -> bool {
        let is_there = self.is_at_any(texts);
        if is_there {
            self.advance();
        }
        is_there
    }

    /// `context` completes the message, as in "expected `=` after the constant's name".
    pub fn expect(&mut self, text: &str, context: &str) -> Result<Span, Diagnostic> {
        if self.is_at(text) {
            Ok(self.advance().span)
        } else {
            Err(self.expected(&format!("`{text}` {context}")))
        }
    }

    /// Takes the bracket that matches `opener`.
    pub fn close(&mut self, closer: &str, opener: Token<'_>) -> Result<Span, Diagnostic> {
        if self.is_at(closer) {
            return Ok(self.advance().span);
        }
        let error = if self.is_at_end() {
            Diagnostic::error(format!("this `{}` is never closed", opener.text), opener.span, "")
                .with_label(self.peek().span, "the file ends here")
        } else {
            self.expected(&format!("`{closer}`"))
                .with_label(opener.span, format!("this `{}` is still open", opener.text))
        };
        Err(error.with_hint(format!("add the missing `{closer}`")))
    }

    /// Takes a word that is not reserved. `role` says what it is for, as in "a parameter's name".
    pub fn name(&mut self, role: &str, reserved: &[&str]) -> Result<Token<'a>, Diagnostic> {
        let token = self.peek();
        match token.kind {
            TokenKind::Word if reserved.contains(&token.text) => {
                let hint =
                    format!("`{0}` is a keyword; `{0}_` or `{0}'` can be a name", token.text);
                Err(self.expected(role).with_hint(hint))
            }
            TokenKind::Word => Ok(self.advance()),
            _ => Err(self.expected(role)),
        }
    }

    /// Takes the next token if it is a numeral.
    pub fn number(&mut self) -> Option<IBig> {
        (self.peek().kind == TokenKind::Number).then(|| self.advance().text.parse().ok()).flatten()
    }

    /// The error for finding the next token in place of `what`.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let token = self.peek();
        let found = match token.kind {
            TokenKind::End => "the end of the file".to_owned(),
            _ => format!("`{}`", shortened(token.text, 40)),
        };
        Diagnostic::error(format!("expected {what}, found {found}"), token.span, "")
    }

    /// Goes one level into a block, bracket or binder. Each success needs a [`Cursor::leave`].
    pub fn enter(&mut self) -> Result<(), Diagnostic> {
        if self.nesting == MAX_NESTING {
            let title = "the program is nested deeper than the limit of 1,000 levels";
            return Err(Diagnostic::error(title, self.peek().span, "this is one level too deep")
                .with_hint(
                    "give the inner parts names of their own; a sequence may be of any length",
                ));
        }
        self.nesting += 1;
        Ok(())
    }

    pub fn leave(&mut self) {
        self.nesting -= 1;
    }
}
