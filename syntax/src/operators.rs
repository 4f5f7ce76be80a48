//! Infix operators: their spellings in all languages, and chains of them by precedence.

use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::lexer::Token;
use crate::node::{Node, Parts};
use crate::parser::{Mark, Parsed, Reader};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Power,
    Operand,
}

impl Operator {
    /// No spelling means two things. Each grammar says which ones it has.
    pub fn of(text: &str) -> Option<Operator> {
        let is = |word: &str| word.eq_ignore_ascii_case(text);
        Some(match text {
            "||" | "|" | "∨" | "\\/" => Operator::Or,
            "&&" | "&" | "∧" | "/\\" => Operator::And,
            "=" | "==" => Operator::Equal,
            "!=" | "<>" | "≠" | "=/=" | "/=" | "#" => Operator::NotEqual,
            "<" => Operator::Less,
            "<=" | "≤" => Operator::LessOrEqual,
            ">" => Operator::Greater,
            ">=" | "≥" => Operator::GreaterOrEqual,
            "+" => Operator::Add,
            "-" | "−" | ".-" | "-·" | "∸" => Operator::Subtract,
            "*" | "×" | "·" | "⋅" | "∗" => Operator::Multiply,
            "/" | "//" => Operator::Divide,
            "%" => Operator::Remainder,
            "^" | "**" => Operator::Power,
            _ if is("or") => Operator::Or,
            _ if is("and") => Operator::And,
            _ if is("div") => Operator::Divide,
            _ if is("mod") => Operator::Remainder,
            _ => return None,
        })
    }

    pub fn level(self) -> Level {
        match self {
            Operator::Or => Level::Or,
            Operator::And => Level::And,
            Operator::Add | Operator::Subtract => Level::Sum,
            Operator::Multiply | Operator::Divide | Operator::Remainder => Level::Product,
            Operator::Power => Level::Power,
            _ => Level::Comparison,
        }
    }
}

impl Level {
    fn tighter(self) -> Level {
        match self {
            Level::Or => Level::And,
            Level::And => Level::Not,
            Level::Not => Level::Comparison,
            Level::Comparison => Level::Sum,
            Level::Sum => Level::Product,
            Level::Product => Level::Power,
            Level::Power | Level::Operand => Level::Operand,
        }
    }
}

/// A grammar says which operators it has and what its operands are, and gets the rest.
pub(crate) trait Operators<'a>: Reader<'a> {
    /// Whether the language has this spelling of an operator.
    fn has_operator(&self, text: &str) -> bool;

    /// What stands between operators of the level below `loosest`.
    fn operand(&mut self, loosest: Level) -> Parsed;

    /// The error for a second comparison or power in a row.
    fn chained(second: Token<'_>, whole: Span) -> Diagnostic;

    /// An operand, and the operators after it that bind at least as tightly as `loosest`.
    fn expression_from(&mut self, loosest: Level) -> Parsed {
        let start = self.parser().mark();
        self.operand(loosest)?;
        self.operations(start, loosest)
    }

    /// The same, once the first operand has been read from `start`.
    fn operations(&mut self, start: Mark, loosest: Level) -> Parsed {
        while let Some(level) = self.next_level().filter(|&level| level >= loosest) {
            let (mut count, mut second) = (0, None);
            while self.next_level() == Some(level) {
                let symbol = self.parser().take(Kind::Operator);
                count += 1;
                second = second.or((count == 2).then_some(symbol));
                self.expression_from(level.tighter())?;
            }
            let parser = self.parser();
            parser.wrap(start, Kind::Chain);
            if let (Some(second), Level::Comparison | Level::Power) = (second, level) {
                parser.object(Self::chained(second, parser.span_from(start)));
            }
        }
        Ok(())
    }

    fn next_level(&mut self) -> Option<Level> {
        let text = self.parser().peek().text;
        Operator::of(text).filter(|_| self.has_operator(text)).map(Operator::level)
    }
}

/// Operators of one level, which group to the left. It yields each with the operand after it.
pub struct Chain<'a> {
    pub first: Node<'a>,
    rest: Parts<'a>,
}

impl<'a> Chain<'a> {
    pub(crate) fn of(node: Node<'a>) -> Option<Self> {
        let mut rest = node.parts();
        Some(Chain { first: rest.next()?, rest })
    }
}

impl<'a> Iterator for Chain<'a> {
    type Item = (Operator, Node<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        let sign = self.rest.next()?.text();
        // Between two operands, `not` is "not equal".
        Operator::of(sign)
            .or(sign.eq_ignore_ascii_case("not").then_some(Operator::NotEqual))
            .zip(self.rest.next())
    }
}
