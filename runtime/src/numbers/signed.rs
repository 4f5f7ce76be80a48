//! What sets the signed numbers apart.

//: signed
pub type Primitive = i64;

//: signed subtract
#[inline]
pub fn subtract(left: Primitive, right: Primitive) -> Option<Primitive> {
    left.checked_sub(right)
}
