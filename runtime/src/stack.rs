//! Deep recursion with nothing but the standard library: a large stack, and a check of how much
//! of it is left.

use crate::library::stop;

//: with_large_stack needs stop
thread_local! {
    /// The lowest address that calls may reach on this thread, or 0 if none has been set.
    static STACK_LIMIT: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// Runs `work` on a thread with room for millions of nested calls. Only the part of its stack
/// that is used takes memory.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    const THREAD_NAME: &str = "large stack";
    if std::thread::current().name() == Some(THREAD_NAME) {
        return work();
    }
    let mut work = Some(work);
    // The system may refuse 2 GiB, but grant less.
    for bytes in (22..=31).rev().map(|power| 1_usize << power) {
        let outcome = std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().name(THREAD_NAME.into()).stack_size(bytes);
            let started = thread.spawn_scoped(scope, || {
                STACK_LIMIT.set(stack_address() - (bytes - bytes / 16));
                work.take().map(|work| work())
            });
            started.map_or(Ok(None), |thread| thread.join())
        });
        if let Some(result) = outcome.unwrap_or_else(|cause| std::panic::resume_unwind(cause)) {
            return result;
        }
    }
    stop("the system refuses a stack for deep calls")
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0_u8;
    std::ptr::addr_of!(marker) as usize
}

//: check_stack needs with_large_stack
/// Stops the run before the stack overflows.
#[inline(always)]
pub fn check_stack() {
    if stack_address() < STACK_LIMIT.get() {
        stop("calls are nested deeper than the depth limit");
    }
}

//: guard_stack needs with_large_stack
/// Stops the run before the stack overflows. On a thread whose stack is of unknown size, the
/// outermost guard allows 512 KiB.
#[inline(always)]
pub fn guard_stack() -> StackGuard {
    let is_outermost = STACK_LIMIT.get() == 0;
    if is_outermost {
        STACK_LIMIT.set(stack_address().saturating_sub(512 << 10));
    } else if stack_address() < STACK_LIMIT.get() {
        stop("calls are nested deeper than the depth limit, which `with_large_stack` raises");
    }
    StackGuard { is_outermost }
}

pub struct StackGuard {
    is_outermost: bool,
}

impl Drop for StackGuard {
    #[inline]
    fn drop(&mut self) {
        if self.is_outermost {
            STACK_LIMIT.set(0);
        }
    }
}
