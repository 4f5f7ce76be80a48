//! The typing rules for expressions, commands and procedures. After an error they go on with a
//! placeholder, so that one run finds as many as it can.

use std::sync::Arc;

use dashu_int::IBig;
use loopc_syntax::{Diagnostic, Span, counted};

use super::scope::Scope;
use crate::imperative::surface::{self, Form, Index, Name};
use crate::imperative::tree::{
    Action, Block, Command, Expression, Kind, Procedure, Type, Variable,
};

impl Scope {
    /// The type is `None` after an error.
    pub fn expression(&mut self, expression: &surface::Expression) -> (Expression, Option<Type>) {
        let checked = match &expression.form {
            Form::Number(number) => Expression::Number(number.clone()),
            Form::Unread => return (Expression::Number(IBig::ZERO), None),
            Form::Truth(truth) => Expression::Number((*truth).into()),
            Form::Name(text) => {
                return match self.resolve(text, expression.span) {
                    Some(variable) => (Expression::Variable(variable), self.type_of(variable)),
                    None => (Expression::Number(IBig::ZERO), None),
                };
            }
            Form::Procedure(procedure) => {
                let types = |parameters: &[(Name, Type)]| {
                    parameters.iter().map(|pair| pair.1.clone()).collect()
                };
                let procedure_type = Type::Procedure {
                    inputs: types(&procedure.inputs),
                    outputs: types(&procedure.outputs),
                };
                return (
                    Expression::Procedure(Arc::new(self.procedure(procedure))),
                    Some(procedure_type),
                );
            }
            Form::Chain(first, rest) => {
                let first = self.number(first, "an operand");
                let rest = rest
                    .iter()
                    .map(|(operator, operand)| (*operator, self.number(operand, "an operand")));
                Expression::Chain(Box::new(first), rest.collect())
            }
            Form::Not(operand) => Expression::Not(Box::new(self.number(operand, "a condition"))),
        };
        (checked, Some(Type::Int))
    }

    /// T.CST, up to the rest of the block.
    pub fn constant(&mut self, name: &Name, value: &surface::Expression) -> (Variable, Expression) {
        self.being_defined.push(name.text.clone());
        let (value, value_type) = self.expression(value);
        self.being_defined.pop();
        (self.declare(name, value_type, Kind::Constant), value)
    }

    pub fn commands(&mut self, commands: &[surface::Command]) -> Vec<Command> {
        let mut checked: Vec<Command> = (commands.iter())
            .filter_map(|command| {
                let action = self.action(command)?;
                self.note_changes(&action);
                Some(Command { action, span: command.span })
            })
            .collect();
        let unused = commands.iter().rev().map_while(|command| match &command.action {
            surface::Action::Local(name, ..) => Some(name),
            _ => None,
        });
        for name in unused {
            checked.pop();
            let title =
                format!("`{}` is declared at the end of its block, and is dropped", name.text);
            let warning = Diagnostic::warning(title, name.span, "nothing can use this");
            self.warnings
                .push(warning.with_hint("remove it, or move it before the commands that need it"));
        }
        checked
    }

    fn number(&mut self, expression: &surface::Expression, role: &str) -> Expression {
        self.typed(expression, Some(&Type::Int), role, None)
    }

    fn typed(
        &mut self,
        expression: &surface::Expression,
        expected: Option<&Type>,
        role: &str,
        origin: Option<Span>,
    ) -> Expression {
        let (checked, found) = self.expression(expression);
        self.compare(found.as_ref(), expected, expression.span, role, origin);
        checked
    }

    /// `origin` is where the expected type comes from.
    fn compare(
        &mut self,
        found: Option<&Type>,
        expected: Option<&Type>,
        span: Span,
        role: &str,
        origin: Option<Span>,
    ) {
        let (Some(found), Some(expected)) = (found, expected) else { return };
        if found == expected {
            return;
        }
        let hint = match (found, expected) {
            (_, Type::Int) => {
                "a procedure is not a number: call it, as in `f(x; y);`, and use its result"
            }
            (Type::Int, _) => {
                "give a procedure's name, or write one in place: `proc (in x: int; out y: int) { … }`"
            }
            _ => {
                "procedures have the same type only if their `in` and `out` parameters do, in order"
            }
        };
        let title = format!("{role} must have type `{expected}`");
        let mut error =
            Diagnostic::error(title, span, format!("this has type `{found}`")).with_hint(hint);
        if let Some(origin) = origin {
            error = error.with_label(origin, "the type comes from here");
        }
        self.faults.push(error);
    }

