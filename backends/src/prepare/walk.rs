//! One traversal for every question about a prepared program.

use super::tree::{Block, Branch, Call, Ending, Expression, Routine, Statement};

/// A part of a routine.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Routine(&'a Routine),
    Block(&'a Block),
    Statement(&'a Statement),
    Call(&'a Call),
    Expression(&'a Expression),
}

impl<'a> Node<'a> {
    /// Visits this node and all inside it, closures too, parents first.
    pub fn walk(self, visit: &mut impl FnMut(Node<'a>)) {
        visit(self);
        self.for_each_child(&mut |child| child.walk(visit));
    }

    pub fn for_each_child(self, visit: &mut dyn FnMut(Node<'a>)) {
        match self {
            Node::Routine(routine) => visit(Node::Block(&routine.body)),
            Node::Block(block) => {
                block.statements.iter().map(Node::Statement).for_each(&mut *visit);
                match &block.ending {
                    Ending::Values(values) => values.iter().map(Node::Expression).for_each(visit),
                    Ending::Call(call) => visit(Node::Call(call)),
                    Ending::If(branch) => visit_branch(branch, visit),
                }
            }
            Node::Statement(statement) => match statement {
                Statement::Let(_, value)
                | Statement::Assign(_, value)
                | Statement::Set(_, value) => visit(Node::Expression(value)),
                Statement::Call(_, call) => visit(Node::Call(call)),
                Statement::If(_, branch) => visit_branch(branch, visit),
                Statement::For { count, body, .. } => {
                    visit(Node::Expression(count));
                    body.iter().map(Node::Statement).for_each(visit);
                }
                Statement::While { test, condition, body } => {
                    test.iter().map(Node::Statement).for_each(&mut *visit);
                    visit(Node::Expression(condition));
                    body.iter().map(Node::Statement).for_each(visit);
                }
                Statement::Print(numbers) => numbers.iter().map(Node::Expression).for_each(visit),
                Statement::Halt(_) | Statement::Comment(_) => {}
            },
            Node::Call(call) => call.arguments.iter().map(Node::Expression).for_each(visit),
            Node::Expression(expression) => match expression {
                Expression::Binary(_, left, right) => {
                    visit(Node::Expression(left));
                    visit(Node::Expression(right));
                }
                Expression::Select(parts) => parts.iter().map(Node::Expression).for_each(visit),
                Expression::Closure(closure) => visit(Node::Routine(&closure.routine)),
                Expression::Call(call) => visit(Node::Call(call)),
                Expression::NewCell(value) => visit(Node::Expression(value)),
                Expression::Variable(_)
                | Expression::Number(_)
                | Expression::Function(_)
                | Expression::Get(_)
                | Expression::Halt(..) => {}
            },
        }
    }
}

fn visit_branch<'a>(branch: &'a Branch, visit: &mut dyn FnMut(Node<'a>)) {
    visit(Node::Expression(&branch.condition));
    visit(Node::Block(&branch.then));
    visit(Node::Block(&branch.otherwise));
}
