//! Exact numbers: the operators.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Rem, RemAssign, Sub, SubAssign};
use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::checked::{divide, power, remainder};
use super::domain::{Primitive, subtract};
use super::exact::{Exact, Form, IntoExact};
use crate::library::stop;

//: size_limit needs stop dashu_int::ops::BitTest
const MAX_BITS: usize = 1 << 30;

#[cold]
fn too_large() -> ! {
    stop("a number exceeds the size limit of 2^30 bits")
}

//: calculate
type OnWords = fn(Primitive, Primitive) -> Option<Primitive>;

impl Exact {
    /// Uses `small` if the operands and the result all fit a word, and `big` if not.
    #[inline(always)]
    fn calculate(self, right: Exact, small: OnWords, big: fn(IBig, &IBig) -> IBig) -> Exact {
        let result = match (&self.0, &right.0) {
            (&Form::Small(left), &Form::Small(right)) => small(left, right),
            _ => None,
        };
        let Some(result) = result else { return self.calculate_big(right, big) };
        Exact::new(result)
    }

    #[cold]
    fn calculate_big(self, right: Exact, big: fn(IBig, &IBig) -> IBig) -> Exact {
        let left = match self.0 {
            Form::Small(left) => left.into(),
            Form::Big(left) => Arc::unwrap_or_clone(left),
        };
        let result = match right.0 {
            Form::Small(right) => big(left, &right.into()),
            Form::Big(right) => big(left, &right),
        };
        //: calculate size_limit
        if result.bit_len() > MAX_BITS {
            too_large();
        }
        //: calculate
        Exact::from_big(result)
    }
}

//: exact subtract
fn subtract_big(left: IBig, right: &IBig) -> IBig {
    let stops_at_zero = Primitive::MIN == 0;
    if stops_at_zero && left < *right { IBig::ZERO } else { left - right }
}

//: exact multiply needs size_limit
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

//: exact power needs calculate size_limit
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

impl Exact {
    /// 1 for any exponent that is not positive.
    #[inline]
    pub fn pow(&self, exponent: impl IntoExact) -> Exact {
        self.clone().calculate(exponent.into_number(), power, power_big)
    }
}

//: exact concrete loop needs add assign primitive order
impl Exact {
    /// 1, 2, …, `last`.
    #[inline]
    pub fn one_to(last: impl IntoExact) -> Rounds {
        Rounds { index: Exact::new(0), last: last.into_number() }
    }
}

/// The indices of a loop. It borrows nothing, so the loop's body may change the bound's variable.
pub struct Rounds {
    index: Exact,
    last: Exact,
}

impl Iterator for Rounds {
    type Item = Exact;

    #[inline]
    fn next(&mut self) -> Option<Exact> {
        self.index += 1;
        (self.index <= self.last).then(|| self.index.clone())
    }
}

//: exact operator needs calculate
macro_rules! exact_operator {
    ($Operator:ident::$method:ident, $Assign:ident::$assign:ident, $small:path, $big:expr) => {
        impl<Right: IntoExact> $Operator<Right> for Exact {
            type Output = Exact;

            #[inline(always)]
            fn $method(self, right: Right) -> Exact {
                self.calculate(right.into_number(), $small, $big)
            }
        }
        //: exact operator assign

        impl<Right: IntoExact> $Assign<Right> for Exact {
            #[inline(always)]
            fn $assign(&mut self, right: Right) {
                *self = std::mem::take(self).$method(right);
            }
        }
        //: exact operator left_reference

        impl<Right: IntoExact> $Operator<Right> for &Exact {
            type Output = Exact;

            #[inline(always)]
            fn $method(self, right: Right) -> Exact {
                self.clone().$method(right)
            }
        }
        //: exact operator left_primitive

        impl $Operator<Exact> for Primitive {
            type Output = Exact;

            #[inline(always)]
            fn $method(self, right: Exact) -> Exact {
                Exact::new(self).$method(right)
            }
        }

        impl $Operator<&Exact> for Primitive {
            type Output = Exact;

            #[inline(always)]
            fn $method(self, right: &Exact) -> Exact {
                Exact::new(self).$method(right.clone())
            }
        }
        //: exact operator
    };
}

//: exact add needs operator
exact_operator!(Add::add, AddAssign::add_assign, Primitive::checked_add, |a, b| a + b);
//: exact subtract needs operator
exact_operator!(Sub::sub, SubAssign::sub_assign, subtract, subtract_big);
//: exact multiply needs operator
exact_operator!(Mul::mul, MulAssign::mul_assign, Primitive::checked_mul, multiply_big);
//: exact divide needs operator
exact_operator!(Div::div, DivAssign::div_assign, divide, divide_big);
//: exact remainder needs operator
exact_operator!(Rem::rem, RemAssign::rem_assign, remainder, remainder_big);
