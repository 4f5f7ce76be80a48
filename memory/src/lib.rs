//! Stack and heap, taken as they are needed. What the system refuses is an error, not a crash.
//! The hash tables of all the crates are here too.
//!
//! This crate is internal to loopc and has no stable interface.

mod deep;
mod hash;
mod heap;
mod segment;
mod stack;

pub use deep::Deep;
pub use hash::{FxHashMap, FxHashSet};
pub use heap::{is_refusal_handled, make_room};
pub use segment::{has_stack, measure_own_stack, on_segment};
pub use stack::{deeper, with_stack};

/// The system has refused memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;
