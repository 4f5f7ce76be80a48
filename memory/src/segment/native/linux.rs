//! Memory for a stack, and where the thread's own stack lies.

use std::ffi::{c_int, c_void};
use std::ptr;

use super::Extent;
use crate::OutOfMemory;
use crate::segment::SLACK_BYTES;

/// A multiple of every page size.
const GUARD_BYTES: usize = 64 << 10;

const PROT_NONE: c_int = 0;
const PROT_READ: c_int = 1;
const PROT_WRITE: c_int = 2;
const MAP_PRIVATE: c_int = 2;
const MAP_ANONYMOUS: c_int = 0x20;
const MAP_FAILED: usize = usize::MAX;

/// Room for a `pthread_attr_t`, which has at most 64 bytes in glibc and musl.
type Attributes = [u64; 16];

unsafe extern "C" {
    fn mmap(
        start: *mut c_void,
        bytes: usize,
        access: c_int,
        kind: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    fn mprotect(start: *mut c_void, bytes: usize, access: c_int) -> c_int;
    fn munmap(start: *mut c_void, bytes: usize) -> c_int;
    fn pthread_self() -> usize;
    fn pthread_getattr_np(thread: usize, attributes: *mut Attributes) -> c_int;
    fn pthread_attr_getstack(
        attributes: *const Attributes,
        bottom: *mut *mut c_void,
        bytes: *mut usize,
    ) -> c_int;
    fn pthread_attr_destroy(attributes: *mut Attributes) -> c_int;
}

/// A mapping that starts with a guard, so that an overflow is a fault and damages nothing.
pub struct Segment {
    start: *mut c_void,
    /// With the guard.
    bytes: usize,
}

impl Segment {
    pub fn new(bytes: usize) -> Result<Segment, OutOfMemory> {
        let bytes = (bytes.saturating_add(GUARD_BYTES + SLACK_BYTES))
            .checked_next_multiple_of(GUARD_BYTES)
            .ok_or(OutOfMemory)?;
        let (access, kind) = (PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS);
        // SAFETY: the mapping is new, at an address that the system picks.
        let start = unsafe { mmap(ptr::null_mut(), bytes, access, kind, -1, 0) };
        if start.addr() == MAP_FAILED {
            return Err(OutOfMemory);
        }
        let mut segment = Segment { start, bytes };
        // SAFETY: both ranges are whole pages of that mapping, which nothing uses yet.
        unsafe {
            if munmap(start, SLACK_BYTES) == 0 {
                segment.start = start.byte_add(SLACK_BYTES);
                segment.bytes -= SLACK_BYTES;
            }
            if mprotect(segment.start, GUARD_BYTES, PROT_NONE) != 0 {
                return Err(OutOfMemory);
            }
        }
        Ok(segment)
    }

    pub(super) fn extent(&self) -> Extent {
        Extent { bottom: self.start.addr() + GUARD_BYTES, bytes: self.bytes - GUARD_BYTES }
    }

    pub fn top(&self) -> *mut u8 {
        self.start.wrapping_byte_add(self.bytes).cast()
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        // SAFETY: the mapping is this value's own, and no call that ran on it is still under way.
        unsafe { munmap(self.start, self.bytes) };
    }
}

pub(super) fn own_stack() -> Option<Extent> {
    let (mut attributes, mut bottom, mut bytes) = (Attributes::default(), ptr::null_mut(), 0);
    // SAFETY: the pointers are to locals of the right size, and the attributes are read and
    // destroyed only once they have been filled in.
    unsafe {
        if pthread_getattr_np(pthread_self(), &mut attributes) != 0 {
            return None;
        }
        let status = pthread_attr_getstack(&attributes, &mut bottom, &mut bytes);
        pthread_attr_destroy(&mut attributes);
        (status == 0).then_some(Extent { bottom: bottom.addr(), bytes })
    }
}
