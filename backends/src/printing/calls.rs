//! Which top-level functions use which.

use loopc_systemt::Name;

use crate::prepare::{Call, Callee, Expression, Function, Node};

/// Those that it calls or passes on, with repeats.
pub fn mentioned_functions(function: &Function) -> Vec<Name> {
    let mut mentioned = Vec::new();
    Node::Routine(&function.routine).walk(&mut |node| {
        if let Node::Call(Call { callee: Callee::Function(name), .. })
        | Node::Expression(Expression::Function(name)) = node
        {
            mentioned.push(*name);
        }
    });
    mentioned
}
