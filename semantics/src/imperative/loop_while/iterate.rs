//! The functional F, iterated k times. F takes an evaluator and gives one that handles the
//! outermost construct itself and passes the parts on; F^0 has no result for anything.

use std::slice::from_ref;

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::imperative::tree::{Action, Command, Program};
use loopc_syntax::Source;
use loopc_systemt::{Limit, Value};

use super::agenda::{Agenda, Goal, node};
use crate::execution::Execution;
use crate::imperative::store::Store;

/// The fuel is k. Without any, k is as large as the run needs.
pub fn iterate(
    program: &Program,
    source: &Source,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let (store, commands) = Store::start(program, inputs)?;
    let mut iteration = Iteration { store, parts: Agenda::new(commands), source, execution };
    let mut least = 0;
    while let Some((goal, depth)) = iteration.parts.next(&mut iteration.store)? {
        let commands = match goal {
            Goal::Commands(commands) => commands,
            Goal::Again(command, _) => from_ref(command),
            Goal::Return(_) => {
                iteration.store.end_call();
                continue;
            }
        };
        // A part at this depth is given to F^(k - depth).
        if Some(depth) == iteration.execution.fuel {
            return Err(Limit::Fuel.into());
        }
        least = least.max(depth + 1);
        iteration.apply(commands, depth)?;
    }
    iteration.execution.remark =
        Some(format!("the least k for which F^k gives the result is {least}"));
    Ok(iteration.store.results())
}

struct Iteration<'a, 'run> {
    store: Store<'a>,
    /// What has been passed on, from the last part to the first.
    parts: Agenda<'a>,
    source: &'a Source,
    execution: &'a mut Execution<'run>,
}

impl<'a> Iteration<'a, '_> {
    /// One application of F.
    fn apply(&mut self, mut commands: &'a [Command], depth: u64) -> Result<(), Error> {
        // Brackets only group; they are no construct of IMP.
        while let [Command { action: Action::Block(block), .. }] = commands {
            commands = &block.commands;
        }
        if let [Command { action: Action::Assign(variable, value), .. }] = commands {
            self.store.assign(*variable, value)?;
        }
        self.execution.step(|| node("F", depth, commands, &self.store, self.source))?;

        let mut pass_on = |goal| self.parts.add(goal, depth + 1);
        match commands {
            [] => {}
            [_, _, ..] => {
                pass_on(Goal::Commands(&commands[1..]));
                pass_on(Goal::Commands(&commands[..1]));
            }
            [only] => match &only.action {
                Action::If { condition, then, otherwise } => {
                    let branch = if self.store.holds(condition)? { then } else { otherwise };
                    pass_on(Goal::Commands(&branch.commands));
                }
                Action::While { condition, body } if self.store.holds(condition)? => {
                    pass_on(Goal::Commands(commands));
                    pass_on(Goal::Commands(&body.commands));
                }
                Action::For { index, bound, body } => {
                    let bound = self.store.number(bound)?;
                    self.parts.add_rounds(*index, bound, &body.commands, depth + 1);
                }
                call @ Action::Call { .. } => {
                    let callee = self.store.begin_call(call, None)?;
                    pass_on(Goal::Return(only));
                    pass_on(Goal::Commands(self.store.functions[callee].body));
                }
                Action::Print(values) => {
                    self.execution.meter.print(&self.store.numbers(values)?)?
                }
                _ => {}
            },
        }
        Ok(())
    }
}
