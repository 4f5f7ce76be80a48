//! What sets the natural numbers apart.

pub type Primitive = u64;

// Part: subtract
/// Stops at 0.
#[inline]
pub fn subtract(left: Primitive, right: Primitive) -> Option<Primitive> {
    Some(left.saturating_sub(right))
}
