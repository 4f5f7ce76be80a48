//! The operators of the core and what they compute. Reference interpreters have their own.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::limit::{Limit, MAX_NUMBER_BITS};

/// What `int` means throughout one program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    /// Subtraction and `pred` stop at 0.
    Natural,
    /// Subtraction and `pred` go below 0. A negative loop count means no rounds.
    Signed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    /// The constructor `S`: like `succ`, but applying it to a numeral takes no step.
    NextNumeral,
    Successor,
    Predecessor,
    /// 1 for 0, else 0.
    Not,
}

/// Total, and strict in both operands. Tests give 1 or 0, and any number but 0 is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    /// Rounds towards 0, and `x / 0` is 0.
    Divide,
    /// Has the sign of the dividend, and `x % 0` is `x`.
    Remainder,
    /// 1 for any exponent that is not positive.
    Power,
    Minimum,
    Maximum,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
}

impl Unary {
    /// The same function as `operand OPERATOR constant`.
    pub fn as_binary(self) -> (Binary, IBig) {
        match self {
            Unary::NextNumeral | Unary::Successor => (Binary::Add, IBig::ONE),
            Unary::Predecessor => (Binary::Subtract, IBig::ONE),
            Unary::Not => (Binary::Equal, IBig::ZERO),
        }
    }
}

impl Binary {
    /// Whether the result is always 0 or 1.
    pub fn is_test(self) -> bool {
        self >= Binary::Equal
    }

    /// A product or power that must pass the size limit is refused before it is computed.
    pub fn apply(self, domain: Domain, left: &IBig, right: &IBig) -> Result<IBig, Limit> {
        let result = match self {
            Binary::Add => left + right,
            Binary::Subtract if domain == Domain::Natural && left < right => IBig::ZERO,
            Binary::Subtract => left - right,
            Binary::Multiply if left.bit_len() + right.bit_len() > MAX_NUMBER_BITS + 1 => {
                return Err(Limit::NumberSize);
            }
            Binary::Multiply => left * right,
            Binary::Divide if right.is_zero() => IBig::ZERO,
            Binary::Divide => left / right,
            Binary::Remainder if right.is_zero() => left.clone(),
            Binary::Remainder => left % right,
            Binary::Power => power(left, right)?,
            Binary::Minimum => left.min(right).clone(),
            Binary::Maximum => left.max(right).clone(),
            Binary::Equal => (left == right).into(),
            Binary::NotEqual => (left != right).into(),
            Binary::Less => (left < right).into(),
            Binary::LessOrEqual => (left <= right).into(),
            Binary::Greater => (left > right).into(),
            Binary::GreaterOrEqual => (left >= right).into(),
            Binary::And => (!left.is_zero() && !right.is_zero()).into(),
            Binary::Or => (!left.is_zero() || !right.is_zero()).into(),
        };
        if result.bit_len() > MAX_NUMBER_BITS {
            return Err(Limit::NumberSize);
        }
        Ok(result)
    }
}

fn power(base: &IBig, exponent: &IBig) -> Result<IBig, Limit> {
    if *exponent <= IBig::ZERO {
        return Ok(IBig::ONE);
    }
    let magnitude = base.unsigned_abs();
    if magnitude.bit_len() <= 1 {
        return Ok(if exponent.bit(0) { base.clone() } else { magnitude.into() });
    }
    let exponent = usize::try_from(exponent).map_err(|_| Limit::NumberSize)?;
    let dropped_bits = magnitude.bit_len().saturating_sub(52);
    let logarithm = (magnitude >> dropped_bits).to_f64().value().log2() + dropped_bits as f64;
    if logarithm * exponent as f64 >= MAX_NUMBER_BITS as f64 {
        return Err(Limit::NumberSize);
    }
    Ok(base.pow(exponent))
}
