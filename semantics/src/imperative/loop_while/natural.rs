//! The inference rules, which build a derivation from its root. A sequence nests to the right,
//! and a bounded loop, which IMP lacks, has one premise for each round.

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::imperative::tree::{Action, Command, Program};
use loopc_syntax::Source;
use loopc_systemt::{Limit, Value};

use super::state::State;
use crate::execution::Execution;

pub fn derive(
    program: &Program,
    source: &Source,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let (state, commands) = State::start(program, source, inputs)?;
    let mut derivation = Derivation { state, execution };
    derivation.sequence(commands, 0)?;
    Ok(derivation.state.results())
}

struct Derivation<'a, 'run> {
    state: State<'a>,
    execution: &'a mut Execution<'run>,
}

impl Derivation<'_, '_> {
    /// A rule's last premise is derived by going round a loop, so only nesting costs stack.
    fn sequence(&mut self, mut commands: &[Command], mut depth: usize) -> Result<(), Error> {
        while let [first, _, ..] = commands {
            self.node("eval_scolon", depth, commands)?;
            depth += 1;
            self.command(first, depth)?;
            commands = &commands[1..];
        }
        match commands {
            [only] => self.command(only, depth),
            _ => self.node("eval_skip", depth, commands),
        }
    }

    fn command(&mut self, command: &Command, mut depth: usize) -> Result<(), Error> {
        let subject = std::slice::from_ref(command);
        match &command.action {
            Action::Assign(variable, value) => {
                self.state.assign(*variable, value)?;
                self.node("eval_assign", depth, subject)
            }
            Action::Block(block) => self.sequence(&block.commands, depth),
            Action::If { condition, then, otherwise } => {
                let (rule, branch) = if self.state.holds(condition)? {
                    ("eval_if_true", then)
                } else {
                    ("eval_if_false", otherwise)
                };
                self.node(rule, depth, subject)?;
                self.sequence(&branch.commands, depth + 1)
            }
            Action::While { condition, body } => {
                for _ in 0..self.execution.fuel.unwrap_or(u64::MAX) {
                    if !self.state.holds(condition)? {
                        return self.node("eval_while_false", depth, subject);
                    }
                    self.node("eval_while_true", depth, subject)?;
                    depth += 1;
                    self.sequence(&body.commands, depth)?;
                }
                Err(Limit::Fuel.into())
            }
            Action::For { index, bound, body } => {
                let (bound, mut round) = (self.state.number(bound)?, IBig::ONE);
                self.node("eval_loop", depth, subject)?;
                while round <= bound {
                    self.state.set(*index, round.clone());
                    self.sequence(&body.commands, depth + 1)?;
                    round += 1;
                }
                Ok(())
            }
            _ => unreachable!("a program over a store has no other command"),
        }
    }

    fn node(&mut self, rule: &str, depth: usize, subject: &[Command]) -> Result<(), Error> {
        self.execution.step(|| self.state.step(rule.into(), depth, subject))
    }
}
