//! Stack for recursion. Only the part of it that is used takes memory, but all of it counts
//! towards a cap on the address space.

use std::cell::Cell;

use crate::OutOfMemory;
use crate::segment::{has_stack, on_segment, release_spare};

/// Frames are about so many times larger without optimisation.
const SCALE: usize = if cfg!(debug_assertions) { 5 } else { 1 };

/// For what can be deep in a shallow program, but has a fixed limit: types, and inlining. They
/// have been seen to take 3 MiB.
const BASE_BYTES: usize = SCALE * (8 << 20);
/// For one level of a tree. The stages that need most have been seen to take 3 KiB.
const LEVEL_BYTES: usize = SCALE * (8 << 10);
/// Added to each new segment, so that the next request is likely to fit in it too.
const EXTRA_BYTES: usize = SCALE * (2 << 20);
/// The limits on nesting keep every stage within this, however many levels it counts.
const MOST_BYTES: usize = SCALE * (256 << 20);

/// What a level of [`deeper`] may use: enough to walk a nested expression, or to call a tracer.
const STEP_BYTES: usize = SCALE * (2 << 20);
const STEP_SEGMENT_BYTES: usize = SCALE * (12 << 20);

thread_local! {
    /// A thread's own stack is not relied on: the main one may fail to grow to its stated size.
    static IS_ON_SEGMENT: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` with stack enough to recurse over a tree that has so many levels.
#[inline]
pub fn with_stack<T, E: From<OutOfMemory>>(
    levels: usize,
    work: impl FnOnce() -> Result<T, E>,
) -> Result<T, E> {
    let bytes = BASE_BYTES.saturating_add(levels.saturating_mul(LEVEL_BYTES)).min(MOST_BYTES);
    if has_left(bytes) {
        return work();
    }
    let outcome = on_new_segment(bytes + EXTRA_BYTES, work);
    // It is large, and no loop is waiting for it.
    release_spare();
    outcome?
}

/// Runs one level of a recursion whose depth is not known beforehand.
#[inline]
pub fn deeper<T, E: From<OutOfMemory>>(work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    if has_left(STEP_BYTES) { work() } else { on_new_segment(STEP_SEGMENT_BYTES, work)? }
}

#[inline]
fn has_left(bytes: usize) -> bool {
    IS_ON_SEGMENT.get() && has_stack(bytes)
}

#[cold]
#[inline(never)]
fn on_new_segment<T>(bytes: usize, work: impl FnOnce() -> T) -> Result<T, OutOfMemory> {
    /// Puts the flag back on a panic too.
    struct Restore(bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            IS_ON_SEGMENT.set(self.0);
        }
    }

    let _before = Restore(IS_ON_SEGMENT.replace(true));
    on_segment(bytes, work)
}
