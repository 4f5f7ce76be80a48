//! What each instruction does.

use std::mem::replace;

use dashu_int::IBig;
use loopc_frontend::imperative::tree::Action;
use loopc_memory::make_room;
use loopc_systemt::{Limit, MAX_CALL_DEPTH};

use super::code::{Code, END, Instruction, Operation, Target};
use crate::imperative::store::Store;

pub(super) struct Machine<'c, 'a> {
    code: &'c Code<'a>,
    pub store: Store<'a>,
    /// The line that a step has printed, until it is taken.
    pub printed: Option<Vec<IBig>>,
    run: Run,
    /// Each is at its call.
    callers: Vec<Run>,
    /// Those that have begun, in all runs.
    loops: Vec<Loop>,
    fuel: Option<u64>,
}

/// One run of a body: the program, or a call.
struct Run {
    address: usize,
    backward_jumps: u64,
    /// How many loops its callers are in.
    outer_loops: usize,
}

enum Loop {
    Bounded { done: IBig, bound: IBig },
    While { tests: u64 },
}

impl<'c, 'a> Machine<'c, 'a> {
    pub fn new(code: &'c Code<'a>, entry: usize, store: Store<'a>, fuel: Option<u64>) -> Self {
        let run = Run { address: code.starts[entry], backward_jumps: 0, outer_loops: 0 };
        Machine { code, store, printed: None, run, callers: Vec::new(), loops: Vec::new(), fuel }
    }

    /// The one that the next step is about: at the end of a function, its call.
    pub fn instruction(&self) -> Option<&'c Instruction<'a>> {
        let run = if self.run.address == END { self.callers.last()? } else { &self.run };
        Some(&self.code.instructions[run.address])
    }

    /// Gives the name of what it did.
    pub fn step(&mut self) -> Result<&'static str, Limit> {
        let rule = self.execute()?;
        while self.instruction().is_some_and(|next| next.is_continuation) {
            self.execute()?;
        }
        Ok(rule)
    }

    fn execute(&mut self) -> Result<&'static str, Limit> {
        let Instruction { command, operation, next, .. } =
            self.instruction().expect("the program has not ended");
        let (rule, address) = match *operation {
            _ if self.run.address == END => {
                self.store.end_call();
                self.run = self.callers.pop().expect("a call has begun");
                ("return", *next)
            }
            Operation::Simple => self.perform(&command.action, *next)?,
            Operation::Jump { condition: Some(condition), .. }
                if !self.store.holds(condition)? =>
            {
                ("not taken", *next)
            }
            Operation::Jump { condition, target, is_backward } => {
                self.leave_for(target, is_backward)?;
                let rule = match &command.action {
                    _ if condition.is_some() => "taken",
                    Action::Jump(None) if self.callers.is_empty() => "halt",
                    _ => "goto",
                };
                (rule, target.address)
            }
            Operation::Branch { condition, then } if self.store.holds(condition)? => ("then", then),
            Operation::Branch { .. } => ("else", *next),
            Operation::Round { is_first, body } if self.has_round(&command.action, is_first)? => {
                ("round", body)
            }
            Operation::Round { .. } => {
                self.loops.pop();
                ("done", *next)
            }
        };
        self.run.address = address;
        Ok(rule)
    }

    fn perform(&mut self, action: &'a Action, next: usize) -> Result<(&'static str, usize), Limit> {
        Ok(match action {
            Action::Assign(variable, value) => {
                self.store.assign(*variable, value)?;
                ("assign", next)
            }
            Action::Print(values) => {
                self.printed = Some(self.store.numbers(values)?);
                ("print", next)
            }
            Action::Call { .. } => {
                let address = self.code.starts[self.store.begin_call(action, self.fuel)?];
                let run = Run { address, backward_jumps: 0, outer_loops: self.loops.len() };
                make_room(&mut self.callers, 1)?;
                self.callers.push(replace(&mut self.run, run));
                ("call", address)
            }
            Action::Block(_) => ("skip", next),
            _ => unreachable!("a program over a store has no other command"),
        })
    }

    fn has_round(&mut self, action: &Action, is_first: bool) -> Result<bool, Limit> {
        if is_first {
            if self.loops.len() == MAX_CALL_DEPTH {
                return Err(Limit::Depth);
            }
            make_room(&mut self.loops, 1)?;
            self.loops.push(match action {
                Action::For { bound, .. } => {
                    Loop::Bounded { done: IBig::ZERO, bound: self.store.number(bound)? }
                }
                _ => Loop::While { tests: 0 },
            });
        }
        match (self.loops.last_mut(), action) {
            (Some(Loop::Bounded { done, bound }), Action::For { index, .. }) => {
                *done += 1;
                self.store.set(*index, done.clone());
                Ok(done <= bound)
            }
            (Some(Loop::While { tests }), Action::While { condition, .. }) => {
                spend(tests, self.fuel)?;
                self.store.holds(condition)
            }
            _ => unreachable!("no jump enters a loop"),
        }
    }

    /// Ends the loops that a jump leaves, and pays for it.
    fn leave_for(&mut self, target: Target, is_backward: bool) -> Result<(), Limit> {
        for left in self.loops.drain(self.run.outer_loops + target.loops..) {
            if let Loop::While { mut tests } = left {
                spend(&mut tests, self.fuel)?;
            }
        }
        if is_backward {
            // The first pass through the body is paid for too, as a `while` pays for its first test.
            spend(&mut self.run.backward_jumps, self.fuel.map(|fuel| fuel.saturating_sub(1)))?;
        }
        Ok(())
    }
}

fn spend(spent: &mut u64, most: Option<u64>) -> Result<(), Limit> {
    if Some(*spent) == most {
        return Err(Limit::Fuel);
    }
    *spent += 1;
    Ok(())
}
