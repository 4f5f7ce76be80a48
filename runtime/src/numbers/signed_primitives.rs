//! The primitive types, as the signed numbers see them.

use super::domain::Primitive;
use super::exact::Number;

//: exact library signed
convert_from!(always: u8 u16 u32 u64 u128 usize i8 i16 i32 i128 isize; sometimes:);

impl std::ops::Neg for Number {
    type Output = Number;

    fn neg(self) -> Number {
        0 - self
    }
}

impl std::ops::Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        0 - self
    }
}
