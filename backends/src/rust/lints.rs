//! The lints that a function cannot avoid, because what they point at is in the source program.
//!
//! Each test errs towards allowing a lint. A sensible program meets few of them, so its code has
//! few attributes.

use std::collections::BTreeSet;

use loopc_systemt::{Binary, Name, Names};

use super::likeness::are_alike;
use super::statements::{guarded, sole_branch};
use crate::prepare::{Branch, Call, Callee, Ending, Expression, Function, Node, Statement};

/// For a condition that tests one variable twice.
const LOGIC: [&str; 7] = [
    "clippy::double_comparisons",
    "clippy::eq_op",
    "clippy::impossible_comparisons",
    "clippy::manual_range_contains",
    "clippy::nonminimal_bool",
    "clippy::overly_complex_bool_expr",
    "clippy::redundant_comparisons",
];

pub fn unavoidable(names: &Names, function: &Function) -> BTreeSet<&'static str> {
    let Function { name, routine } = function;
    let lints = for_signature(routine.parameters.len(), routine.result_types.len()).collect();
    let mut critic = Critic { names, lints, last_copy: None };
    let mut own_calls = Vec::new();
    Node::Routine(routine).walk(&mut |node| match node {
        Node::Call(call) if call.callee == Callee::Function(*name) => own_calls.push(call),
        Node::Statement(statement) => critic.statement(statement),
        Node::Block(block) if let Ending::If(branch) = &block.ending => critic.branch(branch),
        Node::Expression(expression) => critic.expression(expression),
        _ => {}
    });
    if !own_calls.is_empty() {
        critic.recursion(function, &own_calls);
    }
    critic.lints
}

/// For a function with so many parameters and results.
pub fn for_signature(parameters: usize, results: usize) -> impl Iterator<Item = &'static str> {
    let too_many = (parameters > 7).then_some("clippy::too_many_arguments");
    too_many.into_iter().chain((results > 8).then_some("clippy::type_complexity"))
}

struct Critic<'a> {
    names: &'a Names,
    lints: BTreeSet<&'static str>,
    /// The target and the source, if the statement before copied a variable.
    last_copy: Option<(Name, Name)>,
}

impl Critic<'_> {
    fn allow(&mut self, lint: &'static str, is_provoked: bool) {
        self.lints.extend(is_provoked.then_some(lint));
    }

    fn statement(&mut self, statement: &Statement) {
        let copy = match statement {
            Statement::Let(name, value) | Statement::Assign(name, value) => {
                value.as_variable().map(|source| (*name, source))
            }
            _ => None,
        };
        let undone = std::mem::replace(&mut self.last_copy, copy).map(|(to, from)| (from, to));
        self.allow("clippy::almost_swapped", copy.is_some() && copy == undone);
        match statement {
            Statement::If(_, branch) => self.branch(branch),
            Statement::For { body, .. } => {
                self.allow("clippy::explicit_counter_loop", body.iter().any(is_increment));
            }
            Statement::While { test, condition, body } if test.is_empty() => {
                let mut can_change = false;
                for statement in body {
                    Node::Statement(statement).walk(&mut |node| {
                        can_change |= matches!(node,
                            Node::Statement(Statement::Assign(name, _)) if condition.reads(*name));
                    });
                }
                self.allow("clippy::while_immutable_condition", !can_change);
            }
            _ => {}
        }
    }

    fn branch(&mut self, Branch { condition, then, otherwise }: &Branch) {
        self.allow("clippy::needless_ifs", then.is_empty() && otherwise.is_empty());
        if then.is_empty() || otherwise.is_empty() {
            // Nested tests without an `else` are printed as one condition.
            let mut rest = [then, otherwise];
            while let Some(inner) = rest.into_iter().find_map(sole_branch) {
                self.junction(condition, &inner.condition);
                rest = [&inner.then, &inner.otherwise];
            }
        }
        self.alternatives(condition, Node::Block(then), Node::Block(otherwise));
    }

    /// `if condition { then } else …`, with the `else if`s that follow.
    fn alternatives(&mut self, condition: &Expression, then: Node<'_>, mut rest: Node<'_>) {
        let next = as_choice(rest).map_or(rest, |(_, then, _)| then);
        self.allow("clippy::if_same_then_else", are_alike(self.names, then, next));
        while let Some((later, _, otherwise)) = as_choice(rest) {
            self.allow(
                "clippy::ifs_same_cond",
                reads(condition) == reads(later) && {
                    let [first, second] = [condition, later].map(tested);
                    are_alike(self.names, Node::Expression(first), Node::Expression(second))
                },
            );
            rest = otherwise;
        }
    }

    fn expression(&mut self, expression: &Expression) {
        use Binary::*;
        let (operator, left, right) = match expression {
            Expression::Binary(operator, left, right) => (*operator, &**left, &**right),
            Expression::Select(parts) => {
                let [then, otherwise] = [&parts[1], &parts[2]].map(Node::Expression);
                return self.alternatives(&parts[0], then, otherwise);
            }
            Expression::Closure(closure) => {
                let only_stops = matches!(&closure.routine.body.ending,
                    Ending::Values(values) if matches!(values[..], [Expression::OutOfFuel(_)]));
                return self.allow("clippy::redundant_closure", only_stops);
            }
            _ => return,
        };
        match operator {
            Multiply => self.allow("clippy::erasing_op", is(left, 0) || is(right, 0)),
            Divide => self.allow("clippy::erasing_op", is(left, 0)),
            Remainder => self.allow("clippy::modulo_one", is(right, 1) || is(right, -1)),
            And | Or => self.junction(left, right),
            Less | LessOrEqual | Greater | GreaterOrEqual => {
                self.allow("clippy::int_plus_one", is_off_by_one(left) || is_off_by_one(right));
            }
            _ => {}
        }
        let is_pointless = !matches!(operator, Add | Multiply | Power | Minimum | Maximum)
            && are_alike(self.names, Node::Expression(left), Node::Expression(right));
        self.allow("clippy::eq_op", is_pointless);
    }

    fn junction(&mut self, left: &Expression, right: &Expression) {
        let (first, second) = (reads(left), reads(right));
        if first == second || first.iter().any(|name| second.contains(name)) {
            self.lints.extend(LOGIC);
        }
    }

    fn recursion(&mut self, Function { name, routine }: &Function, own_calls: &[&Call]) {
        self.allow("unconditional_recursion", surely_calls(Node::Routine(routine), *name));
        let is_passed_on_only = |&parameter: &Name| {
            let passed = own_calls.iter().map(|call| uses(Node::Call(call), parameter)).sum();
            (1..=passed).contains(&uses(Node::Routine(routine), parameter))
        };
        self.allow(
            "clippy::only_used_in_recursion",
            routine.parameters.iter().any(is_passed_on_only),
        );
    }
}

