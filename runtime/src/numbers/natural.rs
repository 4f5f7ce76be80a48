//! What sets the natural numbers apart.

//: natural
pub type Primitive = u64;

//: natural subtract
/// Stops at 0.
#[inline]
pub fn subtract(left: Primitive, right: Primitive) -> Option<Primitive> {
    Some(left.saturating_sub(right))
}
