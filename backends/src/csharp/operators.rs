//! C#'s operators, and the parentheses that they need.

use dashu_int::IBig;
use loopc_systemt::Binary;

use super::syntax::continuation;
use crate::printing::layout::{Doc, text};

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Conditional,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Primary,
}

pub struct Printed(pub Level, pub Doc);

impl Printed {
    pub fn at(self, least: Level) -> Doc {
        if self.0 < least { text("(").append(self.1.nest(1)).append(")") } else { self.1 }
    }

    pub fn infix(level: Level, left: Doc, symbol: &'static str, right: Doc) -> Printed {
        let operator = continuation(4).append(symbol).append(" ");
        Printed(level, left.append(operator).append(right))
    }
}

/// The symbol of a comparison, and that of its opposite.
pub fn comparison(operator: Binary) -> [&'static str; 2] {
    match operator {
        Binary::Equal => ["==", "!="],
        Binary::NotEqual => ["!=", "=="],
        Binary::Less => ["<", ">="],
        Binary::LessOrEqual => ["<=", ">"],
        Binary::Greater => [">", "<="],
        _ => [">=", "<"],
    }
}

/// Whether `/` and `%` cannot fail on it.
pub fn is_safe_divisor(divisor: &IBig) -> bool {
    i64::try_from(divisor).is_ok_and(|small| small > 0)
}
