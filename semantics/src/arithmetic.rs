//! Arithmetic for the reference interpreters. It is written apart from the compiler's, straight
//! from the definitions, because it is what the compiler's is tested against.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use loopc_systemt::{Binary, Domain, Limit, MAX_NUMBER_BITS};

pub fn apply(operator: Binary, domain: Domain, left: &IBig, right: &IBig) -> Result<IBig, Limit> {
    let truth = |holds: bool| IBig::from(u8::from(holds));
    let result = match operator {
        Binary::Add => left + right,
        Binary::Subtract => match domain {
            Domain::Natural => (left - right).max(IBig::ZERO),
            Domain::Signed => left - right,
        },
        Binary::Multiply => product(left, right)?,
        Binary::Divide => quotient(left, right),
        Binary::Remainder => left - quotient(left, right) * right,
        Binary::Power => power(left, right)?,
        Binary::Minimum => if left < right { left } else { right }.clone(),
        Binary::Maximum => if left < right { right } else { left }.clone(),
        Binary::Equal => truth(left == right),
        Binary::NotEqual => truth(left != right),
        Binary::Less => truth(left < right),
        Binary::LessOrEqual => truth(left <= right),
        Binary::Greater => truth(right < left),
        Binary::GreaterOrEqual => truth(right <= left),
        Binary::And => truth(!(left.is_zero() || right.is_zero())),
        Binary::Or => truth(!(left.is_zero() && right.is_zero())),
    };
    if result.bit_len() > MAX_NUMBER_BITS { Err(Limit::NumberSize) } else { Ok(result) }
}

fn product(left: &IBig, right: &IBig) -> Result<IBig, Limit> {
    let fewest_bits = (left.bit_len() + right.bit_len()).saturating_sub(1);
    if fewest_bits > MAX_NUMBER_BITS { Err(Limit::NumberSize) } else { Ok(left * right) }
}

fn quotient(left: &IBig, right: &IBig) -> IBig {
    if right.is_zero() {
        return IBig::ZERO;
    }
    IBig::from(left.unsigned_abs() / right.unsigned_abs()) * left.signum() * right.signum()
}

fn power(base: &IBig, exponent: &IBig) -> Result<IBig, Limit> {
    if *exponent <= IBig::ZERO {
        return Ok(IBig::ONE);
    }
    if exponent * base.unsigned_abs().bit_len().saturating_sub(1) >= IBig::from(MAX_NUMBER_BITS) {
        return Err(Limit::NumberSize);
    }
    (0..exponent.bit_len()).rev().try_fold(IBig::ONE, |so_far, bit| {
        let square = product(&so_far, &so_far)?;
        if exponent.bit(bit) { product(&square, base) } else { Ok(square) }
    })
}
