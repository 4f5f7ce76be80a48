//! The instructions about numbers in one form, for all but the interpreter's inner loop.

use crate::code::{Address, Instruction, Operand, Register};
use crate::slot::Slot;
use loopc_systemt::Binary;

/// `left OPERATOR right`, and perhaps one more operation on that with a small constant.
#[derive(Clone, Copy)]
pub struct Formula {
    pub left: Register,
    pub operator: Binary,
    pub right: Operand,
    pub then: Option<(Binary, Slot)>,
}

/// What an instruction does with the value of its formula.
#[derive(Clone, Copy)]
pub enum Purpose {
    Assign(Register),
    Branch(Address),
    /// A branch that first raises the formula's left register, if it is taken.
    Next(Address),
}

impl Formula {
    pub fn is_test(&self) -> bool {
        self.then.map_or(self.operator, |(operator, _)| operator).is_test()
    }
}

/// Nothing, unless the instruction is about numbers.
#[inline]
pub fn decode(instruction: Instruction) -> Option<(Formula, Purpose)> {
    use Binary::{Add, Divide, Equal, Less, Multiply, NotEqual, Remainder, Subtract};
    use Instruction as Is;
    use Purpose::{Assign, Branch, Next};
    let of = |left, operator, right| Formula { left, operator, right, then: None };
    let both = |left, operator, right| of(left, operator, Operand::Register(right));
    let with = |left, operator, right: i32| of(left, operator, Operand::Small(right.into()));
    Some(match instruction {
        Is::Add(target, left, right) => (both(left, Add, right), Assign(target)),
        Is::Subtract(target, left, right) => (both(left, Subtract, right), Assign(target)),
        Is::Multiply(target, left, right) => (both(left, Multiply, right), Assign(target)),
        Is::Binary(operator, target, left, right) => (both(left, operator, right), Assign(target)),
        Is::AddImmediate(target, left, right) => (with(left, Add, right), Assign(target)),
        Is::SubtractImmediate(target, left, right) => (with(left, Subtract, right), Assign(target)),
        Is::DivideImmediate(target, left, right) => (with(left, Divide, right), Assign(target)),
        Is::RemainderImmediate(target, left, by) => (with(left, Remainder, by), Assign(target)),
        Is::ShiftRight(target, left, bits) => (with(left, Divide, 1 << bits), Assign(target)),
        Is::LowBits(target, left, bits) => (with(left, Remainder, 1 << bits), Assign(target)),
        Is::Affine { target, source, factor, offset } => {
            let then = (offset != 0).then_some((Add, i32::from(offset).into()));
            (Formula { then, ..with(source, Multiply, factor) }, Assign(target))
        }
        Is::Branch(test, left, right, to) => (both(left, test.operator(), right), Branch(to)),
        Is::BranchImmediate(test, left, right, to) => {
            (with(left, test.operator(), right), Branch(to))
        }
        Is::BranchOnBits { when, source, mask, value, to } => {
            let test = if when { Equal } else { NotEqual };
            let formula = if mask == -1 {
                with(source, test, value)
            } else {
                let then = Some((test, value.into()));
                Formula { then, ..with(source, Remainder, i32::from(mask) + 1) }
            };
            (formula, Branch(to))
        }
        Is::Next { index, count, body } => (both(index, Less, count), Next(body)),
        _ => return None,
    })
}

/// The chief registers that an instruction reads, and the first that it writes.
pub fn registers(instruction: Instruction) -> (Vec<Register>, Option<Register>) {
    use Instruction::*;
    if let Some((formula, purpose)) = decode(instruction) {
        let target = match purpose {
            Purpose::Assign(target) => Some(target),
            Purpose::Next(_) => Some(formula.left),
            Purpose::Branch(_) => None,
        };
        return match formula.right {
            Operand::Register(right) => (vec![formula.left, right], target),
            Operand::Small(_) => (vec![formula.left], target),
        };
    }
    match instruction {
        Move(target, source) | Get { target, cell: source } | NewCell { target, value: source } => {
            (vec![source], Some(target))
        }
        Load(target, _) | Close { target, .. } => (Vec::new(), Some(target)),
        Call { frame, .. } | CallClosed { frame, .. } => (Vec::new(), Some(frame)),
        Set { cell, value } => (vec![cell, value], None),
        _ => (Vec::new(), None),
    }
}
