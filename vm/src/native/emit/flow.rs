//! Goes through the instructions of a plan, and follows the jumps between them.

use cranelift_codegen::ir::InstBuilder;

use super::joins::Head;
use super::{Emitter, Path, Word};
use crate::code::{Address, Instruction};
use crate::formula::{Formula, Purpose, decode};
use crate::machine::Reason;
use crate::native::carried::carried;
use crate::native::interval::Interval;
use crate::native::plan::Plan;
use crate::slot::Slot;
use loopc_memory::FxHashMap;

/// A fragment, or a function that is inlined in one.
struct Region {
    plan: Plan,
    /// The paths that lead to each instruction which has not had its turn.
    waiting: FxHashMap<Address, Vec<Path>>,
    heads: FxHashMap<Address, Head>,
    returning: Vec<Path>,
}

impl Emitter<'_> {
    /// Ends the path with the code of the plan. Returns the paths on which an inlined
    /// function returns.
    pub(super) fn region(&mut self, plan: Plan) -> Vec<Path> {
        let order = plan.order.clone();
        let waiting = FxHashMap::from_iter([(order[0], vec![self.path.clone()])]);
        let mut region =
            Region { plan, waiting, heads: FxHashMap::default(), returning: Vec::new() };
        for address in order {
            let paths = region.waiting.remove(&address).unwrap_or_default();
            if region.plan.heads.contains(&address) {
                let carried = carried(&self.planner, address, &region.plan.scope);
                region.heads.insert(address, self.start_loop(address, carried, paths));
            } else if !self.join(paths) {
                continue;
            }
            self.instruction(&mut region, address);
        }
        debug_assert!(region.waiting.is_empty());
        region.returning
    }

    /// Ends the path with the instruction.
    fn instruction(&mut self, region: &mut Region, address: Address) {
        let code = self.planner.code;
        let instruction = code.instructions[address as usize];
        match instruction {
            Instruction::Move(target, source) => {
                let word = self.read(source);
                self.write(target, word);
            }
            Instruction::Load(target, constant) => {
                let word = self.slot(constant);
                self.write(target, word);
            }
            Instruction::Jump(to) => return self.branch(region, address, to),

            Instruction::Close { target, function, capture_list } => {
                let captured = &code.capture_lists[capture_list as usize];
                self.close(address, target, code.start_of(function), captured);
            }
            Instruction::Unpack { closure, count } => self.unpack(closure, closure + 1, count),
            Instruction::Remember => self.remember(),
            Instruction::NewCell { target, value } => self.new_cell(address, target, value),
            Instruction::Get { target, cell } => self.unpack(cell, target, 1),
            Instruction::Set { cell, value } => self.set_cell(cell, value),

            Instruction::Call { frame, arguments } => {
                let start = self.start_of(frame + arguments);
                let returning = self.call(address, frame, start);
                return self.go_from(returning, region, address + 1);
            }
            Instruction::CallClosed { frame, function } => {
                let start = self.constant(code.start_of(function).into());
                let returning = self.call(address, frame, start);
                return self.go_from(returning, region, address + 1);
            }
            Instruction::TailCall { arguments } => {
                self.step_into_call(address);
                let start = self.start_of(arguments);
                return self.transfer(start, self.frame);
            }
            Instruction::TailCallClosed { function } => {
                return self.step_to(region, code.start_of(function));
            }
            Instruction::Return if self.inlined.is_some() => {
                return region.returning.push(self.path.clone());
            }
            Instruction::Return => return self.return_to_caller(),
            _ => match decode(instruction) {
                Some((formula, Purpose::Assign(target))) => {
                    if let Some(reduction) = self.planner.reduction(address) {
                        let step_by_step = self.reduce(reduction);
                        self.go(region, reduction.end);
                        self.resume(step_by_step);
                    }
                    let word = self.value(address, &formula);
                    self.write(target, word);
                }
                Some((formula, Purpose::Branch(to))) => {
                    return self.conditional(region, address, &formula, to);
                }
                Some((formula, Purpose::Next(body))) => self.next(region, address, &formula, body),
                None => return self.leave(address, Reason::Service),
            },
        }
        self.go(region, address + 1);
    }

    fn conditional(&mut self, region: &mut Region, address: Address, test: &Formula, to: Address) {
        if let Some(choice) = self.planner.choice(address) {
            let with_branches = self.select(address, choice);
            self.go(region, choice.span.end);
            let Some(path) = with_branches else { return };
            self.resume(path);
        }
        let is_taken = self.truth(address, test);
        let not_taken = self.fork(is_taken);
        self.branch(region, address, to);
        self.go_from(vec![not_taken], region, address + 1);
    }

    /// Goes on where the loop has ended.
    fn next(&mut self, region: &mut Region, address: Address, test: &Formula, body: Address) {
        let has_round = self.truth(address, test);
        let ended = self.fork(has_round);
        // No run lasts for 2^62 rounds, so the index stays small.
        let index = self.read(test.left);
        let Interval { low, high } = self.interval(index);
        let interval = Some(Interval { low: low + 1, high: high + 1 }.within(Interval::SMALL));
        let value = self.cursor.ins().iadd_imm_s(index.value, Slot::from(1).0);
        self.write(test.left, Word { value, interval });
        self.step_to(region, body);
        self.resume(ended);
    }

    fn branch(&mut self, region: &mut Region, from: Address, to: Address) {
        if to <= from { self.step_to(region, to) } else { self.go(region, to) }
    }

    fn step_to(&mut self, region: &mut Region, address: Address) {
        self.forget_scratch(address);
        let allowance = self.path.allowance;
        self.path.allowance = self.constant(-1);
        let overdrawn = self.exit(address, Reason::Arrival);
        self.require(allowance, overdrawn);
        self.path.allowance = self.cursor.ins().iadd_imm_s(allowance, -1);
        self.go(region, address);
    }

    fn go_from(&mut self, paths: Vec<Path>, region: &mut Region, address: Address) {
        for path in paths {
            self.resume(path);
            self.go(region, address);
        }
    }

    fn go(&mut self, region: &mut Region, address: Address) {
        if let Some(head) = region.heads.get(&address) {
            self.go_to_head(head);
        } else if region.plan.scope.contains(&address) {
            region.waiting.entry(address).or_default().push(self.path.clone());
        } else {
            // The way out of a loop should not stand between its end and its head.
            if !region.heads.is_empty() {
                let block = self.cold_block();
                self.jump(block, &[]);
                self.switch_to(block);
            }
            let address = self.constant(address.into());
            self.transfer(address, self.frame);
        }
    }
}
