//! Patterns and types.

use super::Lambda;
use super::terms::LAMBDAS;
use crate::kind::Kind;
use crate::parser::{Mark, Parsed, Parser, Reader};

const NUMBER_TYPES: &[&str] = &["int", "nat", "N", "Nat", "ℕ"];

impl<'a> Lambda<'_, 'a> {
    /// A pattern with its annotation, if it has one.
    pub fn pattern(&mut self) -> Parsed {
        let start = self.parser.mark();
        self.bare_pattern()?;
        self.annotation(start)
    }

    pub fn variable(&mut self) -> Parsed {
        // A λ that lacks a name takes its scope with it.
        let is_parameter = LAMBDAS.contains(&self.parser.previous().text);
        let name = if is_parameter { Parser::name } else { Parser::declared_name };
        name(self.parser, "a variable's name", self.forms.keywords)
            .map(|it| self.scope.bind(it.text))
    }

    pub fn bare_pattern(&mut self) -> Parsed {
        let (start, opener) = (self.parser.mark(), self.parser.peek());
        if !(self.parser.eat("(") || self.forms.has_tuples && self.parser.eat_any(&["<", "⟨"])) {
            return self.variable();
        }
        let count = self.list(opener, Self::pattern)?;
        self.brackets(start, count)
    }

    /// Makes a node of this many items in brackets.
    pub fn brackets(&mut self, start: Mark, count: usize) -> Parsed {
        if count != 1 {
            self.require_tuples(start)?;
        }
        self.parser.wrap(start, Kind::Brackets);
        Ok(())
    }

    pub fn is_at_pattern(&self) -> bool {
        self.parser.is_at("(")
            || self.forms.has_tuples && self.parser.is_at_any(&["<", "⟨"])
            || self.is_at_name()
    }

    pub fn is_at_name(&self) -> bool {
        self.is_name(self.parser.peek())
    }

    /// Gives what began at `start` a type, if one follows.
    pub fn annotation(&mut self, start: Mark) -> Parsed {
        if self.parser.eat(":") {
            self.written_type()?;
            self.parser.wrap(start, Kind::Annotated);
        }
        Ok(())
    }

    pub fn written_type(&mut self) -> Parsed {
        self.joined(&["->", "→"], Kind::FunctionType, |this| {
            this.joined(&["*", "×"], Kind::ProductType, Self::type_atom)
        })
    }

    /// The name that a type is given.
    pub fn type_name(&mut self) -> Parsed<&'a str> {
        if self.parser.is_at_any(NUMBER_TYPES) || self.parser.is_at_any(&["unit", "cell"]) {
            return Err(self.parser.expected("a new name").with_hint("this type is built in"));
        }
        Ok(self.parser.take(Kind::Name).text)
    }

    fn joined(&mut self, signs: &[&str], kind: Kind, read: fn(&mut Self) -> Parsed) -> Parsed {
        let start = self.parser.mark();
        read(self)?;
        if self.parser.is_at_any(signs) {
            while let (sign, true) = (self.parser.mark(), self.parser.eat_any(signs)) {
                if kind == Kind::ProductType {
                    self.require_tuples(sign)?;
                }
                read(self)?;
            }
            self.parser.wrap(start, kind);
        }
        Ok(())
    }

    fn type_atom(&mut self) -> Parsed {
        let (start, token) = (self.parser.mark(), self.parser.peek());
        match token.text {
            name if self.type_names.contains(name) => _ = self.parser.take(Kind::Name),
            name if NUMBER_TYPES.contains(&name) => self.parser.leaf(Kind::NumberType),
            "unit" if self.forms.has_tuples => self.parser.leaf(Kind::UnitType),
            "cell" if self.forms.has_tuples => self.parser.leaf(Kind::CellType),
            "(" => {
                self.parser.advance();
                self.nested(Self::written_type)?;
                self.parser.close(")", token)?;
                self.parser.wrap(start, Kind::Brackets);
            }
            _ => {
                let hint = "types are built from `int` and `->`, and can be left out";
                return Err(self.parser.expected("a type").with_hint(hint));
            }
        }
        Ok(())
    }
}
