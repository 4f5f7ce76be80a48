//! Running out of heap as a limit like any other. Rust's own response is to abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::Mutex;

use loopc_frontend::ErrorKind;
use loopc_systemt::OUT_OF_MEMORY;

/// The system's allocator, but a refusal that nobody handles ends the process with a message.
pub struct Allocator;

// SAFETY: each method passes its arguments to `System` and gives back what that gives, so the
// caller's promises are those that `System` needs. None unwinds or allocates.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

pub(super) fn tune() {
    // SAFETY: it only sets parameters, and no other thread has started.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        // glibc sets 64 MiB of address space aside for each thread, even the one that awaits Ctrl-C.
        libc::mallopt(libc::M_ARENA_MAX, 1);
        // Each stage frees a whole tree, whose blocks the fast bins would have to go through twice.
        libc::mallopt(libc::M_MXFAST, 0);
    }
}

static LAST_OUTPUT: Mutex<&str> = Mutex::new("");

/// What a refusal writes to standard output, to complete what stands there.
pub(super) fn end_output_with(text: &'static str) {
    if let Ok(mut last) = LAST_OUTPUT.lock() {
        *last = text;
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        refused();
    }
    block
}

/// The standard streams and `process::exit` are avoided: the allocation may be one of theirs.
#[cold]
fn refused() {
    if loopc_memory::is_refusal_handled() {
        return;
    }
    let last = LAST_OUTPUT.try_lock().map_or("", |last| *last);
    for (stream, text) in [(1, last), (2, "error: "), (2, OUT_OF_MEMORY), (2, "\n")] {
        // SAFETY: the pointer and the length are those of a string.
        unsafe { libc::write(stream, text.as_ptr().cast(), text.len() as _) };
    }
    // SAFETY: it has no precondition.
    unsafe { libc::_exit(ErrorKind::Limit.exit_code().into()) }
}
