//! Goes through the instructions of a plan, and joins the paths between them.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::{Emitter, Path, Word};
use crate::code::{Address, Instruction};
use crate::formula::{Formula, Purpose, decode};
use crate::machine::Reason;
use crate::native::plan::{Carried, Plan};
use crate::slot::Slot;
use loopc_memory::FxHashMap;

/// A fragment, or a function that is inlined in one.
struct Region {
    plan: Plan,
    /// The paths that lead to each instruction which has not had its turn.
    waiting: FxHashMap<Address, Vec<Path>>,
    /// The block at the head of each loop, which takes the allowance and what is carried.
    heads: FxHashMap<Address, (Block, Vec<Carried>)>,
    returning: Vec<Path>,
}

impl Emitter<'_> {
    /// Ends the path with the code from `entry` on. Returns the paths on which an inlined
    /// function returns.
    pub(super) fn region(&mut self, entry: Address) -> Vec<Path> {
        let plan = match self.inlined {
            Some(_) => self.planner.plan_whole(entry),
            None => self.planner.plan(entry),
        };
        let order = plan.order.clone();
        let waiting = FxHashMap::from_iter([(entry, vec![self.path.clone()])]);
        let mut region =
            Region { plan, waiting, heads: FxHashMap::default(), returning: Vec::new() };
        for address in order {
            let paths = region.waiting.remove(&address).unwrap_or_default();
            if region.plan.heads.contains(&address) {
                self.start_loop(&mut region, address, paths);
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
        let index = self.read(test.left).value;
        let value = self.cursor.ins().iadd_imm_s(index, Slot::from(1).0);
        self.write(test.left, Word { value, is_small: true });
        self.step_to(region, body);
        self.resume(ended);
    }

    fn branch(&mut self, region: &mut Region, from: Address, to: Address) {
        if to <= from { self.step_to(region, to) } else { self.go(region, to) }
    }

    fn step_to(&mut self, region: &mut Region, address: Address) {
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
        if let Some((block, carried)) = region.heads.get(&address) {
            self.enter_loop(address, *block, carried);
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

    /// Goes on where the paths meet, with what all have at hand. Returns whether there are any.
    fn join(&mut self, mut paths: Vec<Path>) -> bool {
        if paths.len() <= 1 {
            return paths.pop().map(|path| self.resume(path)).is_some();
        }
        let block = self.block();
        let mut arguments = vec![Vec::new(); paths.len()];
        let mut merge = |values: Vec<Value>| {
            if values.iter().all(|&value| value == values[0]) {
                return values[0];
            }
            arguments.iter_mut().zip(values).for_each(|(list, value)| list.push(value));
            self.cursor.func.dfg.append_block_param(block, I64)
        };
        let allowance = merge(paths.iter().map(|path| path.allowance).collect());
        let shared = paths[0].at_hand.iter().filter_map(|&(place, _)| {
            let words: Vec<Word> = paths.iter().map(|it| it.find(place)).collect::<Option<_>>()?;
            let value = merge(words.iter().map(|word| word.value).collect());
            Some((place, Word { value, is_small: words.iter().all(|word| word.is_small) }))
        });
        let at_hand = shared.collect();
        for (path, arguments) in paths.iter().zip(arguments) {
            self.switch_to(path.block);
            self.jump(block, &arguments);
        }
        self.resume(Path { block, allowance, at_hand });
        true
    }

    fn start_loop(&mut self, region: &mut Region, head: Address, paths: Vec<Path>) {
        let (block, carried) = (self.block(), self.planner.carried(head, &region.plan.scope));
        let mut parameter = || self.cursor.func.dfg.append_block_param(block, I64);
        let allowance = parameter();
        let at_hand = carried.iter().map(|&Carried { register, is_small }| {
            (register, Word { value: parameter(), is_small })
        });
        let path = Path { block, allowance, at_hand: at_hand.collect() };
        region.heads.insert(head, (block, carried));
        self.go_from(paths, region, head);
        self.resume(path);
    }

    fn enter_loop(&mut self, head: Address, block: Block, carried: &[Carried]) {
        let words = Vec::from_iter(carried.iter().map(|it| self.read(it.register)));
        let hoped = carried.iter().zip(&words).filter(|(it, word)| it.is_small && !word.is_small);
        let hoped = Vec::from_iter(hoped.map(|(_, word)| *word));
        if !hoped.is_empty() {
            let exit = self.exit(head, Reason::Miss);
            self.require_small(&hoped, exit);
        }
        let values = words.iter().map(|word| word.value);
        self.jump(block, &Vec::from_iter([self.path.allowance].into_iter().chain(values)));
    }
}
