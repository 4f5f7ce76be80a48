//! The operators on the words of small numbers, as `words::apply` has them.
//!
//! Cranelift tests the processor's overflow flag in three instructions, so where it can be, an
//! overflow is found by one comparison. Division by a constant is left to its own rewriting.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::{Emitter, Word};
use crate::formula::{Formula, Operand};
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
    pub(super) fn on_words(
        &mut self,
        formula: &Formula,
        operands: [Word; 2],
        miss: Block,
    ) -> Value {
        self.require_small(&operands, miss);
        let left = operands[0].value;
        let first = match (formula.operator, formula.right, formula.then) {
            // Whether a power of two divides a number does not depend on its sign.
            (
                Binary::Remainder,
                Operand::Small(Slot(by)),
                Some((Binary::Equal | Binary::NotEqual, Slot::ZERO)),
            ) if by.count_ones() == 1 => self.cursor.ins().band_imm_s(left, by - 1),
            (operator, Operand::Small(right), _) => self.with_constant(operator, left, right, miss),
            (operator, _, _) => self.apply(operator, left, operands[1].value, miss),
        };
        formula
            .then
            .map_or(first, |(operator, right)| self.with_constant(operator, first, right, miss))
    }

    pub(super) fn require_small(&mut self, words: &[Word], miss: Block) {
        let unknown = words.iter().filter(|word| !word.is_small).map(|word| word.value);
        if let Some(all) = unknown.reduce(|all, value| self.cursor.ins().bor(all, value)) {
            let is_big = self.cursor.ins().band_imm_s(all, Slot::REFERENCE_BIT);
            self.forbid(is_big, miss);
        }
    }

    /// Turns a condition into the word of 0 or 1, and leaves a word as it is.
    pub(super) fn as_word(&mut self, value: Value) -> Value {
        if self.cursor.func.dfg.value_type(value) != I8 {
            return value;
        }
        let number = self.cursor.ins().uextend(I64, value);
        self.cursor.ins().ishl_imm_s(number, 1)
    }

    pub(super) fn is_true(&mut self, word: Value) -> Value {
        self.cursor.ins().icmp_imm_s(IntCC::NotEqual, word, 0)
    }

    fn is_natural(&self) -> bool {
        self.planner.code.domain == Domain::Natural
    }

    fn with_constant(
        &mut self,
        operator: Binary,
        left: Value,
        Slot(right): Slot,
        miss: Block,
    ) -> Value {
        let (number, is_natural) = (right >> 1, self.is_natural());
        match operator {
            Binary::Add | Binary::Subtract if !is_natural => {
                let addend = if operator == Binary::Add { right } else { -right };
                match addend {
                    0.. => {
                        self.forbid_beyond(IntCC::SignedGreaterThan, left, i64::MAX - addend, miss)
                    }
                    _ => self.forbid_beyond(IntCC::SignedLessThan, left, i64::MIN - addend, miss),
                }
                self.cursor.ins().iadd_imm_s(left, addend)
            }
            Binary::Multiply if number > 0 => {
                self.forbid_beyond(IntCC::SignedGreaterThan, left, i64::MAX / number, miss);
                if !is_natural {
                    self.forbid_beyond(IntCC::SignedLessThan, left, i64::MIN / number, miss);
                }
                if let 3 | 5 | 9 = number {
                    let shifted = self.cursor.ins().ishl_imm_s(left, i64::from(number.ilog2()));
                    return self.cursor.ins().iadd(left, shifted);
                }
                self.cursor.ins().imul_imm_s(left, number)
            }
            Binary::Divide if number > 0 => {
                let quotient = match is_natural {
                    true => self.cursor.ins().udiv_imm_s(left, right),
                    false => self.cursor.ins().sdiv_imm_s(left, right),
                };
                self.cursor.ins().iadd(quotient, quotient)
            }
            Binary::Remainder if number > 0 && is_natural => {
                self.cursor.ins().urem_imm_s(left, right)
            }
            Binary::Remainder if number > 0 => self.cursor.ins().srem_imm_s(left, right),
            _ => {
                let right = self.constant(right);
                self.apply(operator, left, right, miss)
            }
        }
    }

    fn apply(&mut self, operator: Binary, left: Value, right: Value, miss: Block) -> Value {
        let is_natural = self.is_natural();
        if let Binary::Divide | Binary::Remainder = operator {
            self.require(right, miss);
        }
        let (result, overflows) = match operator {
            Binary::Add if is_natural => {
                let sum = self.cursor.ins().iadd(left, right);
                (sum, self.cursor.ins().icmp_imm_s(IntCC::SignedLessThan, sum, 0))
            }
            Binary::Add => self.cursor.ins().sadd_overflow(left, right),
            Binary::Subtract if is_natural => {
                let (difference, zero) = (self.cursor.ins().isub(left, right), self.constant(0));
                return self.cursor.ins().smax(difference, zero);
            }
            Binary::Subtract => self.cursor.ins().ssub_overflow(left, right),
            Binary::Multiply => {
                let factor = self.cursor.ins().sshr_imm_s(right, 1);
                self.cursor.ins().smul_overflow(left, factor)
            }
            Binary::Divide if is_natural => {
                let quotient = self.cursor.ins().udiv(left, right);
                return self.cursor.ins().iadd(quotient, quotient);
            }
            // A word is even and so never -1, by which the processor's division could overflow.
            Binary::Divide => {
                let quotient = self.cursor.ins().sdiv(left, right);
                self.cursor.ins().sadd_overflow(quotient, quotient)
            }
            Binary::Remainder if is_natural => return self.cursor.ins().urem(left, right),
            Binary::Remainder => return self.cursor.ins().srem(left, right),
            Binary::Minimum => return self.cursor.ins().smin(left, right),
            Binary::Maximum => return self.cursor.ins().smax(left, right),
            Binary::And => {
                let (left, right) = (self.is_true(left), self.is_true(right));
                return self.cursor.ins().band(left, right);
            }
            Binary::Or => {
                let either = self.cursor.ins().bor(left, right);
                return self.is_true(either);
            }
            _ => {
                let condition = comparison(operator).expect("a power is never done on words");
                return self.cursor.ins().icmp(condition, left, right);
            }
        };
        self.forbid(overflows, miss);
        result
    }

    fn forbid_beyond(&mut self, side: IntCC, value: Value, bound: i64, miss: Block) {
        let is_beyond = self.cursor.ins().icmp_imm_s(side, value, bound);
        self.forbid(is_beyond, miss);
    }
}