    /// T.PROC.
    fn procedure(&mut self, procedure: &surface::Procedure) -> Procedure {
        let parameters = procedure.inputs.iter().chain(&procedure.outputs);
        self.refuse_repeats(parameters.map(|pair| &pair.0), "the parameters");
        let mark = self.enter_procedure();
        let mut declare = |parameters: &[(Name, Type)], kind| -> Vec<Variable> {
            parameters
                .iter()
                .map(|(name, value_type)| self.declare(name, Some(value_type.clone()), kind))
                .collect()
        };
        let (inputs, outputs) =
            (declare(&procedure.inputs, Kind::Input), declare(&procedure.outputs, Kind::Output));
        let errors_before = self.faults.count();
        let body = self.block(&procedure.body);
        if let Some(written) = &procedure.body.annotation
            && body.annotation.len() < outputs.len()
            && self.faults.count() == errors_before
        {
            let names: Vec<&str> =
                procedure.outputs.iter().map(|pair| pair.0.text.as_str()).collect();
            let title = "a procedure's annotation must list all its `out` parameters";
            self.faults.push(Diagnostic::error(title, written.span, "some are missing").with_hint(
                format!(
                    "write `_{{{}}}`, or leave the annotation to be inferred",
                    names.join(", ")
                ),
            ));
        }
        self.leave(mark, None);
        outputs.iter().for_each(|&output| self.warn_if_hidden(output));
        Procedure {
            own_name: None,
            inputs,
            body: Block { annotation: outputs.clone(), ..body },
            outputs,
            starts: Vec::new(),
        }
    }

    fn block(&mut self, block: &surface::Block) -> Block {
        let mark = self.enter_block();
        let commands = self.commands(&block.commands);
        Block {
            commands,
            annotation: self.leave(mark, block.annotation.as_ref()),
            span: block.span,
        }
    }

    /// `None` after an error. A declaration always succeeds.
    fn action(&mut self, command: &surface::Command) -> Option<Action> {
        Some(match &command.action {
            surface::Action::Constant(name, value) => {
                let (variable, value) = self.constant(name, value);
                Action::Constant(variable, value)
            }
            surface::Action::Local(name, declared_type, value) => {
                let (value, value_type) = match (declared_type, value) {
                    (None, Some(value)) => {
                        let (value, found) = self.expression(value);
                        (Some(value), found)
                    }
                    (_, value) => {
                        let value_type = declared_type.clone().unwrap_or(Type::Int);
                        let role = format!("the value of `{}`", name.text);
                        let value = value.as_ref().map(|value| {
                            self.typed(value, Some(&value_type), &role, Some(name.span))
                        });
                        (value, Some(value_type))
                    }
                };
                Action::Local(self.declare(name, value_type, Kind::Local), value)
            }
            surface::Action::Assign(name, value) => {
                let target = self.resolve_writable(name, "be assigned");
                let expected = target.and_then(|target| self.type_of(target));
                let origin = target.map(|target| self.variables[target].span);
                let value = self.typed(value, expected.as_ref(), "the value assigned", origin);
                Action::Assign(target?, value)
            }
            surface::Action::Increment(name) => {
                Action::Increment(self.counter(name, "the variable of `inc`")?)
            }
            surface::Action::Decrement(name) => {
                Action::Decrement(self.counter(name, "the variable of `dec`")?)
            }
            surface::Action::Call { callee, operands, split } => {
                self.call(callee, operands, *split, command.span)?
            }
            surface::Action::Block(block) => Action::Block(self.block(block)),
            surface::Action::Print(values) => {
                Action::Print(values.iter().map(|value| self.number(value, "a value")).collect())
            }
            surface::Action::Label(name) => Action::Label(name.text.as_str().into()),
            surface::Action::Jump(label) => {
                Action::Jump(label.as_ref().map(|name| name.text.as_str().into()))
            }
            surface::Action::For { index, bound, body } => self.for_loop(index, bound, body),
            surface::Action::If { condition, then, otherwise } => {
                let condition = self.number(condition, "a condition");
                let (mut then, mut otherwise) = (self.block(then), self.block(otherwise));
                then.annotation.append(&mut otherwise.annotation);
                then.annotation.sort_unstable();
                then.annotation.dedup();
                otherwise.annotation.clone_from(&then.annotation);
                Action::If { condition, then, otherwise }
            }
            surface::Action::While { condition, body } => {
                // The loop unfolds to a block that tests again, so the annotation covers the test.
                let mark = self.enter_block();
                let condition = self.number(condition, "a condition");
                let commands = self.commands(&body.commands);
                Action::While {
                    condition,
                    body: Block { commands, annotation: self.leave(mark, None), span: body.span },
                }
            }
        })
    }

