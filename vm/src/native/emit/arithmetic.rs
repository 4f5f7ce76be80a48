//! The operators on the words of small numbers, as `words::apply` has them.
//!
//! Cranelift tests the processor's overflow flag in three instructions, so where it can be, an
//! overflow is ruled out by intervals or found by a comparison. Division by a constant is left to
//! its own rewriting.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::{Emitter, Word};
use crate::code::Operand;
use crate::formula::Formula;
use crate::native::interval::Interval;
use crate::slot::Slot;
use loopc_systemt::{Binary, Domain};

pub(super) fn comparison(operator: Binary) -> Option<IntCC> {
    Some(match operator {
        Binary::Equal => IntCC::Equal,
        Binary::NotEqual => IntCC::NotEqual,
        Binary::Less => IntCC::SignedLessThan,
        Binary::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Binary::Greater => IntCC::SignedGreaterThan,
        Binary::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
        _ => return None,
    })
}

impl Emitter<'_> {
    /// Goes to `miss` unless the operands and the result are small. A test gives a condition.
    pub(super) fn on_words(&mut self, formula: &Formula, operands: [Word; 2], miss: Block) -> Word {
        self.require_small(&operands, miss);
        let first = match (formula.operator, formula.right, formula.then) {
            // Whether a power of two divides a number does not depend on its sign.
            (
                Binary::Remainder,
                Operand::Small(by),
                Some((Binary::Equal | Binary::NotEqual, Slot::ZERO)),
            ) if by.0.count_ones() == 1 => {
                let value = self.cursor.ins().band_imm_s(operands[0].value, by.0 - 1);
                Word { value, interval: Some(Interval::SMALL) }
            }
            _ => self.apply(formula.operator, operands, miss),
        };
        let Some((operator, constant)) = formula.then else { return first };
        let constant = self.slot(constant);
        self.apply(operator, [first, constant], miss)
    }

    pub(super) fn require_small(&mut self, words: &[Word], miss: Block) {
        let unknown = words.iter().filter(|word| word.interval.is_none()).map(|word| word.value);
        if let Some(all) = unknown.reduce(|all, value| self.cursor.ins().bor(all, value)) {
            let is_big = self.cursor.ins().band_imm_s(all, Slot::REFERENCE_BIT);
            self.forbid(is_big, miss);
        }
    }

    /// The word is that of a small number, and some small number is allowed.
    pub(super) fn require_within(&mut self, word: Word, allowed: Interval, otherwise: Block) {
        let known = self.interval(word);
        let sides = [
            (known.low < allowed.low, IntCC::SignedLessThan, allowed.low),
            (known.high > allowed.high, IntCC::SignedGreaterThan, allowed.high),
        ];
        for (_, side, end) in sides.into_iter().filter(|(may_pass, ..)| *may_pass) {
            let is_beyond = self.cursor.ins().icmp_imm_s(side, word.value, 2 * end as i64);
            self.forbid(is_beyond, otherwise);
        }
    }

    /// Of a word that is known to be small.
    pub(super) fn interval(&self, word: Word) -> Interval {
        word.interval.unwrap_or(Interval::any(self.planner.code.domain))
    }

    /// Turns a condition into the word of 0 or 1, and leaves a word as it is.
    pub(super) fn as_number(&mut self, word: Word) -> Word {
        if self.cursor.func.dfg.value_type(word.value) != I8 {
            return word;
        }
        let number = self.cursor.ins().uextend(I64, word.value);
        Word { value: self.cursor.ins().ishl_imm_s(number, 1), ..word }
    }

    pub(super) fn is_true(&mut self, word: Value) -> Value {
        self.cursor.ins().icmp_imm_s(IntCC::NotEqual, word, 0)
    }

    fn apply(&mut self, operator: Binary, operands: [Word; 2], miss: Block) -> Word {
        let [lefts, rights] = operands.map(|word| self.interval(word));
        let results = lefts.apply(operator, rights, self.planner.code.domain);
        let results = results.expect("a power is never done on words");
        if matches!(operator, Binary::Divide | Binary::Remainder)
            && (rights.low..=rights.high).contains(&0)
        {
            self.require(operands[1].value, miss);
        }
        let value = if Interval::SMALL.holds(results) {
            self.unchecked(operator, operands)
        } else if let Some(safe) = rights.constant().and_then(|right| safe_lefts(operator, right)) {
            self.require_within(operands[0], safe, miss);
            self.unchecked(operator, operands)
        } else {
            let (value, overflows) = self.checked(operator, operands);
            self.forbid(overflows, miss);
            value
        };
        Word { value, interval: Some(results.within(Interval::SMALL)) }
    }

    /// The result, and whether it has overflowed.
    fn checked(&mut self, operator: Binary, operands: [Word; 2]) -> (Value, Value) {
        let [left, right] = operands.map(|word| word.value);
        match operator {
            Binary::Add if self.are_natural(operands) => {
                let sum = self.cursor.ins().iadd(left, right);
                (sum, self.cursor.ins().icmp_imm_s(IntCC::SignedLessThan, sum, 0))
            }
            Binary::Add => self.cursor.ins().sadd_overflow(left, right),
            Binary::Subtract => self.cursor.ins().ssub_overflow(left, right),
            Binary::Multiply => {
                let factor = self.cursor.ins().sshr_imm_s(right, 1);
                self.cursor.ins().smul_overflow(left, factor)
            }
            Binary::Divide => {
                let quotient = self.quotient(operands);
                self.cursor.ins().sadd_overflow(quotient, quotient)
            }
            _ => unreachable!("{operator:?} keeps numbers small"),
        }
    }

    fn unchecked(&mut self, operator: Binary, operands: [Word; 2]) -> Value {
        let [left, right] = operands.map(|word| word.value);
        match (operator, self.interval(operands[1]).constant()) {
            (Binary::Add, _) => self.cursor.ins().iadd(left, right),
            (Binary::Subtract, _) if self.planner.code.domain == Domain::Natural => {
                let (difference, zero) = (self.cursor.ins().isub(left, right), self.constant(0));
                self.cursor.ins().smax(difference, zero)
            }
            (Binary::Subtract, _) => self.cursor.ins().isub(left, right),
            (Binary::Multiply, Some(factor @ (3 | 5 | 9))) => {
                let shifted = self.cursor.ins().ishl_imm_s(left, i64::from(factor.ilog2()));
                self.cursor.ins().iadd(left, shifted)
            }
            (Binary::Multiply, _) => {
                let factor = self.cursor.ins().sshr_imm_s(right, 1);
                self.cursor.ins().imul(left, factor)
            }
            (Binary::Divide, _) => {
                let quotient = self.quotient(operands);
                self.cursor.ins().iadd(quotient, quotient)
            }
            (Binary::Remainder, _) if self.are_natural(operands) => {
                self.cursor.ins().urem(left, right)
            }
            (Binary::Remainder, _) => self.cursor.ins().srem(left, right),
            (Binary::Minimum, _) => self.cursor.ins().smin(left, right),
            (Binary::Maximum, _) => self.cursor.ins().smax(left, right),
            (Binary::And, _) => {
                let (left, right) = (self.is_true(left), self.is_true(right));
                self.cursor.ins().band(left, right)
            }
            (Binary::Or, _) => {
                let either = self.cursor.ins().bor(left, right);
                self.is_true(either)
            }
            _ => {
                let condition = comparison(operator).expect("only comparisons are left");
                self.cursor.ins().icmp(condition, left, right)
            }
        }
    }

    /// A number, not a word. A word is even and so never -1, by which a division could trap.
    fn quotient(&mut self, operands @ [left, right]: [Word; 2]) -> Value {
        match self.are_natural(operands) {
            true => self.cursor.ins().udiv(left.value, right.value),
            false => self.cursor.ins().sdiv(left.value, right.value),
        }
    }

    fn are_natural(&self, operands: [Word; 2]) -> bool {
        operands.iter().all(|&word| self.interval(word).low >= 0)
    }
}

/// The left operands that give a small result with this right one.
fn safe_lefts(operator: Binary, right: i64) -> Option<Interval> {
    let (Interval { low, high }, right) = (Interval::SMALL, i128::from(right));
    match operator {
        Binary::Add => Some(Interval { low: low - right, high: high - right }),
        Binary::Subtract => Some(Interval { low: low + right, high: high + right }),
        Binary::Multiply if right > 0 => Some(Interval { low: low / right, high: high / right }),
        _ => None,
    }
}
