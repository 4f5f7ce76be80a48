//! Exact numbers: the operators.

use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::checked::{divide, power, remainder};
use super::domain::{Primitive, subtract};
use super::exact::{Form, IntoNumber, Number};
use crate::library::stop;

//: calculate needs operand stop dashu_int::ops::BitTest
const MAX_BITS: usize = 1 << 30;

#[cold]
fn too_large() -> ! {
    stop("a number exceeds the size limit of 2^30 bits")
}

impl Number {
    /// Uses `small` if the operands and the result all fit a word, and `big` if not.
    #[inline(always)]
    fn calculate(
        self,
        right: Number,
        small: impl FnOnce(Primitive, Primitive) -> Option<Primitive>,
        big: fn(IBig, &IBig) -> IBig,
    ) -> Number {
        let result = match (&self.0, &right.0) {
            (&Form::Small(left), &Form::Small(right)) => small(left, right),
            _ => None,
        };
        match result {
            Some(result) => Number::new(result),
            None => self.calculate_big(right, big),
        }
    }

    #[cold]
    fn calculate_big(self, right: Number, big: fn(IBig, &IBig) -> IBig) -> Number {
        let left = match self.0 {
            Form::Small(left) => left.into(),
            Form::Big(left) => Arc::unwrap_or_clone(left),
        };
        let result = match right.0 {
            Form::Small(right) => big(left, &right.into()),
            Form::Big(right) => big(left, &right),
        };
        if result.bit_len() > MAX_BITS {
            too_large();
        }
        Number::from_big(result)
    }
}

//: exact add
fn add_big(left: IBig, right: &IBig) -> IBig {
    left + right
}

//: exact subtract
fn subtract_big(left: IBig, right: &IBig) -> IBig {
    let stops_at_zero = Primitive::MIN == 0;
    if stops_at_zero && left < *right { IBig::ZERO } else { left - right }
}

//: exact multiply
fn multiply_big(left: IBig, right: &IBig) -> IBig {
    if left.bit_len() + right.bit_len() > MAX_BITS + 1 {
        too_large();
    }
    left * right
}

//: exact divide
fn divide_big(left: IBig, right: &IBig) -> IBig {
    if right.is_zero() { IBig::ZERO } else { left / right }
}

//: exact remainder
fn remainder_big(left: IBig, right: &IBig) -> IBig {
    if right.is_zero() { left } else { left % right }
}

//: exact power needs calculate
fn power_big(base: IBig, exponent: &IBig) -> IBig {
    let magnitude = dashu_int::ops::UnsignedAbs::unsigned_abs(&base);
    if *exponent <= IBig::ZERO {
        return IBig::ONE;
    } else if magnitude.bit_len() <= 1 {
        return if exponent.bit(0) { base } else { magnitude.into() };
    }
    let exponent = usize::try_from(exponent).unwrap_or_else(|_| too_large());
    let low_bits = magnitude.bit_len().saturating_sub(52);
    let bits_per_factor = (magnitude >> low_bits).to_f64().value().log2() + low_bits as f64;
    if bits_per_factor * exponent as f64 >= MAX_BITS as f64 {
        too_large();
    }
    base.pow(exponent)
}

impl Number {
    /// 1 for any exponent that is not positive.
    #[inline]
    pub fn pow(&self, exponent: impl IntoNumber) -> Number {
        self.clone().calculate(exponent.into_number(), power, power_big)
    }
}

//: exact loop needs add
impl Number {
    /// 1, 2, …, `last`.
    #[inline]
    pub fn one_to(last: impl IntoNumber) -> Rounds {
        Rounds { index: Number::new(0), last: last.into_number() }
    }
}

/// The indices of a loop. It borrows nothing, so the loop's body may change the bound's variable.
pub struct Rounds {
    index: Number,
    last: Number,
}

impl Iterator for Rounds {
    type Item = Number;

    #[inline]
    fn next(&mut self) -> Option<Number> {
        self.index += 1;
        (self.index <= self.last).then(|| self.index.clone())
    }
}

//: exact operator needs calculate
macro_rules! exact_operator {
    ($Operator:ident::$method:ident, $Assign:ident::$assign:ident, $small:path, $big:path) => {
        exact_operator!($Operator::$method, $small, $big, Number, Right, <Right: IntoNumber>);
        exact_operator!($Operator::$method, $small, $big, &Number, Right, <Right: IntoNumber>);
        exact_operator!($Operator::$method, $small, $big, Primitive, Number,);
        exact_operator!($Operator::$method, $small, $big, Primitive, &Number,);

        impl<Right: IntoNumber> std::ops::$Assign<Right> for Number {
            #[inline(always)]
            fn $assign(&mut self, right: Right) {
                *self = std::ops::$Operator::$method(std::mem::take(self), right);
            }
        }
    };
    ($Operator:ident::$method:ident, $small:path, $big:path, $Left:ty, $Right:ty, $($generics:tt)*) => {
        impl $($generics)* std::ops::$Operator<$Right> for $Left {
            type Output = Number;

            #[inline(always)]
            fn $method(self, right: $Right) -> Number {
                self.into_number().calculate(right.into_number(), $small, $big)
            }
        }
    };
}

//: exact add needs operator
exact_operator!(Add::add, AddAssign::add_assign, Primitive::checked_add, add_big);
//: exact subtract needs operator
exact_operator!(Sub::sub, SubAssign::sub_assign, subtract, subtract_big);
//: exact multiply needs operator
exact_operator!(Mul::mul, MulAssign::mul_assign, Primitive::checked_mul, multiply_big);
//: exact divide needs operator
exact_operator!(Div::div, DivAssign::div_assign, divide, divide_big);
//: exact remainder needs operator
exact_operator!(Rem::rem, RemAssign::rem_assign, remainder, remainder_big);
