//! The lints that generated code allows, because what they point at is the user's own program.
//! Each is allowed only in a program with a construct that could provoke it.
//!
//! A lint that the printer itself provokes does not belong here: mend the printer.

use std::collections::BTreeSet;

use loopc_systemt::{Binary, Name, Type};

use crate::prepare::{Block, Branch, Callee, Ending, Expression, Node, Program, Statement, Target};
use crate::printing::layout::{commas, render, text};

/// Two tests could be written as one, never both hold, or repeat each other.
const JUNCTION: [&str; 7] = [
    "clippy::double_comparisons",
    "clippy::eq_op",
    "clippy::impossible_comparisons",
    "clippy::manual_range_contains",
    "clippy::nonminimal_bool",
    "clippy::overly_complex_bool_expr",
    "clippy::redundant_comparisons",
];

/// An `else if` repeats a test, or what an earlier one does.
const CHAIN: [&str; 2] = ["clippy::if_same_then_else", "clippy::ifs_same_cond"];

/// The attribute with its line break, or nothing if there are no lints.
pub fn allow(lints: impl IntoIterator<Item = &'static str>) -> String {
    let lints: Vec<_> = lints.into_iter().map(text).collect();
    if lints.is_empty() {
        return String::new();
    }
    render(&text("#[allow(").append(commas(lints).nest(8)).append(")]"), 0) + "\n"
}

pub fn of_signature(inputs: usize, results: &[Type]) -> impl Iterator<Item = &'static str> {
    let weights = results.iter().map(|result| if *result == Type::Int { 1 } else { 4 });
    let is_complex = weights.sum::<usize>() > 8;
    let arguments = (inputs > 7).then_some("clippy::too_many_arguments");
    arguments.into_iter().chain(is_complex.then_some("clippy::type_complexity"))
}

pub fn of_program(program: &Program) -> BTreeSet<&'static str> {
    let mut survey = Survey::default();
    for function in &program.functions {
        let routine = &function.routine;
        survey.lints.extend(of_signature(routine.parameters.len(), &routine.result_types));
        Node::Routine(routine).walk(&mut |node| survey.node(node, function.name));
    }
    survey.lints
}

#[derive(Default)]
struct Survey {
    lints: BTreeSet<&'static str>,
    /// The target and the source of the latest statement, if it copies a variable.
    copy: Option<(Name, Name)>,
    has_comments: bool,
}

