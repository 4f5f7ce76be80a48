//! The store that both semantics act on, and the values of expressions in it.

use dashu_int::IBig;
use loopc_frontend::imperative::tree::{Action, Command, Expression, Program, Variable};
use loopc_syntax::{Source, Span, shortened};
use loopc_systemt::{Limit, Value};

use crate::arithmetic;
use crate::execution::Step;

pub(super) struct State<'a> {
    program: &'a Program,
    source: &'a Source,
    values: Vec<IBig>,
    /// The program's own variables, in the order of their names.
    shown: Vec<Variable>,
}

impl<'a> State<'a> {
    /// The first store, and the commands that the user wrote.
    pub fn start(
        program: &'a Program,
        source: &'a Source,
        inputs: &[IBig],
    ) -> Result<(State<'a>, &'a [Command]), Limit> {
        let entry = program.entry_procedure();
        let values = vec![IBig::ZERO; program.variables.count()];
        let mut state = State { program, source, values, shown: entry.outputs.clone() };
        for (&input, value) in entry.inputs.iter().zip(inputs) {
            state.set(input, value.clone());
        }
        for &(output, input) in &entry.starts {
            state.assign(output, &Expression::Variable(input))?;
        }
        let mut commands = &entry.body.commands[..];
        while let [Command { action: Action::Local(variable, start), .. }, rest @ ..] = commands {
            start.iter().try_for_each(|start| state.assign(*variable, start))?;
            state.shown.push(*variable);
            commands = rest;
        }
        Ok((state, commands))
    }

    pub fn results(&self) -> Value {
        let outputs = self.program.entry_procedure().outputs.iter();
        Value::tuple(
            outputs.map(|output| Value::Number(self.values[output.index()].clone())).collect(),
        )
    }

    pub fn set(&mut self, variable: Variable, value: IBig) {
        self.values[variable.index()] = value;
    }

    pub fn assign(&mut self, variable: Variable, expression: &Expression) -> Result<(), Limit> {
        self.values[variable.index()] = self.number(expression)?;
        Ok(())
    }

    pub fn holds(&self, condition: &Expression) -> Result<bool, Limit> {
        Ok(!self.number(condition)?.is_zero())
    }

    pub fn number(&self, expression: &Expression) -> Result<IBig, Limit> {
        match expression {
            Expression::Number(number) => Ok(number.clone()),
            Expression::Variable(variable) => Ok(self.values[variable.index()].clone()),
            Expression::Not(operand) => Ok((!self.holds(operand)?).into()),
            Expression::Chain(first, rest) => {
                rest.iter().try_fold(self.number(first)?, |left, (operator, right)| {
                    arithmetic::apply(*operator, self.program.domain, &left, &self.number(right)?)
                })
            }
            Expression::Procedure(_) => unreachable!("a program over a store has no procedures"),
        }
    }

    /// A node of a derivation about these commands, with the store as it is now.
    pub fn step(&self, rule: String, depth: usize, commands: &[Command]) -> Step {
        let span: Option<Span> =
            commands.first().zip(commands.last()).map(|(first, last)| first.span.to(last.span));
        let store = self.shown.iter().map(|&variable| {
            let value = self.values[variable.index()].to_string();
            (
                self.program.variables[variable].spelling.to_string(),
                shortened(&value, 40).into_owned(),
            )
        });
        let focus = span.map_or("skip".into(), |span| self.source.summary(span));
        Step { rule, depth, span, focus, store: store.collect(), term: None }
    }
}
