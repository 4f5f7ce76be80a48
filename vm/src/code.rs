//! The register code.
//!
//! A frame starts with the arguments. Unless the function is closed, the closure being called
//! comes next, and then what it captured. A callee's frame starts inside its caller's, just above
//! the registers that are still needed, and the callee leaves its results at that start.

use std::cmp::Ordering;
use std::ops::Range;

use dashu_int::IBig;

use crate::slot::Slot;
use loopc_memory::FxHashMap;
use loopc_systemt::{Binary, Domain, Halt};

/// Counted from the start of the frame.
pub type Register = u32;

/// An index into [`Code::instructions`].
pub type Address = u32;

pub struct Code {
    pub domain: Domain,
    pub instructions: Vec<Instruction>,
    /// In the order of their addresses.
    pub functions: Vec<Layout>,
    pub largest_frame: u32,
    /// The constants that are not small. The heap starts with them.
    pub big_numbers: Vec<IBig>,
    /// For each `Close`, the registers that it captures.
    pub capture_lists: Vec<Box<[Register]>>,
    /// Each loop comes before those around it.
    pub loops: Vec<Loop>,
    pub choices: Vec<Choice>,
    /// By the address of the product.
    pub reductions: FxHashMap<Address, Reduction>,
    pub entry: u32,
    /// The function of a shared closure that knows its result.
    pub recall: Address,
    /// Where the entry returns to.
    pub finish: Address,
}

#[derive(Clone, Copy)]
pub struct Layout {
    pub start: Address,
    pub end: Address,
    pub frame_size: u32,
}

pub struct Loop {
    /// All but the jump that leads into it.
    pub span: Range<Address>,
    /// From this register up, nothing is read at its start or its test before it is written.
    pub scratch: Register,
}

/// The instructions of a conditional. Of the registers that they write, only `results` are read
/// afterwards.
pub struct Choice {
    pub span: Range<Address>,
    pub results: Box<[Register]>,
}

/// A way past the instructions of `target = (a * b + c) % m`, for when the product is not small.
pub struct Reduction {
    pub operands: [Operand; 4],
    pub target: Register,
    pub end: Address,
}

#[derive(Clone, Copy)]
pub enum Operand {
    Register(Register),
    Small(Slot),
}

impl Operand {
    #[inline]
    pub fn in_frame(self, frame: &[Slot]) -> Slot {
        match self {
            Operand::Register(register) => frame[register as usize],
            Operand::Small(constant) => constant,
        }
    }
}

impl Code {
    pub fn start_of(&self, function: u32) -> Address {
        self.functions[function as usize].start
    }

    pub fn number_at(&self, address: Address) -> usize {
        self.functions.partition_point(|layout| layout.start <= address) - 1
    }

    pub fn function_at(&self, address: Address) -> Layout {
        self.functions[self.number_at(address)]
    }

    /// The innermost loop around the address, or else the function.
    pub fn surroundings(&self, address: Address) -> Range<Address> {
        let function = self.function_at(address);
        self.loop_at(address).map_or(function.start..function.end, |it| it.span.clone())
    }

    /// A register from which on none is needed at this address, if a round starts there.
    pub fn scratch_at(&self, address: Address) -> Option<Register> {
        let Loop { span, scratch } = self.loop_at(address)?;
        let entrance = self.instructions[span.start as usize - 1];
        let is_test = matches!(entrance, Instruction::Jump(test) if test == address);
        (address == span.start || is_test).then_some(*scratch)
    }

    fn loop_at(&self, address: Address) -> Option<&Loop> {
        self.loops.iter().find(|it| it.span.contains(&address))
    }
}

/// In the arithmetic instructions, the first register is the one written.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Move(Register, Register),
    Load(Register, Slot),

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
    DivideImmediate(Register, Register, i32),
    RemainderImmediate(Register, Register, i32),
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
    /// Starts a function: copies what the closure captured to the registers after it.
    Unpack {
        closure: Register,
        count: u32,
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
    },
    TailCallClosed {
        function: u32,
    },
    Return,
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
    Finish,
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

    pub fn operator(self) -> Binary {
        match (
            self.holds(Ordering::Less),
            self.holds(Ordering::Equal),
            self.holds(Ordering::Greater),
        ) {
            (true, true, _) => Binary::LessOrEqual,
            (true, false, true) => Binary::NotEqual,
            (true, false, false) => Binary::Less,
            (false, true, true) => Binary::GreaterOrEqual,
            (false, true, false) => Binary::Equal,
            (false, false, _) => Binary::Greater,
        }
    }

    pub fn negated(self) -> Comparison {
        Comparison(self.0 ^ (Self::LESS | Self::EQUAL | Self::GREATER))
    }

    #[inline(always)]
    pub fn holds(self, ordering: Ordering) -> bool {
        (self.0 >> (ordering as i8 + 1)) & 1 != 0
    }
}
