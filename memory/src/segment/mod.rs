//! Segments: stacks that are taken from the system, and run on without leaving the thread.
//!
//! `native` needs no other crate, which keeps the macro's build light. Other platforms get
//! `portable`, which the tests build everywhere. `Cargo.toml` repeats the condition.

#[cfg_attr(
    all(
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "aarch64"),
        target_pointer_width = "64",
        not(miri)
    ),
    path = "native/mod.rs"
)]
#[cfg_attr(
    not(all(
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "aarch64"),
        target_pointer_width = "64",
        not(miri)
    )),
    path = "portable.rs"
)]
mod platform;
#[cfg(test)]
mod tests;

pub(crate) use platform::release_spare;
pub use platform::{has_stack, measure_own_stack};

use crate::OutOfMemory;

/// Left free by every request, so that whoever is refused the next has heap to report it.
#[cfg(unix)]
const SLACK_BYTES: usize = 1 << 20;

/// Runs `work` on a segment of so many bytes. A panic in it goes on in the caller.
pub fn on_segment<T>(bytes: usize, work: impl FnOnce() -> T) -> Result<T, OutOfMemory> {
    let (mut work, mut result) = (Some(work), None);
    platform::run(bytes, &mut || result = work.take().map(|work| work()))?;
    Ok(result.expect("the work has run"))
}
