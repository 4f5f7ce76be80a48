//! Instructions about numbers: on words in the hope that they fit, exactly where they often have
//! not, and both ways at once where a conditional is short.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::arithmetic::comparison;
use super::{Emitter, FIXED, Held, Path, Word};
use crate::code::{Address, Choice, Instruction, Operand, Reduction, Register};
use crate::formula::{Formula, Purpose, decode};
use crate::machine::Reason;
use crate::native::interval::Interval;
use crate::native::state::{REFUSED, State};
use crate::slot::Slot;
use loopc_systemt::Binary;

/// Writes that have not been made, because it is not known whether they should be.
type Writes = Vec<(Register, Word)>;

impl Emitter<'_> {
    pub(super) fn value(&mut self, address: Address, formula: &Formula) -> Word {
        let result = self.calculate(address, formula);
        self.as_number(result)
    }

    /// Of a test, as a condition of Cranelift's.
    pub(super) fn truth(&mut self, address: Address, test: &Formula) -> Value {
        self.calculate(address, test).value
    }

    /// A test gives a condition, and not a word.
    fn calculate(&mut self, address: Address, formula: &Formula) -> Word {
        let operands = self.operands(formula, &[]);
        let is_power = formula.operator == Binary::Power;
        if !is_power && !self.planner.profile.meets_big_numbers(address) {
            let miss = self.exit(address, Reason::Miss);
            return self.hopefully(formula, operands, miss);
        }
        let done = self.block();
        let kind = if formula.is_test() { I8 } else { I64 };
        let value = self.cursor.func.dfg.append_block_param(done, kind);
        if !is_power {
            let not_small = self.cold_block();
            let result = self.on_words(formula, operands, not_small).value;
            self.jump(done, &[result]);
            self.switch_to(not_small);
        }
        if let (Some(condition), None) = (comparison(formula.operator), formula.then) {
            let both_big = self.cold_block();
            let result = self.compare_with_one_big(condition, operands, both_big);
            self.jump(done, &[result]);
            self.switch_to(both_big);
        }
        let result = self.exactly(address, formula, operands);
        self.jump(done, &[result]);
        self.switch_to(done);
        Word { value, interval: formula.is_test().then_some(Interval::TRUTH) }
    }

    fn operands(&mut self, formula: &Formula, writes: &[(Register, Word)]) -> [Word; 2] {
        [Operand::Register(formula.left), formula.right].map(|it| self.operand(it, writes))
    }

    fn operand(&mut self, operand: Operand, writes: &[(Register, Word)]) -> Word {
        match operand {
            Operand::Register(register) => self.read_after(writes, register),
            Operand::Small(constant) => self.slot(constant),
        }
    }

    fn read_after(&mut self, writes: &[(Register, Word)], register: Register) -> Word {
        let written = writes.iter().rfind(|(target, _)| *target == register);
        written.map_or_else(|| self.read(register), |&(_, word)| word)
    }

    /// `miss` must not come back to this path, which from now on takes the operands to be small.
    fn hopefully(&mut self, formula: &Formula, operands: [Word; 2], miss: Block) -> Word {
        let result = self.on_words(formula, operands, miss);
        for Held { word, .. } in &mut self.path.at_hand {
            if operands.iter().any(|operand| operand.value == word.value) {
                word.interval.get_or_insert(Interval::any(self.planner.code.domain));
            }
        }
        result
    }

    /// A big number lies beyond every small one, on the side of its sign.
    fn compare_with_one_big(
        &mut self,
        condition: IntCC,
        operands: [Word; 2],
        both_big: Block,
    ) -> Value {
        let both = self.cursor.ins().band(operands[0].value, operands[1].value);
        let are_big = self.cursor.ins().band_imm_s(both, Slot::REFERENCE_BIT);
        self.forbid(are_big, both_big);
        let [left, right] = operands.map(|Word { value, .. }| {
            let (least, most) = (self.constant(i64::MIN), self.constant(i64::MAX));
            let is_negative = self.cursor.ins().band_imm_s(value, Slot::NEGATIVE_BIT);
            let beyond = self.cursor.ins().select(is_negative, least, most);
            let is_big = self.cursor.ins().band_imm_s(value, Slot::REFERENCE_BIT);
            let small = self.cursor.ins().sshr_imm_s(value, 1);
            self.cursor.ins().select(is_big, beyond, small)
        });
        self.cursor.ins().icmp(condition, left, right)
    }

    fn exactly(&mut self, address: Address, formula: &Formula, [left, right]: [Word; 2]) -> Value {
        let arguments = [self.state, self.constant(address.into()), left.value, right.value];
        let result = self.call_host(offset_of!(State, calculate), arguments);
        let is_refused = self.cursor.ins().icmp_imm_s(IntCC::Equal, result, REFUSED.0);
        let exit = self.exit(address, Reason::Service);
        self.forbid(is_refused, exit);
        if formula.is_test() { self.is_true(result) } else { result }
    }

    /// Returns the path on which an operand is not small, which is still at the product.
    pub(super) fn reduce(&mut self, reduction: &Reduction) -> Path {
        let operands = reduction.operands.map(|operand| self.operand(operand, &[]));
        let other = Path { block: self.block(), ..self.path.clone() };
        self.require_small(&operands, other.block);
        self.require(operands[3].value, other.block);
        let value = self.call_host(offset_of!(State, reduce), operands.map(|word| word.value));
        let interval = Some(Interval::any(self.planner.code.domain));
        self.write(reduction.target, Word { value, interval });
        other
    }

    fn call_host(&mut self, field: usize, arguments: [Value; 4]) -> Value {
        let callee = self.field(FIXED, field);
        let call = self.cursor.ins().call_indirect(self.host_signature, callee, &arguments);
        self.cursor.func.dfg.first_result(call)
    }

    /// Does the conditional without a branch. A number that is not small, even on the side that
    /// is not chosen, is a miss before anything has been written. Where those are usual, they
    /// lead to the path that is returned, which is still at the first branch.
    pub(super) fn select(&mut self, branch: Address, choice: &Choice) -> Option<Path> {
        let is_wary =
            (branch..choice.span.end).any(|it| self.planner.profile.meets_big_numbers(it));
        let miss = if is_wary { self.cold_block() } else { self.exit(branch, Reason::Miss) };
        let with_branches = is_wary.then(|| Path { block: miss, ..self.path.clone() });
        let words = self.speculate(branch, choice, Vec::new(), miss);
        choice.results.iter().zip(words).for_each(|(&register, word)| self.write(register, word));
        with_branches
    }

    /// The results of the conditional, if it goes on from this address after these writes.
    fn speculate(
        &mut self,
        mut address: Address,
        choice: &Choice,
        mut writes: Writes,
        miss: Block,
    ) -> Vec<Word> {
        while address < choice.span.end {
            let instruction = self.planner.code.instructions[address as usize];
            address += 1;
            match (instruction, decode(instruction)) {
                (Instruction::Jump(to), _) => address = to,
                (Instruction::Load(target, constant), _) => {
                    writes.push((target, self.slot(constant)))
                }
                (Instruction::Move(target, source), _) => {
                    writes.push((target, self.read_after(&writes, source)));
                }
                (_, Some((formula, Purpose::Assign(target)))) => {
                    let operands = self.operands(&formula, &writes);
                    let result = self.hopefully(&formula, operands, miss);
                    writes.push((target, self.as_number(result)));
                }
                (_, Some((test, Purpose::Branch(to)))) => {
                    let operands = self.operands(&test, &writes);
                    let is_taken = self.hopefully(&test, operands, miss).value;
                    let taken = self.speculate(to, choice, writes.clone(), miss);
                    let not_taken = self.speculate(address, choice, writes, miss);
                    let choose = |(first, second): (Word, Word)| {
                        let value = self.cursor.ins().select(is_taken, first.value, second.value);
                        Word::one_of(value, [first, second])
                    };
                    return taken.into_iter().zip(not_taken).map(choose).collect();
                }
                _ => unreachable!("{instruction:?} is not cheap"),
            }
        }
        choice.results.iter().map(|&register| self.read_after(&writes, register)).collect()
    }
}
