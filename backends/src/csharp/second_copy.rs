//! Which functions are printed again on machine words, where a run is faster until it overflows.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::{Export, Name};

use super::class::Class;
use crate::prepare::{Expression, Features, Function, Node, Program, Statement};
use crate::printing::calls::reachable_functions;
use crate::request::{Integers, Kind, Request};

/// Converting to words and back costs about as much as so many operations on big numbers.
const FEW_OPERATIONS: usize = 2;

pub struct SecondCopy<'a> {
    exports: FxHashSet<Name>,
    /// Those that the exports can reach.
    functions: Vec<&'a Function>,
}

impl<'a> SecondCopy<'a> {
    pub fn plan(request: Request<'_>, program: &'a Program) -> SecondCopy<'a> {
        let by_name: FxHashMap<Name, &Function> =
            program.functions.iter().map(|function| (function.name, function)).collect();
        let prints = Features::of(program).prints;
        let gains = |export: &&Export| {
            let operations = operation_count(by_name[&export.function]);
            match request.kind {
                _ if !request.is_optimised || request.integers == Integers::Word => false,
                Kind::Executable => operations.is_none(),
                // Only an executable makes one run, and so can tell which lines it has written.
                Kind::Library if prints => false,
                Kind::Library => {
                    program.is_first_order(export)
                        && operations.is_none_or(|count| count > FEW_OPERATIONS)
                }
            }
        };
        let exports: FxHashSet<Name> =
            program.exports.iter().filter(gains).map(|export| export.function).collect();
        SecondCopy { functions: reachable_functions(program, exports.iter().copied()), exports }
    }

    /// Whether a call of this export starts on machine words.
    pub fn starts(&self, export: &Export) -> bool {
        self.exports.contains(&export.function)
    }

    pub fn class(&self) -> Option<Class<'a>> {
        (!self.functions.is_empty()).then(|| Class {
            integers: Integers::Word,
            is_second_copy: true,
            has_own_delegates: true,
            functions: self.functions.clone(),
        })
    }
}

/// How many operators a call evaluates at most, if it has no loops and makes no calls.
fn operation_count(function: &Function) -> Option<usize> {
    let mut count = Some(0);
    Node::Routine(&function.routine).walk(&mut |node| match node {
        Node::Call(_) | Node::Statement(Statement::For { .. } | Statement::While { .. }) => {
            count = None
        }
        Node::Expression(Expression::Binary(..)) => count = count.map(|count| count + 1),
        _ => {}
    });
    count
}
