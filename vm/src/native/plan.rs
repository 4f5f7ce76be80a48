//! The decisions about a fragment: how far it reaches, which conditionals become selects, and
//! which calls are inlined.

use std::ops::Range;

use super::profile::Profile;
use crate::code::{Address, Choice, Code, Instruction, Operand, Reduction};
use crate::formula::{Formula, Purpose, decode, registers};
use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::Binary;

/// Longer code is cut, so that the time to compile it grows no faster than it does.
const LONGEST_FRAGMENT: Address = 256;
const LONGEST_INLINED: Address = 32;
/// Doing so many instructions in vain costs less than a branch that is often guessed wrong.
const LONGEST_SELECT: usize = 10;
/// In a longer loop, the stores of all its exits would take too long to compile.
const LONGEST_SHORT_LOOP: usize = 64;

/// The conditionals that are cheap enough to do both ways, by the address of their first branch.
/// Each is cut down to the part from there on, and to the results that it may change.
pub struct Choices(FxHashMap<Address, Choice>);

impl Choices {
    pub fn of(code: &Code) -> Self {
        let at = |address: Address| code.instructions[address as usize];
        let is_branch =
            |&address: &Address| matches!(decode(at(address)), Some((_, Purpose::Branch(_))));
        let is_cheap = |address: Address| match (at(address), decode(at(address))) {
            (Instruction::Move(..) | Instruction::Load(..), _) => true,
            (Instruction::Jump(to), _) => to > address,
            (_, Some((formula, Purpose::Branch(to)))) => to > address && is_quick(&formula),
            (_, Some((formula, Purpose::Assign(_)))) => is_quick(&formula),
            _ => false,
        };
        let cut_down = |choice: &Choice| {
            let branch = choice.span.clone().take(LONGEST_FRAGMENT as usize).find(is_branch)?;
            let span = branch..choice.span.end;
            (span.len() <= LONGEST_SELECT && span.clone().all(is_cheap)).then_some(())?;
            let written = Vec::from_iter(span.clone().filter_map(|it| registers(at(it)).1));
            let results =
                choice.results.iter().copied().filter(|it| written.contains(it)).collect();
            Some((branch, Choice { span, results }))
        };
        Choices(code.choices.iter().filter_map(cut_down).collect())
    }
}

fn is_quick(formula: &Formula) -> bool {
    match (formula.operator, formula.right) {
        (Binary::Divide | Binary::Remainder, Operand::Small(by)) => by.0.count_ones() == 1,
        (operator, _) => !matches!(operator, Binary::Divide | Binary::Remainder | Binary::Power),
    }
}

#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub code: &'a Code,
    pub choices: &'a Choices,
    pub profile: &'a Profile,
}

pub struct Plan {
    /// Control that leaves these addresses leaves the fragment.
    pub scope: Range<Address>,
    /// Those that can be reached. Each comes after all that lead to it, unless it is a head.
    pub order: Vec<Address>,
    pub heads: FxHashSet<Address>,
}

impl Plan {
    pub fn is_short_loop(&self) -> bool {
        !self.heads.is_empty() && self.order.len() <= LONGEST_SHORT_LOOP
    }
}

impl<'a> Planner<'a> {
    /// A fragment is the innermost loop around its entry, or else the function. An outer loop
    /// gets a fragment of its own when it is hot, with a copy of the inner one.
    pub fn plan(&self, entry: Address) -> Plan {
        let mut scope = self.code.surroundings(entry);
        if scope.len() > LONGEST_FRAGMENT as usize {
            // Cuts at fixed places make the fragments of different entries lead to the same ones.
            scope = entry..scope.end.min((entry + 1).next_multiple_of(LONGEST_FRAGMENT));
        }
        self.plan_within(entry, scope)
    }

    /// For an inlined function, from its start.
    pub fn plan_whole(&self, start: Address) -> Plan {
        self.plan_within(start, start..self.code.function_at(start).end)
    }

    fn plan_within(&self, entry: Address, scope: Range<Address>) -> Plan {
        let mut plan = Plan { scope, order: Vec::new(), heads: FxHashSet::default() };
        self.visit(entry, &mut plan, &mut FxHashMap::default());
        plan.order.reverse();
        plan
    }

    fn visit(&self, address: Address, plan: &mut Plan, is_done: &mut FxHashMap<Address, bool>) {
        match is_done.get(&address) {
            Some(false) => _ = plan.heads.insert(address),
            None if plan.scope.contains(&address) => {
                is_done.insert(address, false);
                for next in self.successors(address).into_iter().flatten() {
                    self.visit(next, plan, is_done);
                }
                is_done.insert(address, true);
                plan.order.push(address);
            }
            _ => {}
        }
    }

    /// All the addresses that `emit` may go on at.
    fn successors(&self, address: Address) -> [Option<Address>; 3] {
        use Instruction::*;
        let (instruction, next) = (self.code.instructions[address as usize], Some(address + 1));
        if let Some((_, Purpose::Branch(to) | Purpose::Next(to))) = decode(instruction) {
            return [self.choice(address).map(|choice| choice.span.end), Some(to), next];
        }
        if let Some(reduction) = self.reduction(address) {
            return [Some(reduction.end), next, None];
        }
        let only = match instruction {
            Jump(to) => Some(to),
            TailCallClosed { function } => Some(self.code.start_of(function)),
            Call { .. } | CallClosed { .. } => self.inlined(address).and(next),
            TailCall { .. } | Return | Print { .. } | Halt(_) | Finish => None,
            _ => next,
        };
        [only, None, None]
    }

    /// The conditional that starts with the branch at this address, if it becomes selects.
    pub fn choice(&self, address: Address) -> Option<&'a Choice> {
        self.choices.0.get(&address)
    }

    /// The reduction that starts with the product at this address, if that often overflows.
    pub fn reduction(&self, address: Address) -> Option<&'a Reduction> {
        self.code.reductions.get(&address).filter(|_| self.profile.meets_big_numbers(address))
    }

    /// The function to inline at this call: the usual one, if it is short and has no loop or call.
    pub fn inlined(&self, call: Address) -> Option<Address> {
        use Instruction::*;
        let start = match self.code.instructions[call as usize] {
            CallClosed { function, .. } => self.code.start_of(function),
            _ => self.profile.usual_callee(call)?,
        };
        let end = self.code.function_at(start).end;
        let is_plain = |address: Address| match self.code.instructions[address as usize] {
            Call { .. } | CallClosed { .. } | TailCall { .. } | TailCallClosed { .. } => false,
            Print { .. } => false,
            _ => self.successors(address).into_iter().flatten().all(|next| next > address),
        };
        (end - start <= LONGEST_INLINED && (start..end).all(is_plain)).then_some(start)
    }
}
