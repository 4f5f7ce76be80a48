//! The state of a run, which the interpreter and native code take turns to work on.

use dashu_int::IBig;

use crate::code::{Address, Code};
use crate::heap::Heap;
use crate::stack::Stack;
use loopc_systemt::Limit;

pub struct Machine {
    pub stack: Stack,
    pub heap: Heap,
    /// How many steps may be taken before the meter is told. It is -1 after one more than that.
    pub allowance: i64,
}

/// Where the interpreter takes over from native code, and why.
#[derive(Clone, Copy)]
pub struct Exit {
    pub address: Address,
    pub reason: Reason,
}

/// Whatever it is, the instruction at the exit has not been begun.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    /// Native code could start here, but there is none, or the meter must be told first.
    Arrival,
    /// The instruction needs the interpreter: to print, to get memory, or to meet a limit.
    Service,
    /// A number is not small, and the code was compiled in the hope that it would be.
    Miss,
    /// A factor at the head of a loop has grown beyond what was hoped.
    Outgrown,
}

impl Machine {
    pub fn new(code: &Code, inputs: &[IBig]) -> Result<Machine, Limit> {
        let mut heap = Heap::new(code);
        let arguments = inputs.iter().map(|input| heap.numbers.add(input.clone()));
        let stack = Stack::new(code, arguments.collect::<Result<_, _>>()?)?;
        Ok(Machine { stack, heap, allowance: 0 })
    }

    /// Moves objects and big numbers, so no slot may be held across it but in a register.
    #[cold]
    pub fn collect_garbage(&mut self, code: &Code, address: Address) {
        self.heap.collect(self.stack.roots(code.function_at(address).frame_size));
    }
}
