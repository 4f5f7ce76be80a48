//! The frames of the pending calls.

use crate::code::{Address, Code, Register};
use crate::slot::Slot;
use crate::words::WINDOW;
use loopc_memory::make_room;
use loopc_systemt::{Limit, MAX_CALL_DEPTH};

/// Bounds the memory of a runaway recursion with wide frames, at 1 GiB. A million pending calls
/// may keep 134 values each.
const MAX_SLOTS: usize = 1 << 27;

/// The lists grow by so many items, so that only what is about to be used costs memory.
const GROWTH: usize = 1024;

/// Every slot holds a value that the heap knows, though perhaps one that is no longer needed.
pub struct Stack {
    pub slots: Vec<Slot>,
    /// Where the running function's frame starts.
    pub base: usize,
    /// So many slots exist from `base` on: enough for any frame, and for that of a callee.
    pub margin: usize,
    /// The first `depth` are in use, and one more exists unless the depth is at its limit. The
    /// first of all belongs to the entry, and ends the run.
    pub callers: Vec<Caller>,
    pub depth: usize,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Caller {
    pub resume: Address,
    /// The caller's register at which its callee's frame starts.
    pub frame: Register,
}

impl Stack {
    pub fn new(code: &Code, arguments: Vec<Slot>) -> Result<Stack, Limit> {
        let margin = WINDOW.max(2 * code.largest_frame as usize);
        let callers = vec![Caller { resume: code.finish, frame: 0 }];
        let mut stack = Stack { slots: arguments, base: 0, margin, callers, depth: 1 };
        stack.keep_room()?;
        Ok(stack)
    }

    /// The running function's registers, and more.
    #[inline(always)]
    pub fn frame(&mut self) -> &mut [Slot] {
        &mut self.slots[self.base..]
    }

    #[inline(always)]
    pub fn push(&mut self, caller: Caller) -> Result<(), Limit> {
        *self.callers.get_mut(self.depth).ok_or(Limit::Depth)? = caller;
        self.depth += 1;
        self.base += caller.frame as usize;
        self.keep_room()
    }

    /// Goes back to the caller's frame, and returns its address.
    #[inline(always)]
    pub fn pop(&mut self) -> Address {
        self.depth -= 1;
        let Caller { resume, frame } = self.callers[self.depth];
        self.base -= frame as usize;
        resume
    }

    /// Whether the margin is there, and the place for one more caller.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.base + self.margin <= self.slots.len() && self.depth < self.callers.len()
    }

    #[inline(always)]
    pub fn keep_room(&mut self) -> Result<(), Limit> {
        if self.has_room() { Ok(()) } else { self.grow() }
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Limit> {
        let needed = self.base + self.margin;
        if needed > MAX_SLOTS {
            return Err(Limit::Depth);
        }
        lengthen(&mut self.slots, needed.next_multiple_of(GROWTH), Slot::ZERO)?;
        let callers = (self.depth + 1).next_multiple_of(GROWTH).min(MAX_CALL_DEPTH + 1);
        lengthen(&mut self.callers, callers, Caller { resume: 0, frame: 0 })
    }

    /// The slots of all frames, given the size of the running one. The others are forgotten.
    pub fn roots(&mut self, frame_size: u32) -> &mut [Slot] {
        self.slots.truncate(self.base + self.margin);
        let (roots, unused) = self.slots.split_at_mut(self.base + frame_size as usize);
        unused.fill(Slot::ZERO);
        roots
    }

    /// Where each pending call goes on, the latest first.
    pub fn pending(&self) -> impl Iterator<Item = Address> {
        self.callers[1..self.depth].iter().rev().map(|caller| caller.resume)
    }
}

/// Makes the list at least so long.
pub fn lengthen<T: Copy>(list: &mut Vec<T>, length: usize, filler: T) -> Result<(), Limit> {
    let more = length.saturating_sub(list.len());
    make_room(list, more)?;
    list.resize(list.len() + more, filler);
    Ok(())
}
