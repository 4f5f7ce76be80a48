//! Numbers as truth values.

use loopc_systemt::Binary;

use super::arithmetic::Precedence;
use super::printer::Printer;
use super::syntax::{infix, parenthesised};
use crate::prepare::Expression;
use crate::printing::layout::Doc;

impl Printer<'_> {
    /// The Rust condition that holds when the truth of the value is `wanted`.
    pub fn condition(&mut self, value: &Expression, wanted: bool) -> Doc {
        self.junction(value, wanted).0
    }

    /// The same, fit to stand beside `&&`.
    pub fn conjunct(&mut self, value: &Expression, wanted: bool) -> Doc {
        match self.junction(value, wanted) {
            (condition, Some(Binary::Or)) => parenthesised(condition),
            (condition, _) => condition,
        }
    }

    /// Also tells which of `&&` and `||` is outermost. A negation goes inwards.
    fn junction(&mut self, value: &Expression, wanted: bool) -> (Doc, Option<Binary>) {
        let zero = Expression::Number(0.into());
        let (operator, left, right) = match value {
            Expression::Binary(operator, left, right) if operator.is_test() => {
                (*operator, &**left, &**right)
            }
            _ => (Binary::NotEqual, value, &zero),
        };
        let compares_truth = matches!(left, Expression::Binary(inner, ..) if inner.is_test())
            && matches!(right, Expression::Number(number) if number.is_zero());
        match if wanted { operator } else { opposite(operator) } {
            Binary::Equal if compares_truth => self.junction(left, false),
            Binary::NotEqual if compares_truth => self.junction(left, true),
            Binary::And => {
                let (left, right) = (self.conjunct(left, wanted), self.conjunct(right, wanted));
                (infix(left, "&&", right), Some(Binary::And))
            }
            Binary::Or => {
                let (left, right) = (self.condition(left, wanted), self.condition(right, wanted));
                (infix(left, "||", right), Some(Binary::Or))
            }
            operator => (self.comparison(operator, left, right), None),
        }
    }

    fn comparison(&mut self, operator: Binary, left: &Expression, right: &Expression) -> Doc {
        if matches!(left, Expression::Number(_)) && !matches!(right, Expression::Number(_)) {
            return self.comparison(mirrored(operator), right, left);
        }
        let symbol = match operator {
            Binary::Equal => "==",
            Binary::NotEqual => "!=",
            Binary::Less => "<",
            Binary::LessOrEqual => "<=",
            Binary::Greater => ">",
            _ => ">=",
        };
        let left = self.place(left, Precedence::Sum);
        let literal = self.as_primitive(right);
        match literal {
            Some(_) => self.require("PartialOrd<Primitive>", "compare"),
            None => self.require("Ord", "order"),
        }
        let right = literal.unwrap_or_else(|| self.place(right, Precedence::Sum));
        infix(left, symbol, right)
    }
}

/// For `And` and `Or`, the operands must be negated too.
fn opposite(test: Binary) -> Binary {
    match test {
        Binary::Equal => Binary::NotEqual,
        Binary::NotEqual => Binary::Equal,
        Binary::Less => Binary::GreaterOrEqual,
        Binary::LessOrEqual => Binary::Greater,
        Binary::Greater => Binary::LessOrEqual,
        Binary::GreaterOrEqual => Binary::Less,
        Binary::And => Binary::Or,
        _ => Binary::And,
    }
}

/// The same comparison with its operands exchanged.
fn mirrored(comparison: Binary) -> Binary {
    match comparison {
        Binary::Less => Binary::Greater,
        Binary::LessOrEqual => Binary::GreaterOrEqual,
        Binary::Greater => Binary::Less,
        Binary::GreaterOrEqual => Binary::LessOrEqual,
        symmetric => symmetric,
    }
}
