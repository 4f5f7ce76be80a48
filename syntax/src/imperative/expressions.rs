//! Expressions and conditions, for both grammars. From the loosest: `or`, `and`, `not`,
//! comparisons, sums, products.

use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::lexer::Token;
use crate::operators::{Level, Operators};
use crate::parser::{Parsed, Parser, Reader};
use crate::source::Span;

/// A grammar says how it spells operators and what its atoms are, and gets the rest.
pub(super) trait Expressions<'a>: Reader<'a> {
    /// Whether the next token, which spells an operator in some language, is one here.
    fn is_operator(&self, text: &str) -> bool;

    fn is_negation(&self, text: &str) -> bool;

    /// Anything that binds tighter than a product, brackets aside.
    fn atom(&mut self) -> Parsed;

    fn expression(&mut self) -> Parsed {
        Infix(self).expression_from(Level::Or)
    }

    fn factor(&mut self) -> Parsed {
        if !self.parser().is_at("(") {
            return self.atom();
        }
        self.nested(|this| {
            let (start, opener) = (this.parser().mark(), this.parser().advance());
            this.expression()?;
            this.parser().close(")", opener)?;
            this.parser().wrap(start, Kind::Brackets);
            Ok(())
        })
    }
}

struct Infix<'r, R>(&'r mut R);

impl<'a, R: Reader<'a>> Reader<'a> for Infix<'_, R> {
    fn parser(&mut self) -> &mut Parser<'a> {
        self.0.parser()
    }
}

impl<'a, R: Expressions<'a>> Operators<'a> for Infix<'_, R> {
    fn has_operator(&self, text: &str) -> bool {
        self.0.is_operator(text)
    }

    fn operand(&mut self, loosest: Level) -> Parsed {
        let text = self.parser().peek().text;
        if loosest > Level::Not || !self.0.is_negation(text) {
            return self.0.factor();
        }
        let start = self.parser().mark();
        self.parser().advance();
        self.nested(|this| this.expression_from(Level::Not))?;
        self.parser().wrap(start, Kind::Negation);
        Ok(())
    }

    fn chained(second: Token<'_>, whole: Span) -> Diagnostic {
        if matches!(second.text, "^" | "**") {
            return Diagnostic::error("powers do not chain", whole, "this could group in two ways")
                .with_hint("write `a ^ (b ^ c)` or `(a ^ b) ^ c`");
        }
        Diagnostic::error("comparisons do not chain", whole, "more than two sides")
            .with_hint("join two comparisons, as in `a < b and b < c`")
    }
}
