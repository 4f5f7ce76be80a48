//! The functional F, iterated k times. F takes an evaluator and gives one that handles the
//! outermost construct itself and passes the parts on; F^0 has no result for anything.

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::imperative::tree::{Action, Command, Program};
use loopc_syntax::Source;
use loopc_systemt::{Limit, Value};

use super::state::State;
use crate::execution::Execution;

/// The fuel is k. Without any, k is as large as the run needs.
pub fn iterate(
    program: &Program,
    source: &Source,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let (state, commands) = State::start(program, source, inputs)?;
    let iterations = execution.fuel.unwrap_or(u64::MAX);
    let mut iteration = Iteration { state, execution, iterations, fewest_left: iterations };
    iteration.power(iterations, commands)?;
    let least = iterations - iteration.fewest_left;
    iteration.execution.remark =
        Some(format!("the least k for which F^k gives the result is {least}"));
    Ok(iteration.state.results())
}

struct Iteration<'a, 'run> {
    state: State<'a>,
    execution: &'a mut Execution<'run>,
    iterations: u64,
    /// The smallest exponent that an application of F has passed on.
    fewest_left: u64,
}

impl Iteration<'_, '_> {
    /// F^exponent of the commands. Where F ends by passing a command on, this goes round its loop.
    fn power(&mut self, mut exponent: u64, mut commands: &[Command]) -> Result<(), Error> {
        loop {
            // Brackets only group; they are no construct of IMP.
            while let [Command { action: Action::Block(block), .. }] = commands {
                commands = &block.commands;
            }
            let depth = usize::try_from(self.iterations - exponent).unwrap_or(usize::MAX);
            exponent = exponent.checked_sub(1).ok_or(Limit::Fuel)?;
            self.fewest_left = self.fewest_left.min(exponent);
            if let [Command { action: Action::Assign(variable, value), .. }] = commands {
                self.state.assign(*variable, value)?;
            }
            self.execution.step(|| self.state.step("F".into(), depth, commands))?;

            commands = match commands {
                [] => return Ok(()),
                [_, _, ..] => {
                    self.power(exponent, &commands[..1])?;
                    &commands[1..]
                }
                [only] => match &only.action {
                    Action::If { condition, then, .. } if self.state.holds(condition)? => {
                        &then.commands
                    }
                    Action::If { otherwise, .. } => &otherwise.commands,
                    Action::While { condition, body } if self.state.holds(condition)? => {
                        self.power(exponent, &body.commands)?;
                        commands
                    }
                    Action::For { index, bound, body } => {
                        let (bound, mut done) = (self.state.number(bound)?, IBig::ZERO);
                        while done < bound {
                            done += 1;
                            self.state.set(*index, done.clone());
                            self.power(exponent, &body.commands)?;
                        }
                        return Ok(());
                    }
                    _ => return Ok(()),
                },
            };
        }
    }
}
