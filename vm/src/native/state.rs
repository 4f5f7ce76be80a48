//! What native code is given of the machine, and what it gives back.

use crate::code::{Address, Code};
use crate::formula::decode;
use crate::heap::Numbers;
use crate::machine::{Exit, Machine, Reason};
use crate::reduction::reduce;
use crate::slot::Slot;
use crate::stack::Caller;

/// Native code finds each field at its `offset_of!`. No list grows or moves while it runs.
#[repr(C)]
pub struct State<'a> {
    /// This and the allowance are kept in registers, and are only up to date between runs.
    pub frame: *mut Slot,
    pub allowance: i64,
    /// The highest frame that has the stack's margin.
    pub last_frame: *mut Slot,
    /// The place for the next caller, and the last place there is.
    pub caller: *mut Caller,
    pub last_caller: *mut Caller,
    pub objects: *mut Slot,
    /// Where the free room starts and ends, in bytes from `objects`.
    pub top: usize,
    pub end: usize,
    /// For each address, the machine code that starts there, or null.
    pub entries: *const *const u8,
    pub calculate: extern "C" fn(&mut State<'_>, u64, Slot, Slot) -> Slot,
    pub reduce: extern "C" fn(Slot, Slot, Slot, Slot) -> Slot,
    code: &'a Code,
    numbers: &'a mut Numbers,
}

/// What `calculate` gives when the interpreter has to do it. It is no number.
pub const REFUSED: Slot = Slot::object(0);

/// The word that native code returns is the address, shifted by so much, and then the reason.
pub const REASON_BITS: u32 = 2;

/// Lends the machine to `run`, which returns the word for its exit. The stack must have room.
pub fn lend(
    code: &Code,
    Machine { stack, heap, allowance }: &mut Machine,
    entries: &[*const u8],
    run: impl FnOnce(&mut State<'_>) -> u64,
) -> Exit {
    let (slots, callers) = (stack.slots.as_mut_ptr(), stack.callers.as_mut_ptr());
    let mut state = State {
        frame: slots.wrapping_add(stack.base),
        allowance: *allowance,
        last_frame: slots.wrapping_add(stack.slots.len() - stack.margin),
        caller: callers.wrapping_add(stack.depth),
        last_caller: callers.wrapping_add(stack.callers.len() - 1),
        objects: heap.objects.as_mut_ptr(),
        top: heap.top * size_of::<Slot>(),
        end: heap.objects.len() * size_of::<Slot>(),
        entries: entries.as_ptr(),
        calculate,
        reduce,
        code,
        numbers: &mut heap.numbers,
    };
    let word = run(&mut state);
    stack.base = (state.frame.addr() - slots.addr()) / size_of::<Slot>();
    stack.depth = (state.caller.addr() - callers.addr()) / size_of::<Caller>();
    heap.top = state.top / size_of::<Slot>();
    *allowance = state.allowance;
    let is_it = |reason: &Reason| *reason as u64 == word % (1 << REASON_BITS);
    let reason = [Reason::Service, Reason::Miss, Reason::Outgrown]
        .into_iter()
        .find(is_it)
        .unwrap_or(Reason::Arrival);
    Exit { address: (word >> REASON_BITS) as Address, reason }
}

/// The value of the formula at this address, for numbers of any size.
extern "C" fn calculate(state: &mut State<'_>, address: u64, left: Slot, right: Slot) -> Slot {
    let State { code, numbers, .. } = state;
    let Some((formula, _)) = decode(code.instructions[address as usize]) else { return REFUSED };
    if numbers.is_full() || numbers.is_report_due() {
        return REFUSED;
    }
    let on_words = numbers.on_words(&formula, left, right);
    on_words.or_else(|| numbers.exactly(&formula, left, right).ok()).unwrap_or(REFUSED)
}
