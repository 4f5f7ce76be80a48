//! Call depth. A program that can nest calls without bound needs a large stack, and one that can
//! recurse without end must fill that stack, where tail calls would let it run for ever.

use loopc_memory::FxHashSet;
use loopc_systemt::flat::{self, Operation};

use super::tree::{Expression, Item, Module, Variable};

/// Whether some call goes to a function that is not known, or not yet finished, at that place.
pub fn may_go_deep(program: &flat::Program) -> bool {
    fn calls_unknown(block: &flat::Block, known: &mut FxHashSet<Variable>) -> bool {
        block.statements.iter().any(|flat::Statement { targets, operation }| {
            let found = operation.blocks().any(|block| calls_unknown(block, known));
            match operation {
                Operation::Call { callee, .. } => return !known.contains(&(*callee).into()),
                Operation::Function(_) => known.insert(targets[0].into()),
                _ => false,
            };
            found
        })
    }
    let mut known = FxHashSet::default();
    program.definitions.iter().any(|(name, function)| {
        calls_unknown(&function.body, &mut known) || !known.insert((*name).into())
    })
}

/// Puts `nested` around every tail call of one of the program's own functions.
pub fn forbid_tail_calls(module: &mut Module) {
    module.definitions.iter_mut().for_each(visit_item);
}

fn visit_item(item: &mut Item) {
    match item {
        Item::Let(_, value) | Item::Do(value) => visit(value, false),
        Item::Functions(functions) => {
            functions.iter_mut().for_each(|(_, function)| visit(&mut function.body, true));
        }
        Item::Comment(_) => {}
    }
}

fn visit(expression: &mut Expression, is_tail: bool) {
    let visit_all = |parts: &mut [Expression]| parts.iter_mut().for_each(|part| visit(part, false));
    match expression {
        Expression::Variable(_)
        | Expression::Element(..)
        | Expression::Runtime(_)
        | Expression::Standard(_)
        | Expression::Atom(_) => {}
        Expression::Prefix(_, only) | Expression::Typed(only, _) => visit(only, false),
        Expression::Infix(_, left, right) => {
            visit(left, false);
            visit(right, false);
        }
        Expression::Apply(function, arguments) => {
            visit(function, false);
            visit_all(arguments);
            let is_support = matches!(
                **function,
                Expression::Runtime(_) | Expression::Standard(_) | Expression::Atom(_)
            );
            if is_tail && !is_support {
                let call = std::mem::replace(expression, Expression::unit());
                *expression = Expression::Runtime("nested").apply([call]);
            }
        }
        Expression::Tuple(parts) | Expression::List(parts) => visit_all(parts),
        Expression::For(_, parts) | Expression::While(parts) => visit_all(&mut **parts),
        Expression::Function(function) => visit(&mut function.body, true),
        Expression::If(parts) => {
            visit(&mut parts[0], false);
            parts[1..].iter_mut().for_each(|branch| visit(branch, is_tail));
        }
        Expression::Block(items, result) => {
            items.iter_mut().for_each(visit_item);
            visit(result, is_tail);
        }
    }
}
