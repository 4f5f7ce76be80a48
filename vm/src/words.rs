//! The inner loop: instructions about numbers, for as long as those fit in machine words.
//! It calls nothing, so its state stays in the processor's registers.

use std::hint::cold_path;

use crate::code::{Instruction, Register};
use crate::slot::Slot;
use loopc_systemt::Binary;

/// Where the loop finds its numbers.
pub trait Frame {
    /// Whether it is already inside a word loop, so that entering another is a plain jump.
    const IS_COPY: bool;

    fn word(&mut self, register: Register) -> Option<&mut i64>;
}

impl Frame for [Slot] {
    const IS_COPY: bool = false;

    #[inline(always)]
    fn word(&mut self, register: Register) -> Option<&mut i64> {
        match self.get_mut(register as usize) {
            Some(Slot::Small(word)) => Some(word),
            _ => None,
        }
    }
}

/// The registers of a word loop.
pub type Words = [i64; 256];

impl Frame for Words {
    const IS_COPY: bool = true;

    #[inline(always)]
    fn word(&mut self, register: Register) -> Option<&mut i64> {
        Some(&mut self[usize::from(register as u8)])
    }
}

/// Returns the address of the first instruction that it cannot do, which it has not begun. A
/// difference stops at `floor`, and each round of a loop takes a step from `allowance`.
#[inline(always)]
pub fn run<Registers: Frame + ?Sized>(
    instructions: &[Instruction],
    mut address: usize,
    frame: &mut Registers,
    floor: i64,
    allowance: &mut u64,
) -> usize {
    macro_rules! or_stop {
        ($attempt:expr) => {
            match $attempt {
                Some(outcome) => outcome,
                None => {
                    cold_path();
                    return address;
                }
            }
        };
    }
    macro_rules! word {
        ($register:expr) => {
            *or_stop!(frame.word($register))
        };
    }
    macro_rules! jump_if {
        ($is_taken:expr, $to:expr) => {
            if $is_taken {
                if $to as usize <= address {
                    *allowance = or_stop!(allowance.checked_sub(1));
                }
                address = $to as usize;
                continue;
            }
        };
    }

    loop {
        match *or_stop!(instructions.get(address)) {
            Instruction::Move(target, source) => word!(target) = word!(source),
            Instruction::LoadSmall(target, number) => word!(target) = number,
            Instruction::Add(target, left, right) => {
                word!(target) = or_stop!(word!(left).checked_add(word!(right)));
            }
            Instruction::Subtract(target, left, right) => {
                word!(target) = or_stop!(word!(left).checked_sub(word!(right))).max(floor);
            }
            Instruction::Multiply(target, left, right) => {
                word!(target) = or_stop!(word!(left).checked_mul(word!(right)));
            }
            Instruction::Binary(operator, target, left, right) => {
                word!(target) = or_stop!(apply(operator, word!(left), word!(right)));
            }
            Instruction::AddImmediate(target, left, right) => {
                word!(target) = or_stop!(word!(left).checked_add(right.into()));
            }
            Instruction::SubtractImmediate(target, left, right) => {
                word!(target) = or_stop!(word!(left).checked_sub(right.into())).max(floor);
            }
            Instruction::Affine { target, source, factor, offset } => {
                let product = or_stop!(word!(source).checked_mul(factor.into()));
                word!(target) = or_stop!(product.checked_add(offset.into()));
            }
            Instruction::DivideImmediate(target, left, right) => {
                word!(target) = or_stop!(word!(left).checked_div(right.into()));
            }
            Instruction::RemainderImmediate(target, left, right) => {
                word!(target) = or_stop!(word!(left).checked_rem(right.into()));
            }
            Instruction::ShiftRight(target, left, bits) => {
                let number = word!(left);
                word!(target) = (number + bias(number, bits)) >> bits;
            }
            Instruction::LowBits(target, left, bits) => {
                let number = word!(left);
                let bias = bias(number, bits);
                word!(target) = ((number + bias) & mask(bits)) - bias;
            }
            Instruction::Jump(to) => jump_if!(true, to),
            Instruction::Branch(comparison, left, right, to) => {
                let (left, right) = (word!(left), word!(right));
                jump_if!(comparison.holds(left.cmp(&right)), to);
            }
            Instruction::BranchImmediate(comparison, left, right, to) => {
                jump_if!(comparison.holds(Ord::cmp(&word!(left), &right.into())), to);
            }
            Instruction::BranchOnBits { when, source, mask, value, to } => {
                jump_if!((word!(source) & i64::from(mask) == i64::from(value)) == when, to);
            }
            Instruction::EnterWordLoop { to, .. } if Registers::IS_COPY => jump_if!(true, to),
            Instruction::Next { index, count, body } => {
                let count = word!(count);
                let index = &mut word!(index);
                if *index < count {
                    *allowance = or_stop!(allowance.checked_sub(1));
                    *index += 1;
                    address = body as usize;
                    continue;
                }
            }
            _ => return address,
        }
        address += 1;
    }
}

fn mask(bits: u32) -> i64 {
    (1 << bits) - 1
}

/// What to add before a shift, so that a negative number too rounds towards 0.
fn bias(number: i64, bits: u32) -> i64 {
    (number >> 63) & mask(bits)
}

/// The operators that have no instruction of their own.
#[inline(always)]
fn apply(operator: Binary, left: i64, right: i64) -> Option<i64> {
    Some(match operator {
        Binary::Add | Binary::Subtract | Binary::Multiply => return None,
        Binary::Divide => left.checked_div(right)?,
        Binary::Remainder => left.checked_rem(right)?,
        Binary::Power => left.checked_pow(u32::try_from(right).ok()?)?,
        Binary::Minimum => left.min(right),
        Binary::Maximum => left.max(right),
        Binary::Equal => (left == right).into(),
        Binary::NotEqual => (left != right).into(),
        Binary::Less => (left < right).into(),
        Binary::LessOrEqual => (left <= right).into(),
        Binary::Greater => (left > right).into(),
        Binary::GreaterOrEqual => (left >= right).into(),
        Binary::And => (left != 0 && right != 0).into(),
        Binary::Or => (left != 0 || right != 0).into(),
    })
}
