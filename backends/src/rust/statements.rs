//! Statements and blocks.

use loopc_systemt::{Name, Type};

use super::comments::comment;
use super::printer::Printer;
use super::syntax::{braced, declaration, infix, listed, parenthesised, tuple};
use crate::prepare::{Block, Branch, Call, Ending, Expression, Statement, Target};
use crate::printing::layout::{Doc, lines, text};

impl Printer<'_> {
    /// Without its braces.
    pub fn block(&mut self, block: &Block) -> Vec<Doc> {
        let mut written = self.statements(&block.statements);
        written.extend(match &block.ending {
            Ending::Values(values) if values.is_empty() => None,
            Ending::Values(values) => Some(tuple(self.values(values))),
            Ending::Call(call) => Some(self.call(call)),
            Ending::If(branch) => Some(self.branch(branch)),
        });
        written
    }

    fn statements(&mut self, mut rest: &[Statement]) -> Vec<Doc> {
        let mut written = Vec::new();
        while let Some(statement) = rest.first() {
            if let Some(pair) = self.exchanged(rest) {
                let [first, second] = pair.map(|name| &self.setting.identifiers[name]);
                written.push(text(format!("std::mem::swap(&mut {first}, &mut {second});")));
                rest = &rest[3..];
            } else {
                written.push(self.statement(statement));
                rest = &rest[1..];
            }
        }
        written
    }

    /// The two variables that the first three statements swap, if they do nothing else.
    fn exchanged(&self, statements: &[Statement]) -> Option<[Name; 2]> {
        let [
            Statement::Let(saved, Expression::Variable(first)),
            Statement::Assign(first_again, Expression::Variable(second)),
            Statement::Assign(second_again, Expression::Variable(restored)),
            ..,
        ] = statements
        else {
            return None;
        };
        let is_swap = [first.name, second.name, *saved]
            == [*first_again, *second_again, restored.name]
            && restored.is_last
            && !self.setting.program.facts(*saved).is_mutable;
        is_swap.then_some([first.name.min(second.name), first.name.max(second.name)])
    }

    fn statement(&mut self, statement: &Statement) -> Doc {
        match statement {
            Statement::Let(name, value) => {
                let (mut pattern, value_type) = (self.pattern(*name), self.type_of(*name));
                // A bare closure needs to be told its parameters' types.
                if self.setting.borrows && matches!(value_type, Type::Function(..)) {
                    pattern = pattern.append(": ").append(self.rust_type(value_type));
                }
                declaration(pattern, self.value(value))
            }
            Statement::Assign(name, value) => self.assignment(*name, value),
            Statement::Call(targets, call) => self.call_statement(targets, call),
            Statement::If(declared, branch) if declared.is_empty() => self.branch(branch),
            Statement::If(declared, branch) => {
                let pattern = tuple(declared.iter().map(|&name| self.pattern(name)).collect());
                declaration(pattern, self.branch(branch))
            }
            Statement::For { index, count, body } => {
                let index = index.map_or(text("_"), |index| self.pattern(index));
                let head = index.append(" in ").append(self.rounds(count));
                compound("for ", head, self.statements(body))
            }
            Statement::While { test, condition, body } if test.is_empty() => {
                compound("while ", self.condition(condition, true), self.statements(body))
            }
            Statement::While { test, condition, body } => {
                let mut round = self.statements(test);
                round.push(compound("if ", self.condition(condition, false), vec![text("break;")]));
                round.extend(self.statements(body));
                text("loop ").append(braced(round))
            }
            Statement::Set(cell, value) => {
                self.wanted.insert("set");
                let value = parenthesised(self.value(value));
                self.setting.identifier(*cell).append(".set").append(value).append(";")
            }
            Statement::Print(numbers) => {
                self.require("std::fmt::Display", "display");
                let numbers = numbers.iter().map(|number| self.displayed(number)).collect();
                self.import("print_line")
                    .append("(&")
                    .append(listed("[", numbers, "]"))
                    .append(");")
            }
            Statement::Halt(halt) => self.halt(*halt, &Type::unit()).append("();"),
            Statement::Comment(words) => lines(comment(words).lines().map(String::from).map(text)),
        }
    }

    /// A reference to a number.
    fn displayed(&mut self, number: &Expression) -> Doc {
        text("&").append(match number {
            Expression::Variable(variable) => self.setting.identifier(variable.name),
            Expression::Binary(operator, ..) if operator.is_test() => self.value(number),
            Expression::Binary(..) | Expression::Select(_) => parenthesised(self.value(number)),
            _ => self.value(number),
        })
    }

    /// Declares a variable.
    pub fn pattern(&self, variable: Name) -> Doc {
        let is_mutable = self.setting.program.facts(variable).is_mutable;
        text(if is_mutable { "mut " } else { "" }).append(self.setting.identifier(variable))
    }

    fn call_statement(&mut self, targets: &[Target], call: &Call) -> Doc {
        let call = self.call(call);
        let assigns = targets.iter().any(|target| matches!(target, Target::Assign(_)));
        let mut written = Vec::new();
        let mut place = |target: &Target| match *target {
            Target::Discard => text("_"),
            Target::Declare(name) if !assigns => self.pattern(name),
            Target::Declare(name) => {
                written.push(text("let ").append(self.pattern(name)).append(";"));
                self.setting.identifier(name)
            }
            Target::Assign(name) => self.setting.identifier(name),
        };
        let places = tuple(targets.iter().map(&mut place).collect());
        written.push(if assigns {
            places.append(" = ").append(call).append(";")
        } else if targets.iter().all(|target| *target == Target::Discard) {
            call.append(";")
        } else {
            declaration(places, call)
        });
        lines(written)
    }

    fn branch(&mut self, branch: &Branch) -> Doc {
        if let Some(Guarded { tests, body }) = guarded(branch) {
            let condition = match tests[..] {
                [(only, wanted)] => Some(self.condition(only, wanted)),
                _ => (tests.into_iter().map(|(test, wanted)| self.conjunct(test, wanted)))
                    .reduce(|left, right| infix(left, "&&", right)),
            };
            return compound("if ", condition.expect("there is a test"), self.block(body));
        }
        let then =
            compound("if ", self.condition(&branch.condition, true), self.block(&branch.then));
        let is_selection = branch.otherwise.statements.is_empty()
            && matches!(&branch.otherwise.ending, Ending::Values(values) if matches!(&values[..], [Expression::Select(parts)] if !self.avoids_jump(parts)));
        let otherwise = self.block(&branch.otherwise);
        let is_chain = is_selection || sole_branch(&branch.otherwise).is_some();
        then.append(" else ").append(if is_chain { lines(otherwise) } else { braced(otherwise) })
    }
}

