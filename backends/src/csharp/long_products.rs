//! Whether a program gains enough by the runtime's `Transform` to carry that page of code.
//! A wrong guess costs only time, or lines.

use loopc_systemt::Binary;

use crate::prepare::{Call, Callee, Expression, Node, Program, Statement};

/// Whether it keeps a product of two variables in a loop, or of two calls: so does repeated
/// squaring, and a tree of products.
pub fn has_long_products(program: &Program) -> bool {
    program.functions.iter().any(|function| keeps_one(Node::Routine(&function.routine), false))
}

fn keeps_one(node: Node<'_>, mut is_in_loop: bool) -> bool {
    match node {
        Node::Statement(Statement::For { .. } | Statement::While { .. }) => is_in_loop = true,
        Node::Expression(Expression::Binary(Binary::Multiply, left, right)) => {
            let may_be_long = |factor: &Expression| match factor {
                Expression::Variable(_) => is_in_loop,
                Expression::Call(Call { callee: Callee::Function(_), .. }) => true,
                _ => false,
            };
            if may_be_long(left) && may_be_long(right) {
                return true;
            }
        }
        Node::Expression(Expression::Binary(operator, ..))
            if *operator == Binary::Remainder || operator.is_test() =>
        {
            return false;
        }
        _ => {}
    }
    let mut is_found = false;
    node.for_each_child(&mut |child| is_found = is_found || keeps_one(child, is_in_loop));
    is_found
}
