//! The primitive types, as the signed numbers see them.

use super::exact::Exact;

//: exact library signed
convert_from!(always: u8 u16 u32 u64 u128 usize i8 i16 i32 i128 isize; sometimes:);

impl std::ops::Neg for Exact {
    type Output = Exact;

    fn neg(self) -> Exact {
        0 - self
    }
}

impl std::ops::Neg for &Exact {
    type Output = Exact;

    fn neg(self) -> Exact {
        0 - self
    }
}
