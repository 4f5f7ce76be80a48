//! The register code.
//!
//! A frame starts with the arguments. Unless the function is closed, the closure being called
//! comes next, and then what it captured. A callee's frame starts inside its caller's, just above
//! the registers that are still needed, and the callee leaves its results at that start.

use std::cmp::Ordering;

use crate::slot::Slot;
use loopc_systemt::{Binary, Domain, Halt};

/// Counted from the start of the frame.
pub type Register = u32;

/// An index into [`Code::instructions`].
pub type Address = u32;

pub struct Code {
    pub domain: Domain,
    pub instructions: Vec<Instruction>,
    pub functions: Vec<Layout>,
    /// Big numbers, and the closures of closed functions.
    pub constants: Vec<Slot>,
    /// For each `Close`, the registers that it captures.
    pub capture_lists: Vec<Box<[Register]>>,
    pub word_loops: Vec<WordLoop>,
    pub entry: u32,
}

/// A loop of nothing but arithmetic and jumps, on the first 256 registers. While its numbers are
/// small it runs on a copy of them, with no tag and no bound to check.
pub struct WordLoop {
    pub registers: Box<[u8]>,
    /// The address after its last instruction.
    pub end: Address,
}

#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub start: Address,
    pub frame_size: u32,
}

/// In the arithmetic instructions, the first register is the one written.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Move(Register, Register),
    LoadSmall(Register, i64),
    LoadConstant(Register, u32),

    Add(Register, Register, Register),
    Subtract(Register, Register, Register),
    Multiply(Register, Register, Register),
    /// Any operator, at the price of a second dispatch.
    Binary(Binary, Register, Register, Register),
    AddImmediate(Register, Register, i32),
    SubtractImmediate(Register, Register, i32),
    /// `source * factor + offset`.
    Affine {
        target: Register,
        source: Register,
        factor: i32,
        offset: i16,
    },
    DivideImmediate(Register, Register, u32),
    RemainderImmediate(Register, Register, u32),
    /// Divides by 2 to this power.
    ShiftRight(Register, Register, u32),
    /// The remainder by 2 to this power.
    LowBits(Register, Register, u32),

    /// A jump backwards starts a round of a `while`, and so does a branch backwards.
    Jump(Address),
    Branch(Comparison, Register, Register, Address),
    BranchImmediate(Comparison, Register, i32, Address),
    /// Taken if `when` says whether `source & mask` is `value`.
    BranchOnBits {
        when: bool,
        source: Register,
        mask: i16,
        value: i32,
        to: Address,
    },
    /// A jump into the loop with this number in [`Code::word_loops`].
    EnterWordLoop {
        to: Address,
        word_loop: u32,
    },
    /// If `index` is below `count`, raises it and starts another round at `body`.
    Next {
        index: Register,
        count: Register,
        body: Address,
    },

    Close {
        target: Register,
        function: u32,
        capture_list: u32,
    },
    /// The closure stands after the arguments, which start at `frame`.
    Call {
        frame: Register,
        arguments: u32,
    },
    CallClosed {
        frame: Register,
        function: u32,
    },
    /// Like `Call` at frame 0, in place of the running function.
    TailCall {
        arguments: u32,
        frame_size: u32,
    },
    TailCallClosed {
        arguments: u32,
        frame_size: u32,
        function: u32,
    },
    Return {
        results: u32,
        frame_size: u32,
    },
    /// Makes the shared closure in register 1 stand for the result in register 0.
    Remember,

    NewCell {
        target: Register,
        value: Register,
    },
    Get {
        target: Register,
        cell: Register,
    },
    Set {
        cell: Register,
        value: Register,
    },
    /// Prints the numbers in so many registers, from `first` on.
    Print {
        first: Register,
        count: u32,
    },
    Halt(Halt),
}

impl Instruction {
    /// The registers that it reads or writes, if it can stand in a [`WordLoop`].
    pub fn word_registers(self) -> Option<Vec<Register>> {
        use Instruction::*;
        Some(match self {
            Jump(_) | EnterWordLoop { .. } | Halt(_) => Vec::new(),
            LoadSmall(only, _)
            | BranchImmediate(_, only, ..)
            | BranchOnBits { source: only, .. } => {
                vec![only]
            }
            Move(first, second)
            | AddImmediate(first, second, _)
            | SubtractImmediate(first, second, _)
            | Affine { target: first, source: second, .. }
            | DivideImmediate(first, second, _)
            | RemainderImmediate(first, second, _)
            | ShiftRight(first, second, _)
            | LowBits(first, second, _)
            | Branch(_, first, second, _)
            | Next { index: first, count: second, .. } => vec![first, second],
            Add(target, left, right)
            | Subtract(target, left, right)
            | Multiply(target, left, right)
            | Binary(_, target, left, right) => vec![target, left, right],
            _ => return None,
        })
    }
}

/// The set of orderings for which a comparison holds, one bit for each.
#[derive(Clone, Copy, Debug)]
pub struct Comparison(u8);

impl Comparison {
    const LESS: u8 = 1;
    const EQUAL: u8 = 2;
    const GREATER: u8 = 4;

    pub fn of(operator: Binary) -> Option<Comparison> {
        Some(Comparison(match operator {
            Binary::Equal => Self::EQUAL,
            Binary::NotEqual => Self::LESS | Self::GREATER,
            Binary::Less => Self::LESS,
            Binary::LessOrEqual => Self::LESS | Self::EQUAL,
            Binary::Greater => Self::GREATER,
            Binary::GreaterOrEqual => Self::GREATER | Self::EQUAL,
            _ => return None,
        }))
    }

    pub fn negated(self) -> Comparison {
        Comparison(self.0 ^ (Self::LESS | Self::EQUAL | Self::GREATER))
    }

    #[inline(always)]
    pub fn holds(self, ordering: Ordering) -> bool {
        (self.0 >> (ordering as i8 + 1)) & 1 != 0
    }
}