    fn counter(&mut self, name: &Name, role: &str) -> Option<Variable> {
        let variable = self.resolve_writable(name, "be changed")?;
        self.compare(self.type_of(variable).as_ref(), Some(&Type::Int), name.span, role, None);
        Some(variable)
    }

    /// T.FOR. The bound is outside the annotation's reach.
    fn for_loop(
        &mut self,
        index: &Index,
        bound: &surface::Expression,
        body: &surface::Block,
    ) -> Action {
        let unnamed = Name { text: "round".into(), span: bound.span };
        let bound = self.number(bound, "a loop's bound");
        let mark = self.enter_block();
        let mut commands = Vec::new();
        let index = match index {
            Index::Unnamed => self.hidden(&unnamed, Type::Int, Kind::Index),
            Index::Bound(name) => self.declare(name, Some(Type::Int), Kind::Index),
            Index::Assigned(name) => {
                let index = self.hidden(&unnamed, Type::Int, Kind::Index);
                commands.extend(self.resolve_writable(name, "count a loop").map(|target| {
                    Command {
                        action: Action::Assign(target, Expression::Variable(index)),
                        span: name.span,
                    }
                }));
                index
            }
        };
        commands.extend(self.commands(&body.commands));
        Action::For {
            index,
            bound,
            body: Block {
                commands,
                annotation: self.leave(mark, body.annotation.as_ref()),
                span: body.span,
            },
        }
    }

    /// T.CALL.
    fn call(
        &mut self,
        callee: &surface::Expression,
        operands: &[surface::Expression],
        split: Option<usize>,
        span: Span,
    ) -> Option<Action> {
        let (checked_callee, callee_type) = match &callee.form {
            Form::Name(name) if let Some(&function) = self.functions.get(name) => {
                (Expression::Variable(function), self.type_of(function))
            }
            _ => self.expression(callee),
        };
        let origin = match checked_callee {
            Expression::Variable(variable) => Some(self.variables[variable].span),
            _ => None,
        };
        let Type::Procedure { inputs, outputs } = callee_type? else {
            let error = Diagnostic::error(
                "only a procedure can be called",
                callee.span,
                "this is a number",
            );
            self.faults.push(error.with_hint("to multiply, write `*`; a procedure variable has a type like `proc (in int; out int)`"));
            return None;
        };
        if operands.len() != inputs.len() + outputs.len()
            || split.is_some_and(|split| split != inputs.len())
        {
            self.faults.push(wrong_operands(
                &inputs,
                &outputs,
                operands.len(),
                split,
                span,
                origin,
            ));
            return None;
        }
        let (arguments, targets) = operands.split_at(inputs.len());
        let arguments = (arguments.iter().zip(inputs.iter()))
            .map(|(argument, expected)| {
                self.typed(argument, Some(expected), "this argument", origin)
            })
            .collect();
        let names: Vec<Name> =
            targets.iter().map(|target| self.result_name(target)).collect::<Option<_>>()?;
        let results = self.distinct_writable(&names, "take a result", "the results of a call");
        if results.len() < names.len() {
            return None;
        }
        for ((&result, name), expected) in results.iter().zip(&names).zip(outputs.iter()) {
            self.compare(
                self.type_of(result).as_ref(),
                Some(expected),
                name.span,
                "this result's variable",
                origin,
            );
        }
        Some(Action::Call { callee: checked_callee, arguments, results })
    }

    fn result_name(&mut self, target: &surface::Expression) -> Option<Name> {
        if let Form::Name(text) = &target.form {
            return Some(Name { text: text.clone(), span: target.span });
        }
        let error = Diagnostic::error(
            "a result needs a variable to go to",
            target.span,
            "this is not a variable",
        );
        self.faults
            .push(error.with_hint("declare one with `var`, and name it after the `;` of the call"));
        None
    }
}

fn wrong_operands(
    inputs: &[Type],
    outputs: &[Type],
    given: usize,
    split: Option<usize>,
    span: Span,
    origin: Option<Span>,
) -> Diagnostic {
    let both = |arguments, results| {
        format!("{} and {}", counted(arguments, "argument"), counted(results, "result"))
    };
    let found = split.map_or(counted(given, "operand"), |split| both(split, given - split));
    let (arguments, results) = (vec!["argument"; inputs.len()], vec!["result"; outputs.len()]);
    let separator = if inputs.is_empty() { "" } else { "; " };
    let hint =
        format!("call it with `({}{separator}{})`", arguments.join(", "), results.join(", "));
    let title = format!("this procedure has {}", both(inputs.len(), outputs.len()));
    let error = Diagnostic::error(title, span, format!("called with {found}")).with_hint(hint);
    match origin {
        Some(origin) => error.with_label(origin, "declared here"),
        None => error,
    }
}
