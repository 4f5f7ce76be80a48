//! The lints that a function cannot avoid, because what they point at is in the source program.

use std::collections::BTreeSet;

use loopc_systemt::Binary;

use crate::prepare::{Expression, Function, Node, Statement};

pub fn unavoidable(Function { routine, .. }: &Function) -> BTreeSet<&'static str> {
    let mut lints: BTreeSet<_> =
        for_signature(routine.parameters.len(), routine.result_types.len()).collect();
    Node::Routine(routine).walk(&mut |node| lints.extend(provoked_by(node)));
    lints
}

fn provoked_by(node: Node<'_>) -> Option<&'static str> {
    match node {
        Node::Statement(Statement::For { body, .. }) if body.iter().any(is_increment) => {
            Some("clippy::explicit_counter_loop")
        }
        _ => None,
    }
}

fn is_increment(statement: &Statement) -> bool {
    matches!(statement, Statement::Assign(name, Expression::Binary(Binary::Add, left, right))
        if [left, right].iter().any(|part| part.as_variable() == Some(*name))
            && [left, right].iter().any(|part| matches!(&***part, Expression::Number(it) if it.is_one())))
}

/// For a function with so many parameters and results.
pub fn for_signature(parameters: usize, results: usize) -> impl Iterator<Item = &'static str> {
    let too_many = (parameters > 7).then_some("clippy::too_many_arguments");
    too_many.into_iter().chain((results > 8).then_some("clippy::type_complexity"))
}
