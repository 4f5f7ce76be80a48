//! Numerals, operators and tests, on Zarith's numbers or on `int`.

use dashu_int::IBig;
use loopc_systemt::Binary;

use super::tree::Expression;
use crate::request::Integers;

const INT_RANGE: std::ops::Range<i64> = -(1 << 62)..1 << 62;

#[derive(Clone, Copy)]
pub struct Numbers(pub Integers);

impl Numbers {
    pub fn numeral(self, number: &IBig) -> Expression {
        match (int_literal(number), self.0) {
            (Some(literal), _) => self.of_int(literal),
            (None, Integers::Word) => Expression::Runtime("overflow").apply([]),
            (None, Integers::Big) => {
                let digits = Expression::Atom(format!("\"{number}\""));
                Expression::Atom("Z.of_string".into()).apply([digits])
            }
        }
    }

    pub fn of_int(self, int: Expression) -> Expression {
        match self.0 {
            Integers::Big => Expression::Prefix("~$", Box::new(int)),
            Integers::Word => int,
        }
    }

    /// The bound of a `for` loop, which is an `int`.
    pub fn rounds(self, count: Expression) -> Expression {
        match count {
            Expression::Prefix("~$", int) => *int,
            count if self.0 == Integers::Word => count,
            count => Expression::Runtime("rounds").apply([count]),
        }
    }

    pub fn binary(self, operator: Binary, left: Expression, right: Expression) -> Expression {
        let symbol = match operator {
            Binary::Minimum => return Expression::Runtime("min").apply([left, right]),
            Binary::Maximum => return Expression::Runtime("max").apply([left, right]),
            Binary::And => return of_bool(self.holds(left).infix("&&", self.holds(right))),
            Binary::Or => return of_bool(self.holds(left).infix("||", self.holds(right))),
            Binary::Add => "+",
            Binary::Subtract => "-",
            Binary::Multiply => "*",
            Binary::Divide => "/",
            Binary::Remainder => "mod",
            Binary::Power => "**",
            Binary::Equal => "=",
            Binary::NotEqual => "<>",
            Binary::Less => "<",
            Binary::LessOrEqual => "<=",
            Binary::Greater => ">",
            Binary::GreaterOrEqual => ">=",
        };
        let result = left.infix(symbol, right);
        if operator.is_test() { of_bool(result) } else { result }
    }

    /// The `bool` that tells whether a number is not 0.
    pub fn holds(self, number: Expression) -> Expression {
        match number {
            Expression::Apply(function, mut arguments)
                if matches!(*function, Expression::Runtime("of_bool")) =>
            {
                arguments.swap_remove(0)
            }
            Expression::Block(items, result) => Expression::block(items, self.holds(*result)),
            number => number.infix("<>", self.numeral(&IBig::ZERO)),
        }
    }
}

/// The opposite of a `bool`.
pub fn negation(mut condition: Expression) -> Expression {
    const OPPOSITES: [[&str; 2]; 3] = [["=", "<>"], ["<", ">="], [">", "<="]];
    if let Expression::Infix(symbol, ..) = &mut condition
        && let Some(pair) = OPPOSITES.iter().find(|pair| pair.contains(symbol))
    {
        *symbol = pair[usize::from(*symbol == pair[0])];
        return condition;
    }
    Expression::Standard("not").apply([condition])
}

fn of_bool(condition: Expression) -> Expression {
    Expression::Runtime("of_bool").apply([condition])
}

fn int_literal(number: &IBig) -> Option<Expression> {
    let int = i64::try_from(number).ok().filter(|int| INT_RANGE.contains(int))?;
    Some(Expression::Atom(if int < 0 { format!("({int})") } else { int.to_string() }))
}
