//! The inner loop: moves, jumps and instructions about numbers, for as long as those are small.
//! It calls nothing, so its state stays in the processor's registers.
//!
//! A word here is that of a small [`Slot`], and so twice its number.

use std::hint::cold_path;

use crate::code::{Instruction, Register};
use crate::slot::Slot;
use loopc_systemt::{Binary, Domain};

/// Code whose frames have at most so many registers runs with no bound to check.
pub const WINDOW: usize = 256;

pub trait Frame {
    fn slot(&mut self, register: Register) -> &mut Slot;
}

impl Frame for [Slot] {
    #[inline(always)]
    fn slot(&mut self, register: Register) -> &mut Slot {
        &mut self[register as usize]
    }
}

impl Frame for [Slot; WINDOW] {
    #[inline(always)]
    fn slot(&mut self, register: Register) -> &mut Slot {
        &mut self[register as usize % WINDOW]
    }
}

/// The word at which a difference stops.
pub fn floor(domain: Domain) -> i64 {
    if domain == Domain::Natural { 0 } else { i64::MIN }
}

/// Returns the address of the first instruction that it cannot do, which it has not begun, and
/// what is left of the allowance, from which each round of a loop takes a step.
#[inline(never)]
pub fn run<Registers: Frame + ?Sized>(
    instructions: &[Instruction],
    mut address: usize,
    frame: &mut Registers,
    floor: i64,
    mut allowance: i64,
) -> (usize, i64) {
    macro_rules! or_stop {
        ($attempt:expr) => {
            match $attempt {
                Some(outcome) => outcome,
                None => {
                    cold_path();
                    return (address, allowance);
                }
            }
        };
    }
    macro_rules! word {
        ($register:expr) => {
            or_stop!(Some(*frame.slot($register)).filter(|slot| slot.is_small())).0
        };
    }
    macro_rules! set {
        ($target:expr, $attempt:expr) => {
            *frame.slot($target) = Slot(or_stop!($attempt))
        };
    }
    macro_rules! step {
        () => {
            allowance = or_stop!((allowance > 0).then(|| allowance - 1))
        };
    }
    macro_rules! jump_if {
        ($is_taken:expr, $to:expr) => {
            if $is_taken {
                if $to as usize <= address {
                    step!();
                }
                address = $to as usize;
                continue;
            }
        };
    }
    let word_of = |number: i32| Slot::from(number).0;

    loop {
        match *or_stop!(instructions.get(address)) {
            Instruction::Move(target, source) => *frame.slot(target) = *frame.slot(source),
            Instruction::Load(target, constant) => *frame.slot(target) = constant,
            Instruction::Add(target, left, right) => {
                set!(target, apply(Binary::Add, word!(left), word!(right), floor));
            }
            Instruction::Subtract(target, left, right) => {
                set!(target, apply(Binary::Subtract, word!(left), word!(right), floor));
            }
            Instruction::Multiply(target, left, right) => {
                set!(target, apply(Binary::Multiply, word!(left), word!(right), floor));
            }
            Instruction::Binary(operator, target, left, right) => {
                set!(target, apply(operator, word!(left), word!(right), floor));
            }
            Instruction::AddImmediate(target, left, right) => {
                set!(target, apply(Binary::Add, word!(left), word_of(right), floor));
            }
            Instruction::SubtractImmediate(target, left, right) => {
                set!(target, apply(Binary::Subtract, word!(left), word_of(right), floor));
            }
            Instruction::Affine { target, source, factor, offset } => {
                let product = or_stop!(word!(source).checked_mul(factor.into()));
                set!(target, product.checked_add(word_of(offset.into())));
            }
            Instruction::DivideImmediate(target, left, right) => {
                set!(target, apply(Binary::Divide, word!(left), word_of(right), floor));
            }
            Instruction::RemainderImmediate(target, left, right) => {
                set!(target, apply(Binary::Remainder, word!(left), word_of(right), floor));
            }
            Instruction::ShiftRight(target, left, bits) => {
                let word = word!(left);
                *frame.slot(target) = Slot((word + bias(word, bits)) >> bits & !1);
            }
            Instruction::LowBits(target, left, bits) => {
                let word = word!(left);
                let bias = bias(word, bits);
                *frame.slot(target) = Slot(((word + bias) & mask(bits)) - bias);
            }
            Instruction::Jump(to) => jump_if!(true, to),
            Instruction::Branch(comparison, left, right, to) => {
                let (left, right) = (word!(left), word!(right));
                jump_if!(comparison.holds(left.cmp(&right)), to);
            }
            Instruction::BranchImmediate(comparison, left, right, to) => {
                jump_if!(comparison.holds(word!(left).cmp(&word_of(right))), to);
            }
            Instruction::BranchOnBits { when, source, mask, value, to } => {
                jump_if!((word!(source) & word_of(mask.into()) == word_of(value)) == when, to);
            }
            Instruction::Next { index, count, body } => {
                let round = frame.slot(index).0;
                if round < word!(count) {
                    step!();
                    *frame.slot(index) = Slot(round + word_of(1));
                    address = body as usize;
                    continue;
                }
            }
            _ => return (address, allowance),
        }
        address += 1;
    }
}

/// The word of 2^bits - 1.
fn mask(bits: u32) -> i64 {
    (2 << bits) - 2
}

/// What to add before a shift, so that a negative number too rounds towards 0.
fn bias(word: i64, bits: u32) -> i64 {
    (word >> 63) & mask(bits)
}

/// Nothing, if the result is not small or the divisor is 0.
#[inline(always)]
pub fn apply(operator: Binary, left: i64, right: i64, floor: i64) -> Option<i64> {
    let truth = |holds: bool| 2 * i64::from(holds);
    Some(match operator {
        Binary::Add => left.checked_add(right)?,
        Binary::Subtract => left.checked_sub(right)?.max(floor),
        Binary::Multiply => left.checked_mul(right >> 1)?,
        Binary::Divide => left.checked_div(right)?.checked_mul(2)?,
        Binary::Remainder => left.checked_rem(right)?,
        Binary::Power => (left >> 1).checked_pow((right >> 1).try_into().ok()?)?.checked_mul(2)?,
        Binary::Minimum => left.min(right),
        Binary::Maximum => left.max(right),
        Binary::Equal => truth(left == right),
        Binary::NotEqual => truth(left != right),
        Binary::Less => truth(left < right),
        Binary::LessOrEqual => truth(left <= right),
        Binary::Greater => truth(left > right),
        Binary::GreaterOrEqual => truth(left >= right),
        Binary::And => truth(left != 0 && right != 0),
        Binary::Or => truth(left != 0 || right != 0),
    })
}
