//! The inference rules, which build a derivation from its root. A sequence nests to the right.
//!
//! IMP lacks the rest. A bounded loop has one premise for each round, and a call has two: the
//! callee's body in a new frame, and the assignment of its results.

use std::slice::from_ref;

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::imperative::tree::{Action, Command, Program};
use loopc_syntax::Source;
use loopc_systemt::{Limit, Value};

use super::agenda::{Agenda, Goal, node};
use crate::execution::Execution;
use crate::imperative::store::Store;

pub fn derive(
    program: &Program,
    source: &Source,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let (store, commands) = Store::start(program, inputs)?;
    let mut derivation = Derivation { store, premises: Agenda::new(commands), source, execution };
    while let Some((goal, depth)) = derivation.premises.next(&mut derivation.store)? {
        derivation.conclude(goal, depth)?;
    }
    Ok(derivation.store.results())
}

struct Derivation<'a, 'run> {
    store: Store<'a>,
    /// A rule adds its premises from the last to the first.
    premises: Agenda<'a>,
    source: &'a Source,
    execution: &'a mut Execution<'run>,
}

impl<'a> Derivation<'a, '_> {
    fn conclude(&mut self, goal: Goal<'a>, depth: u64) -> Result<(), Error> {
        match goal {
            Goal::Commands([]) => self.node("eval_skip", depth, &[]),
            Goal::Commands([only]) => self.command(only, 0, depth),
            Goal::Commands(all @ [first, rest @ ..]) => {
                self.node("eval_scolon", depth, all)?;
                self.premises.add(Goal::Commands(rest), depth + 1);
                self.command(first, 0, depth + 1)
            }
            Goal::Again(command, tests) => self.command(command, tests, depth),
            Goal::Return(call) => {
                self.store.end_call();
                self.node("eval_return", depth, from_ref(call))
            }
        }
    }

    /// A `while` has made so many `tests` already.
    fn command(&mut self, command: &'a Command, tests: u64, depth: u64) -> Result<(), Error> {
        let (subject, above) = (from_ref(command), depth + 1);
        let rule = match &command.action {
            Action::Assign(variable, value) => {
                self.store.assign(*variable, value)?;
                "eval_assign"
            }
            Action::Block(block) => {
                self.premises.add(Goal::Commands(&block.commands), depth);
                return Ok(());
            }
            Action::If { condition, then, .. } if self.store.holds(condition)? => {
                self.premises.add(Goal::Commands(&then.commands), above);
                "eval_if_true"
            }
            Action::If { otherwise, .. } => {
                self.premises.add(Goal::Commands(&otherwise.commands), above);
                "eval_if_false"
            }
            Action::While { .. } if Some(tests) == self.execution.fuel => {
                return Err(Limit::Fuel.into());
            }
            Action::While { condition, body } if self.store.holds(condition)? => {
                self.premises.add(Goal::Again(command, tests + 1), above);
                self.premises.add(Goal::Commands(&body.commands), above);
                "eval_while_true"
            }
            Action::While { .. } => "eval_while_false",
            Action::For { index, bound, body } => {
                self.premises.add_rounds(*index, self.store.number(bound)?, &body.commands, above);
                "eval_loop"
            }
            call @ Action::Call { .. } => {
                let callee = self.store.begin_call(call, self.execution.fuel)?;
                self.premises.add(Goal::Return(command), above);
                self.premises.add(Goal::Commands(self.store.functions[callee].body), above);
                "eval_call"
            }
            Action::Print(values) => {
                let line = self.store.numbers(values)?;
                self.node("eval_print", depth, subject)?;
                return Ok(self.execution.meter.print(&line)?);
            }
            _ => unreachable!("a program over a store has no other command"),
        };
        self.node(rule, depth, subject)
    }

    fn node(&mut self, rule: &str, depth: u64, subject: &[Command]) -> Result<(), Error> {
        self.execution.step(|| node(rule, depth, subject, &self.store, self.source))
    }
}
