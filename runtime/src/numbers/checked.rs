//! The operators on primitives, which give `None` if the result does not fit.

use super::domain::Primitive;

//: Word multiply
/// With the product apart from its check, a small constant factor needs no multiplier.
#[inline]
pub fn multiply(left: Primitive, right: Primitive) -> Option<Primitive> {
    let product = left.wrapping_mul(right);
    left.checked_mul(right).map(|_| product)
}

//: divide
/// `x / 0` is 0.
#[inline]
pub fn divide(left: Primitive, right: Primitive) -> Option<Primitive> {
    if right == 0 { Some(0) } else { left.checked_div(right) }
}

//: remainder
/// `x % 0` is `x`.
#[inline]
pub fn remainder(left: Primitive, right: Primitive) -> Option<Primitive> {
    Some(if right == 0 { left } else { left.wrapping_rem(right) })
}

//: pow needs power
//: power
/// 1 for any exponent that is not positive.
#[inline]
pub fn power(base: Primitive, exponent: Primitive) -> Option<Primitive> {
    // Past 64, only an exponent's parity can matter to a result that fits.
    let exponent = if exponent > 64 { 64 + exponent % 2 } else { exponent };
    base.checked_pow(u32::try_from(exponent).unwrap_or(0))
}
