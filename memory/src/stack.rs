//! Stack for recursion. Only the part of it that is used takes memory, but all of it counts
//! towards a cap on the address space.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::OutOfMemory;

/// Frames are about so many times larger without optimisation.
const SCALE: usize = if cfg!(debug_assertions) { 5 } else { 1 };

/// For what can be deep in a shallow program, but has a fixed limit: types, and inlining. They
/// have been seen to take 3 MiB.
const BASE_BYTES: usize = SCALE * (8 << 20);
/// For one level of a tree. The stages that need most have been seen to take 3 KiB.
const LEVEL_BYTES: usize = SCALE * (8 << 10);
/// Added to each new segment, so that the next request is likely to fit in it too.
const SPARE_BYTES: usize = SCALE * (2 << 20);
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
    if has_left(bytes) { work() } else { on_new_segment(bytes + SPARE_BYTES, work)? }
}

/// Runs one level of a recursion whose depth is not known beforehand.
#[inline]
pub fn deeper<T, E: From<OutOfMemory>>(work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    if has_left(STEP_BYTES) { work() } else { on_new_segment(STEP_SEGMENT_BYTES, work)? }
}

#[inline]
fn has_left(bytes: usize) -> bool {
    IS_ON_SEGMENT.get() && stacker::remaining_stack().is_some_and(|left| left >= bytes)
}

#[cold]
#[inline(never)]
fn on_new_segment<T>(bytes: usize, work: impl FnOnce() -> T) -> Result<T, OutOfMemory> {
    // `stacker` panics if it is refused, and a panic prints a message even if it is caught.
    if !can_map(bytes) {
        return Err(OutOfMemory);
    }
    let (was_on_segment, mut has_started) = (IS_ON_SEGMENT.replace(true), false);
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        stacker::grow(bytes, || {
            has_started = true;
            work()
        })
    }));
    IS_ON_SEGMENT.set(was_on_segment);
    // Another thread can take the memory between the question and the request.
    outcome.map_err(|panic| if has_started { resume_unwind(panic) } else { OutOfMemory })
}

#[cfg(unix)]
fn can_map(bytes: usize) -> bool {
    /// For guard pages, and so that whoever gets the error has heap left to report it.
    const SLACK_BYTES: usize = 1 << 20;
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: the mapping is new, at an address that the system picks, and is removed untouched.
    unsafe {
        let start = libc::mmap(std::ptr::null_mut(), bytes + SLACK_BYTES, access, kind, -1, 0);
        start != libc::MAP_FAILED && libc::munmap(start, bytes + SLACK_BYTES) == 0
    }
}

#[cfg(not(unix))]
fn can_map(_bytes: usize) -> bool {
    true
}