/// The condition and the two arms, if the node is printed as an `if`.
fn as_choice(node: Node<'_>) -> Option<(&Expression, Node<'_>, Node<'_>)> {
    match node {
        Node::Expression(Expression::Select(parts)) => {
            Some((&parts[0], Node::Expression(&parts[1]), Node::Expression(&parts[2])))
        }
        Node::Block(block) => match (sole_branch(block), &block.statements[..], &block.ending) {
            (Some(branch @ Branch { condition, then, otherwise }), ..) => {
                let empty = if then.is_empty() { then } else { otherwise };
                let (then, otherwise) =
                    guarded(branch).map_or((then, otherwise), |guarded| (guarded.body, empty));
                Some((condition, Node::Block(then), Node::Block(otherwise)))
            }
            (_, [], Ending::Values(values)) if let [only] = &values[..] => {
                as_choice(Node::Expression(only))
            }
            _ => None,
        },
        _ => None,
    }
}

/// Without the comparisons with 0 around it, which the printer adds and takes away.
fn tested(condition: &Expression) -> &Expression {
    match condition {
        Expression::Binary(Binary::Equal | Binary::NotEqual, inner, zero) if is(zero, 0) => {
            tested(inner)
        }
        _ => condition,
    }
}

/// Whether every way through the node calls the function.
fn surely_calls(node: Node<'_>, function: Name) -> bool {
    let of_choice = |condition: &Expression, arms: [Node<'_>; 2]| {
        surely_calls(Node::Expression(condition), function)
            || arms.into_iter().all(|arm| surely_calls(arm, function))
    };
    let of_branch = |Branch { condition, then, otherwise }: &Branch| {
        of_choice(condition, [Node::Block(then), Node::Block(otherwise)])
    };
    match node {
        Node::Call(call) if call.callee == Callee::Function(function) => true,
        Node::Expression(Expression::Closure(_)) => false,
        Node::Expression(Expression::Select(parts)) => {
            of_choice(&parts[0], [Node::Expression(&parts[1]), Node::Expression(&parts[2])])
        }
        Node::Statement(Statement::If(_, branch)) => of_branch(branch),
        Node::Block(block) if let Ending::If(branch) = &block.ending => {
            of_branch(branch)
                || block.statements.iter().any(|it| surely_calls(Node::Statement(it), function))
        }
        _ => {
            let mut calls = false;
            node.for_each_child(&mut |child| calls |= surely_calls(child, function));
            calls
        }
    }
}

fn uses(node: Node<'_>, variable: Name) -> usize {
    let mut count = 0;
    node.walk(&mut |node| {
        count += usize::from(match node {
            Node::Call(call) => call.callee == Callee::Variable(variable),
            Node::Expression(Expression::Get(cell)) | Node::Statement(Statement::Set(cell, _)) => {
                *cell == variable
            }
            Node::Expression(expression) => expression.as_variable() == Some(variable),
            _ => false,
        });
    });
    count
}

fn reads(expression: &Expression) -> Vec<Name> {
    let mut names = Vec::new();
    expression.for_each_read(&mut |name| names.push(name));
    names
}

fn is(expression: &Expression, value: i8) -> bool {
    matches!(expression, Expression::Number(number) if *number == value.into())
}

fn is_off_by_one(expression: &Expression) -> bool {
    matches!(expression, Expression::Binary(Binary::Add | Binary::Subtract, left, right)
        if [left, right].iter().any(|part| is(part, 1) || is(part, -1)))
}

fn is_increment(statement: &Statement) -> bool {
    matches!(statement, Statement::Assign(name, value) if is_off_by_one(value) && value.reads(*name))
}
