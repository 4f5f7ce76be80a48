//! Segments on 64-bit Linux, with nothing but the C library that `std` links.

mod linux;
mod processor;

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use self::linux::Segment;
use crate::OutOfMemory;

/// The addresses of a stack, which grows down towards `bottom`.
#[derive(Clone, Copy)]
struct Extent {
    bottom: usize,
    bytes: usize,
}

impl Extent {
    const NONE: Extent = Extent { bottom: 0, bytes: 0 };
}

thread_local! {
    /// The innermost segment, or else the thread's own stack once that has been asked for.
    static IN_USE: Cell<Extent> = const { Cell::new(Extent::NONE) };
    static HAS_ASKED: Cell<bool> = const { Cell::new(false) };
    /// The segment last left. Without it, a loop at the end of a stack would map one each round.
    static SPARE: Cell<Option<Segment>> = const { Cell::new(None) };
}

/// Whether the stack in use is known to have so many bytes left. A thread's own stack is not known
/// until [`measure_own_stack`], which is apart so that a call of it does not enlarge hot frames.
#[inline(always)]
pub fn has_stack(bytes: usize) -> bool {
    let extent = IN_USE.get();
    let left = processor::stack_pointer().wrapping_sub(extent.bottom);
    // The second test fails on a stack that another library has made, such as a coroutine's.
    left >= bytes && left <= extent.bytes
}

/// Asks the system where the thread's stack lies, once.
pub fn measure_own_stack() {
    if IN_USE.get().bytes == 0 && !HAS_ASKED.replace(true) {
        IN_USE.set(linux::own_stack().unwrap_or(Extent::NONE));
    }
}

pub fn run(bytes: usize, work: &mut dyn FnMut()) -> Result<(), OutOfMemory> {
    // `try_with` fails only while the thread ends, and then no spare is kept.
    let spare = SPARE.try_with(Cell::take).ok().flatten();
    let segment = match spare.filter(|spare| spare.extent().bytes >= bytes) {
        Some(spare) => spare,
        None => Segment::new(bytes)?,
    };
    let outer = IN_USE.replace(segment.extent());
    let mut outcome = Ok(());
    // SAFETY: the segment is aligned to a page, has a guard below it, and is owned by this frame
    // until the call is over.
    unsafe {
        processor::call_on(segment.top(), &mut || {
            outcome = catch_unwind(AssertUnwindSafe(&mut *work));
        });
    }
    IN_USE.set(outer);
    let _ = SPARE.try_with(|spare| spare.set(Some(segment)));
    outcome.map_err(|panic| resume_unwind(panic))
}

/// Gives back the segment that is kept for reuse.
pub fn release_spare() {
    let _ = SPARE.try_with(Cell::take);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_segment_is_reused_until_it_is_released() {
        // The far end of a segment is not touched by a shallow call, and is zero in a new one.
        let swap_mark = |mut mark: u8| {
            let bottom = || std::ptr::with_exposed_provenance_mut::<u8>(IN_USE.get().bottom);
            // SAFETY: the byte is part of the segment, far below the frames.
            run(1 << 20, &mut || mark = unsafe { bottom().replace(mark) }).unwrap();
            mark
        };
        assert_eq!([swap_mark(1), swap_mark(2), swap_mark(3)], [0, 1, 2]);
        release_spare();
        assert_eq!(swap_mark(4), 0);
    }

    #[test]
    fn a_segment_has_a_guard_below_it() {
        let segment = Segment::new(1 << 20).unwrap();
        let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
        assert!(maps.contains(&format!("-{:x} ---p ", segment.extent().bottom)), "{maps}");
    }

    #[test]
    fn nothing_is_assumed_of_another_librarys_stack() {
        measure_own_stack();
        assert!(has_stack(1));
        stacker::grow(64 << 20, || {
            assert!(!has_stack(1));
            run(64 << 20, &mut || stacker::grow(64 << 20, || assert!(!has_stack(1)))).unwrap();
        });
    }
}
