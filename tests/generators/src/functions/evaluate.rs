//! What a program means, straight from its tree.

use std::collections::BTreeMap;

use super::tree::{Call, Command, Expression, Name, Program, REGISTERS, Spelling};
use crate::arithmetic::operate;

/// This also bounds how deep the evaluator recurses.
const MOST_COMMANDS: usize = 600;
const DEEPEST_CALL: usize = 30;

#[derive(Debug)]
pub struct Outcome {
    pub printed: Vec<Vec<i128>>,
    pub results: Vec<(&'static str, i128)>,
}

/// A variable that it lacks is 0.
type Frame = BTreeMap<Name, i128>;

enum Stop {
    Return(i128),
    /// The run is too long, or a number too large.
    GiveUp,
}

pub(super) fn run(program: &Program, inputs: &[i128]) -> Option<Outcome> {
    let mut frame: Frame = program.inputs.iter().copied().zip(inputs.iter().copied()).collect();
    let mut evaluator = Evaluator { program, printed: Vec::new(), commands: 0, calls: 0 };
    evaluator.sequence(&program.commands, &mut frame).ok()?;
    let results = REGISTERS.map(|name| (name, value_of(name, &frame))).into();
    Some(Outcome { printed: evaluator.printed, results })
}

fn value_of(name: Name, frame: &Frame) -> i128 {
    frame.get(name).copied().unwrap_or(0)
}

struct Evaluator<'a> {
    program: &'a Program,
    printed: Vec<Vec<i128>>,
    commands: usize,
    /// Those that are pending.
    calls: usize,
}

impl Evaluator<'_> {
    fn sequence(&mut self, commands: &[Command], frame: &mut Frame) -> Result<(), Stop> {
        commands.iter().try_for_each(|command| self.command(command, frame))
    }

    fn command(&mut self, command: &Command, frame: &mut Frame) -> Result<(), Stop> {
        self.commands += 1;
        if self.commands > MOST_COMMANDS || self.calls > DEEPEST_CALL {
            return Err(Stop::GiveUp);
        }
        match command {
            Command::Assign(target, value) => _ = frame.insert(target, self.value(value, frame)?),
            Command::Print(values) => {
                let line = self.values(values, frame)?;
                self.printed.push(line);
            }
            Command::Call(call, targets) => {
                let results = self.call(call, frame)?;
                frame.extend(targets.iter().copied().zip(results));
            }
            Command::Return(value) => return Err(Stop::Return(self.value(value, frame)?)),
            Command::If(condition, then, otherwise) => {
                let branch = if self.value(condition, frame)? != 0 { then } else { otherwise };
                self.sequence(branch, frame)?;
            }
            Command::Loop(bound, body) => {
                for _ in 0..self.value(bound, frame)? {
                    self.sequence(body, frame)?;
                }
            }
            Command::For(index, [first, last], body) => {
                for round in self.value(first, frame)?..=self.value(last, frame)? {
                    frame.insert(index, round);
                    self.sequence(body, frame)?;
                }
            }
            Command::While(condition, body) => {
                while self.value(condition, frame)? != 0 {
                    self.sequence(body, frame)?;
                }
            }
            Command::Local(name, value, body) => {
                let outer = value_of(name, frame);
                frame.insert(name, self.value(value, frame)?);
                self.sequence(body, frame)?;
                frame.insert(name, outer);
            }
        }
        Ok(())
    }

    fn call(&mut self, call: &Call, caller: &Frame) -> Result<Vec<i128>, Stop> {
        let function = &self.program.functions[call.function];
        let mut frame =
            if function.spelling == Spelling::Fn { caller.clone() } else { Frame::new() };
        frame
            .extend(function.parameters.iter().copied().zip(self.values(&call.arguments, caller)?));
        self.calls += 1;
        let end = self.sequence(&self.program.bodies[call.function], &mut frame);
        self.calls -= 1;
        match end {
            Ok(()) => Ok(function.results.iter().map(|name| value_of(name, &frame)).collect()),
            Err(Stop::Return(value)) => Ok(vec![value]),
            Err(Stop::GiveUp) => Err(Stop::GiveUp),
        }
    }

    fn values(&mut self, expressions: &[Expression], frame: &Frame) -> Result<Vec<i128>, Stop> {
        expressions.iter().map(|expression| self.value(expression, frame)).collect()
    }

    fn value(&mut self, expression: &Expression, frame: &Frame) -> Result<i128, Stop> {
        match expression {
            Expression::Number(number) => Ok(*number),
            Expression::Variable(name) => Ok(value_of(name, frame)),
            Expression::Call(call) => Ok(self.call(call, frame)?[0]),
            Expression::Binary(left, operator, right) => {
                let (left, right) = (self.value(left, frame)?, self.value(right, frame)?);
                operate(left, operator, right, self.program.is_signed).ok_or(Stop::GiveUp)
            }
        }
    }
}