impl Survey {
    fn note<const N: usize>(&mut self, is_possible: bool, lints: [&'static str; N]) {
        self.lints.extend(lints.into_iter().filter(|_| is_possible));
    }

    fn node(&mut self, node: Node<'_>, function: Name) {
        match node {
            Node::Call(call) => self.note(
                call.callee == Callee::Function(function),
                ["unconditional_recursion", "clippy::only_used_in_recursion"],
            ),
            Node::Expression(Expression::Binary(operator, left, right)) => {
                self.operator(*operator, left, right);
            }
            Node::Expression(Expression::Select(parts)) => {
                let [_, then, otherwise] = &**parts;
                self.note(may_be_equal(then, otherwise), ["clippy::if_same_then_else"]);
                self.note(matches!(otherwise, Expression::Select(_)), CHAIN);
            }
            Node::Block(Block { ending: Ending::If(branch), .. }) => self.branch(branch),
            Node::Statement(statement) => self.statement(statement),
            _ => {}
        }
    }

    fn operator(&mut self, operator: Binary, left: &Expression, right: &Expression) {
        use Binary::{Add, And, Divide, Multiply, Or, Remainder, Subtract};
        let has = |number| is(left, number) || is(right, number);
        let is_off_by_one = |side: &Expression| matches!(side, Expression::Binary(Add | Subtract, left, right) if is(left, 1) || is(right, 1));
        let cancels = operator.is_test() || matches!(operator, Subtract | Divide);
        self.note(matches!(operator, And | Or), JUNCTION);
        self.note(cancels && may_be_equal(left, right), ["clippy::eq_op"]);
        self.note(matches!(operator, Multiply | Divide) && has(0), ["clippy::erasing_op"]);
        self.note(operator == Remainder && (has(1) || has(-1)), ["clippy::modulo_one"]);
        let is_near = operator.is_test() && (is_off_by_one(left) || is_off_by_one(right));
        self.note(is_near, ["clippy::int_plus_one"]);
    }

    fn statement(&mut self, statement: &Statement) {
        let earlier = self.copy.take();
        match statement {
            Statement::Comment(_) => (self.copy, self.has_comments) = (earlier, true),
            Statement::Let(target, Expression::Variable(source))
            | Statement::Assign(target, Expression::Variable(source)) => {
                self.copy = Some((*target, source.name));
                self.note(earlier == Some((source.name, *target)), ["clippy::almost_swapped"]);
                let goes_on = earlier.is_some_and(|(_, read)| read == *target);
                self.note(goes_on && self.has_comments, ["clippy::manual_swap"]);
            }
            Statement::If(_, branch) => self.branch(branch),
            Statement::For { body, .. } => {
                let counts = |statement: &Statement| matches!(statement, Statement::Assign(_, Expression::Binary(Binary::Add, left, right)) if is(left, 1) || is(right, 1));
                self.note(body.iter().any(counts), ["clippy::explicit_counter_loop"]);
            }
            Statement::While { condition, body, .. } => {
                self.note(!changes(body, condition), ["clippy::while_immutable_condition"]);
                self.note(matches!(condition, Expression::Number(_)), ["clippy::cmp_owned"]);
            }
            _ => {}
        }
    }

    fn branch(&mut self, Branch { then, otherwise, .. }: &Branch) {
        let sizes = [then, otherwise].map(|arm| size(Node::Block(arm)));
        self.note(sizes == [0, 0], ["clippy::needless_ifs"]);
        self.note(sizes[0] == sizes[1], ["clippy::if_same_then_else"]);
        for (arm, other_size) in [(then, sizes[1]), (otherwise, sizes[0])] {
            let mut code = arm.statements.iter().filter(|it| !matches!(it, Statement::Comment(_)));
            let is_branch = match (code.next(), code.next(), &arm.ending) {
                (None, _, Ending::Values(values)) => matches!(values[..], [Expression::Select(_)]),
                (None, _, Ending::If(_)) | (Some(Statement::If(..)), None, _) => true,
                _ => false,
            };
            self.note(is_branch, CHAIN);
            self.note(is_branch && other_size == 0, JUNCTION);
            self.note(is_branch && arm.statements.len() > 1, ["clippy::collapsible_if"]);
        }
    }
}

fn is(value: &Expression, wanted: i8) -> bool {
    matches!(value, Expression::Number(number) if *number == wanted.into())
}

fn may_be_equal(left: &Expression, right: &Expression) -> bool {
    let [left, right] = [left, right].map(|value| {
        let mut names = BTreeSet::new();
        value.for_each_read(&mut |name| _ = names.insert(name));
        (names, size(Node::Expression(value)))
    });
    left == right
}

/// How many statements, calls and expressions there are.
fn size(node: Node<'_>) -> usize {
    let mut size = 0;
    node.walk(&mut |inner| {
        size +=
            usize::from(!matches!(inner, Node::Block(_) | Node::Statement(Statement::Comment(_))));
    });
    size
}

fn changes(body: &[Statement], condition: &Expression) -> bool {
    let is_tested = |target: &Target| matches!(*target, Target::Assign(it) if condition.reads(it));
    let mut changes = false;
    for statement in body {
        Node::Statement(statement).walk(&mut |node| match node {
            Node::Statement(Statement::Assign(name, _)) => changes |= condition.reads(*name),
            Node::Statement(Statement::Call(targets, _)) => {
                changes |= targets.iter().any(is_tested)
            }
            _ => {}
        });
    }
    changes
}
