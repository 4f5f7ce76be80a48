//! Which top-level functions use which.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::Name;

use crate::prepare::{Call, Callee, Expression, Function, Node, Program};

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

/// These functions and all that they mention, in the program's order.
pub fn reachable_functions(
    program: &Program,
    roots: impl IntoIterator<Item = Name>,
) -> Vec<&Function> {
    let by_name: FxHashMap<Name, &Function> =
        program.functions.iter().map(|function| (function.name, function)).collect();
    let (mut reached, mut pending) = (FxHashSet::default(), Vec::from_iter(roots));
    while let Some(name) = pending.pop() {
        if reached.insert(name) {
            pending.extend(mentioned_functions(by_name[&name]));
        }
    }
    program.functions.iter().filter(|function| reached.contains(&function.name)).collect()
}
