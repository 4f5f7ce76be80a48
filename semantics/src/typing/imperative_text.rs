//! Phrases of the imperative tree on one line, in the syntax of LOOP^ω, with every annotation.

use std::fmt::{self, Display, Formatter, from_fn};

use loopc_frontend::imperative::tree::{
    Action, Block, Command, Expression, Procedure, Type, Variable, Variables,
};
use loopc_systemt::Binary;
use loopc_systemt::vocabulary::infix;

use super::judgement::separated;
use crate::derivation::numeral_text;

#[derive(Clone, Copy)]
pub(super) struct Text<'a>(pub &'a Variables);

impl<'a> Text<'a> {
    pub fn sequence(self, commands: &[Command]) -> impl Display {
        from_fn(move |to| match commands {
            [] => to.write_str("ε"),
            _ => separated(commands.iter().map(|each| self.command(each)), "; ").fmt(to),
        })
    }

    pub fn command(self, command: &Command) -> impl Display {
        from_fn(move |to| self.write_command(command, to))
    }

    pub fn block(self, Block { commands, annotation, .. }: &Block) -> impl Display {
        from_fn(move |to| {
            write!(to, "{{ {} }}_{{{}}}", self.sequence(commands), self.names(annotation))
        })
    }

    pub fn expression(self, expression: &Expression) -> impl Display {
        from_fn(move |to| self.write_expression(expression, to))
    }

    /// Without the `fix` of a recursive one.
    pub fn procedure(self, procedure: &Procedure) -> impl Display {
        from_fn(move |to| {
            let typed = |&parameter| self.typed(parameter);
            let [inputs, outputs] =
                [&procedure.inputs, &procedure.outputs].map(|all| all.iter().map(typed));
            write_modes(inputs, outputs, to)?;
            write!(to, " {}", self.block(&procedure.body))
        })
    }

    /// Its operators are applied from left to right, whatever their precedence.
    pub fn chain(self, first: &Expression, rest: &[(Binary, Expression)]) -> impl Display {
        from_fn(move |to| {
            self.write_operand(first, to)?;
            rest.iter().try_for_each(|(operator, operand)| {
                let symbol = match operator {
                    Binary::And => "and",
                    Binary::Or => "or",
                    _ => infix(*operator).expect("the language has only infix operators").0,
                };
                write!(to, " {symbol} ")?;
                self.write_operand(operand, to)
            })
        })
    }

    fn name(self, variable: Variable) -> &'a str {
        &self.0[variable].spelling
    }

    fn names(self, variables: &[Variable]) -> impl Display {
        separated(variables.iter().map(move |&variable| self.name(variable)), ", ")
    }

    fn typed(self, variable: Variable) -> impl Display {
        from_fn(move |to| {
            write!(to, "{}: {}", self.name(variable), type_text(&self.0[variable].value_type))
        })
    }

    fn write_command(self, command: &Command, to: &mut Formatter) -> fmt::Result {
        let value = |expression| self.expression(expression);
        match &command.action {
            Action::Label(_) | Action::Jump(_) => unreachable!("jumps have become loops"),
            Action::Print(values) => {
                write!(to, "print {}", separated(values.iter().map(value), ", "))
            }
            Action::Constant(name, first) => {
                write!(to, "cst {} = {}", self.name(*name), value(first))
            }
            Action::Local(name, None) => write!(to, "var {}", self.typed(*name)),
            Action::Local(name, Some(first)) => {
                write!(to, "var {} := {}", self.typed(*name), value(first))
            }
            Action::Assign(name, next) => write!(to, "{} := {}", self.name(*name), value(next)),
            Action::Increment(name) => write!(to, "inc({})", self.name(*name)),
            Action::Decrement(name) => write!(to, "dec({})", self.name(*name)),
            Action::Call { callee, arguments, results } => {
                let arguments = separated(arguments.iter().map(value), ", ");
                write!(to, "{}({arguments}; {})", value(callee), self.names(results))
            }
            Action::Block(block) => self.block(block).fmt(to),
            Action::For { index, bound, body } => {
                write!(
                    to,
                    "for {} := 1 to {} {}",
                    self.name(*index),
                    value(bound),
                    self.block(body)
                )
            }
            Action::If { condition, then, otherwise } => {
                write!(
                    to,
                    "if {} {} else {}",
                    value(condition),
                    self.block(then),
                    self.block(otherwise)
                )
            }
            Action::While { condition, body } => {
                write!(to, "while {} {}", value(condition), self.block(body))
            }
        }
    }

    fn write_expression(self, expression: &Expression, to: &mut Formatter) -> fmt::Result {
        match expression {
            Expression::Number(number) => to.write_str(&numeral_text(number)),
            Expression::Variable(variable) => to.write_str(self.name(*variable)),
            Expression::Procedure(procedure) => {
                procedure
                    .own_name
                    .iter()
                    .try_for_each(|&name| write!(to, "fix {}. ", self.name(name)))?;
                self.procedure(procedure).fmt(to)
            }
            Expression::Chain(first, rest) => self.chain(first, rest).fmt(to),
            Expression::Not(operand) => {
                to.write_str("not ")?;
                self.write_operand(operand, to)
            }
        }
    }

    fn write_operand(self, operand: &Expression, to: &mut Formatter) -> fmt::Result {
        match operand {
            Expression::Chain(..) | Expression::Not(_) => {
                write!(to, "({})", self.expression(operand))
            }
            _ => self.write_expression(operand, to),
        }
    }
}

/// Unlike the type's own text, it costs only as much as is written of it.
pub(super) fn type_text(its_type: &Type) -> impl Display {
    from_fn(move |to| write_type(its_type, to))
}

fn write_type(its_type: &Type, to: &mut Formatter) -> fmt::Result {
    let Type::Procedure { inputs, outputs } = its_type else { return to.write_str("int") };
    write_modes(inputs.iter().map(type_text), outputs.iter().map(type_text), to)
}

fn write_modes<Parameters>(
    inputs: Parameters,
    outputs: Parameters,
    to: &mut Formatter,
) -> fmt::Result
where
    Parameters: ExactSizeIterator<Item: Display> + Clone,
{
    match inputs.len() {
        0 => write!(to, "proc (out {})", separated(outputs, ", ")),
        _ => write!(to, "proc (in {}; out {})", separated(inputs, ", "), separated(outputs, ", ")),
    }
}
