//! Reading patterns and types.

use loopc_syntax::TokenKind;

use super::reader::{Grammar, Read, Reader};
use super::tree::Pattern;
use crate::inference::TypeId;

impl<F: Grammar> Reader<'_, F> {
    /// A pattern with its annotation, if it has one.
    pub fn pattern(&mut self) -> Read<Pattern> {
        let pattern = self.bare_pattern()?;
        if let Some(written) = self.annotation()? {
            self.types.unifier.unify(pattern.value_type, written, pattern.span)?;
        }
        Ok(pattern)
    }

    pub fn variable(&mut self) -> Read<Pattern> {
        let name = self.cursor.name("a variable's name", F::KEYWORDS)?;
        Ok(self.types.variable(name.text, name.span))
    }

    pub(super) fn bare_pattern(&mut self) -> Read<Pattern> {
        let opener = self.cursor.peek();
        if !self.cursor.eat("(") {
            return self.variable();
        }
        let components = self.list(opener, ")", |reader, _| reader.pattern())?;
        let span = self.cursor.span_from(opener.span);
        if components.len() != 1 {
            self.tuple_form(span)?;
        }
        Ok(self.types.tuple_pattern(components, span))
    }

    pub(super) fn is_at_pattern(&self) -> bool {
        self.cursor.is_at("(") || self.is_at_name()
    }

    pub(super) fn is_at_name(&self) -> bool {
        self.cursor.peek().kind == TokenKind::Word && !self.cursor.is_at_any(F::KEYWORDS)
    }

    pub(super) fn annotation(&mut self) -> Read<Option<TypeId>> {
        self.cursor.eat(":").then(|| self.written_type()).transpose()
    }

    fn written_type(&mut self) -> Read<TypeId> {
        let mut arguments = Vec::new();
        loop {
            let start = self.cursor.peek().span;
            let mut factors = vec![self.type_atom()?];
            while self.cursor.eat_any(&["*", "×"]) {
                self.tuple_form(self.cursor.previous().span)?;
                factors.push(self.type_atom()?);
            }
            let product = self.types.product(&factors, self.cursor.span_from(start));
            if !self.cursor.eat_any(&["->", "→"]) {
                return Ok(arguments.into_iter().rfold(product, |result, (argument, start)| {
                    self.types.arrow(argument, result, self.cursor.span_from(start))
                }));
            }
            arguments.push((product, start));
        }
    }

    fn type_atom(&mut self) -> Read<TypeId> {
        let token = self.cursor.peek();
        let written = match token.text {
            "int" | "nat" | "N" | "Nat" | "ℕ" => self.types.int(token.span),
            "unit" if F::TUPLE.is_some() => self.types.product(&[], token.span),
            "cell" if F::TUPLE.is_some() => self.types.cell(token.span),
            "(" => {
                self.cursor.advance();
                let inner = self.nested(Self::written_type)?;
                self.cursor.close(")", token)?;
                return Ok(inner);
            }
            _ => {
                let hint = "types are built from `int` and `->`, and can be left out";
                return Err(self.cursor.expected("a type").with_hint(hint));
            }
        };
        self.cursor.advance();
        Ok(written)
    }
}
