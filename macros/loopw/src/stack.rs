//! Deep calls on the caller's own thread, whose stack may be small.

use std::cell::Cell;

use loopc_memory::{has_stack, measure_own_stack, on_segment};

const MARGIN_BYTES: usize = 128 << 10;
const SEGMENT_BYTES: usize = 8 << 20;
/// 2 GiB, as for an executable. It stops an endless recursion before memory runs out.
const MAX_SEGMENTS: usize = 256;

thread_local! {
    static SEGMENTS: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work`, on a new piece of stack if little of this one is left.
#[inline(always)]
pub fn grow_stack<T>(work: impl FnOnce() -> T) -> T {
    if has_stack(MARGIN_BYTES) { work() } else { find_stack(work) }
}

#[cold]
#[inline(never)]
fn find_stack<T>(work: impl FnOnce() -> T) -> T {
    /// Puts the count back on a panic too.
    struct Restore(usize);

    impl Drop for Restore {
        fn drop(&mut self) {
            SEGMENTS.set(self.0);
        }
    }

    measure_own_stack();
    if has_stack(MARGIN_BYTES) {
        return work();
    }
    let before = Restore(SEGMENTS.replace(SEGMENTS.get() + 1));
    assert!(before.0 < MAX_SEGMENTS, "calls are nested deeper than the depth limit");
    on_segment(SEGMENT_BYTES, work)
        .unwrap_or_else(|_| panic!("the system refuses a stack for deep calls"))
}
