//! The frames of the pending calls.

use crate::code::{Address, Code, Layout};
use crate::slot::{Closure, Slot};
use loopc_memory::make_room;
use loopc_systemt::{Limit, MAX_CALL_DEPTH};

/// Bounds the memory of a runaway recursion with wide frames, at 2 GiB. A million pending calls
/// may keep 134 values each.
const MAX_SLOTS: usize = 1 << 27;

pub struct Stack {
    slots: Vec<Slot>,
    /// Where the running function's frame starts.
    base: usize,
    /// For each pending call, where to go on and the caller's base.
    callers: Vec<(Address, u32)>,
}

impl Stack {
    pub fn new(arguments: Vec<Slot>) -> Stack {
        Stack { slots: arguments, base: 0, callers: Vec::new() }
    }

    /// The running function's registers, and perhaps more.
    #[inline(always)]
    pub fn frame(&mut self) -> &mut [Slot] {
        &mut self.slots[self.base..]
    }

    /// Starts a frame at this register of the current one.
    #[inline(always)]
    pub fn push(&mut self, frame: u32, resume: usize) -> Result<(), Limit> {
        if self.callers.len() >= MAX_CALL_DEPTH {
            return Err(Limit::Depth);
        }
        make_room(&mut self.callers, 1)?;
        self.callers.push((resume as Address, self.base as u32));
        self.base += frame as usize;
        Ok(())
    }

    /// Goes back to the caller's frame and returns its address, unless the entry is returning.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<usize> {
        let (resume, base) = self.callers.pop()?;
        self.base = base as usize;
        Some(resume as usize)
    }

    /// Lets go of what the frame holds above its first `kept` registers.
    #[inline(always)]
    pub fn clear(&mut self, kept: u32, frame_size: u32) {
        for slot in &mut self.frame()[kept as usize..frame_size as usize] {
            slot.set_small(0);
        }
    }

    /// Makes room for a function's registers, and returns its address.
    #[inline(always)]
    pub fn enter(&mut self, layout: Layout) -> Result<usize, Limit> {
        let needed = self.base + layout.frame_size as usize;
        if needed > self.slots.len() {
            self.grow(needed)?;
        }
        Ok(layout.start as usize)
    }

    /// Enters the closure that stands after the arguments. One that knows its result leaves it in
    /// the frame, and gives no address.
    #[inline(always)]
    pub fn enter_closure(&mut self, code: &Code, arguments: u32) -> Result<Option<usize>, Limit> {
        let closure = self.frame()[arguments as usize].as_closure().clone();
        match &*closure.borrow() {
            Closure::Code { function, captured } => {
                let start = self.enter(code.functions[*function as usize])?;
                for (slot, value) in self.frame()[arguments as usize + 1..].iter_mut().zip(captured)
                {
                    slot.set(value.clone());
                }
                Ok(Some(start))
            }
            Closure::Evaluated(result) => {
                self.frame()[0] = result.clone();
                Ok(None)
            }
        }
    }

    #[cold]
    fn grow(&mut self, needed: usize) -> Result<(), Limit> {
        // Only the slots that are about to be used are touched, so the rest cost no memory.
        let length = needed.next_multiple_of(1024);
        if needed > MAX_SLOTS {
            return Err(Limit::Depth);
        }
        let more = length - self.slots.len();
        make_room(&mut self.slots, more)?;
        self.slots.resize(length, Slot::ZERO);
        Ok(())
    }

    pub fn take_results(&mut self, count: u32) -> Vec<Slot> {
        self.slots.truncate(count as usize);
        std::mem::take(&mut self.slots)
    }

    /// Where each pending call goes on, the latest first.
    pub fn pending(&self) -> impl Iterator<Item = Address> {
        self.callers.iter().rev().map(|&(resume, _)| resume)
    }
}
