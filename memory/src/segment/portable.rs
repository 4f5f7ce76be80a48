//! Segments by the crate `stacker`.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::OutOfMemory;

/// Whether the stack in use is known to have so many bytes left.
#[inline(always)]
pub fn has_stack(bytes: usize) -> bool {
    stacker::remaining_stack().is_some_and(|left| left >= bytes)
}

/// `stacker` does so unasked.
pub fn measure_own_stack() {}

pub fn run(bytes: usize, work: &mut dyn FnMut()) -> Result<(), OutOfMemory> {
    // `stacker` panics if it is refused, and a panic prints a message even if it is caught.
    if !can_map(bytes) {
        return Err(OutOfMemory);
    }
    let mut has_started = false;
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        stacker::grow(bytes, || {
            has_started = true;
            work();
        })
    }));
    // Another thread can take the memory between the question and the request.
    outcome.map_err(|panic| if has_started { resume_unwind(panic) } else { OutOfMemory })
}

/// `stacker` keeps none.
pub fn release_spare() {}

#[cfg(unix)]
fn can_map(bytes: usize) -> bool {
    let bytes = bytes.saturating_add(crate::segment::SLACK_BYTES);
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: the mapping is new, at an address that the system picks, and is removed untouched.
    unsafe {
        let start = libc::mmap(std::ptr::null_mut(), bytes, access, kind, -1, 0);
        start != libc::MAP_FAILED && libc::munmap(start, bytes) == 0
    }
}

#[cfg(not(unix))]
fn can_map(_bytes: usize) -> bool {
    true
}
