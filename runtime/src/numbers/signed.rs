//! What sets the signed numbers apart.

pub type Primitive = i64;

// Part: subtract
#[inline]
pub fn subtract(left: Primitive, right: Primitive) -> Option<Primitive> {
    left.checked_sub(right)
}