fn compound(keyword: &'static str, head: Doc, body: Vec<Doc>) -> Doc {
    text(keyword).append(head).append(" ").append(braced(body))
}

/// An `if` that is printed with no `else`.
struct Guarded<'a> {
    /// Each condition, with the truth value that runs the body.
    tests: Vec<(&'a Expression, bool)>,
    body: &'a Block,
}

/// Nested tests with an empty arm make one condition.
fn guarded(branch: &Branch) -> Option<Guarded<'_>> {
    let (mut wanted, mut body) = one_armed(branch)?;
    let mut tests = vec![(&branch.condition, wanted)];
    while let Some(inner) = sole_branch(body)
        && let Some(arm) = one_armed(inner)
    {
        (wanted, body) = arm;
        tests.push((&inner.condition, wanted));
    }
    Some(Guarded { tests, body })
}

/// If one arm is empty: the truth value that runs the other, and the other.
fn one_armed(branch: &Branch) -> Option<(bool, &Block)> {
    if branch.otherwise.is_empty() {
        Some((true, &branch.then))
    } else {
        branch.then.is_empty().then_some((false, &branch.otherwise))
    }
}

/// The `if` that is all of a block.
fn sole_branch(block: &Block) -> Option<&Branch> {
    match (&block.statements[..], &block.ending) {
        ([], Ending::If(branch)) => Some(branch),
        ([Statement::If(declared, branch)], Ending::Values(values))
            if declared.is_empty() && values.is_empty() =>
        {
            Some(branch)
        }
        _ => None,
    }
}
