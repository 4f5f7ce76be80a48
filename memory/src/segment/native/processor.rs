//! Reading and moving the stack pointer.

use std::arch::{asm, naked_asm};

type Work<'a> = &'a mut dyn FnMut();

#[inline(always)]
pub fn stack_pointer() -> usize {
    let pointer;
    // SAFETY: it only copies a register.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
    }
    pointer
}

/// Calls `work` with the stack pointer at `top`. A panic that leaves `work` aborts the process.
///
/// # Safety
///
/// `top` is a multiple of 16, and the end of writable memory that nothing else uses during the
/// call, with a guard page below it.
pub unsafe fn call_on(top: *mut u8, mut work: Work<'_>) {
    extern "C" fn enter(work: &mut Work<'_>) {
        work();
    }
    // SAFETY: the caller vouches for the stack, and `enter` cannot unwind.
    unsafe { switch(&mut work, enter, top) }
}

/// Keeps the old stack pointer in the frame pointer, which `enter` must preserve. The `.cfi` lines
/// say so to backtraces and debuggers.
#[unsafe(naked)]
unsafe extern "C" fn switch(
    work: &mut Work<'_>,
    enter: extern "C" fn(&mut Work<'_>),
    top: *mut u8,
) {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        ".cfi_startproc",
        "push rbp",
        ".cfi_def_cfa_offset 16",
        ".cfi_offset rbp, -16",
        "mov rbp, rsp",
        ".cfi_def_cfa_register rbp",
        "mov rsp, rdx",
        "call rsi",
        "mov rsp, rbp",
        "pop rbp",
        ".cfi_def_cfa rsp, 8",
        "ret",
        ".cfi_endproc",
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        ".cfi_startproc",
        "stp x29, x30, [sp, #-16]!",
        ".cfi_def_cfa_offset 16",
        ".cfi_offset x29, -16",
        ".cfi_offset x30, -8",
        "mov x29, sp",
        ".cfi_def_cfa_register x29",
        "mov sp, x2",
        "blr x1",
        "mov sp, x29",
        ".cfi_def_cfa_register sp",
        "ldp x29, x30, [sp], #16",
        ".cfi_def_cfa_offset 0",
        ".cfi_restore x29",
        ".cfi_restore x30",
        "ret",
        ".cfi_endproc",
    );
}
