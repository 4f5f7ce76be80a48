//! Which functions are printed again on machine words, where a run is faster until it overflows.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::{Export, Name, Type};

use super::class::Class;
use super::delegates::parts;
use crate::prepare::{Expression, Function, Node, Program, Statement};
use crate::printing::calls::mentioned_functions;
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
        let gains = |export: &&Export| {
            let operations = operation_count(by_name[&export.function]);
            match request.kind {
                _ if !request.is_optimised || request.integers == Integers::Word => false,
                Kind::Executable => operations.is_none(),
                // A host's delegate may have effects, so it must not be called afresh.
                Kind::Library => {
                    is_first_order(program, export)
                        && operations.is_none_or(|count| count > FEW_OPERATIONS)
                }
            }
        };
        let mut pending: Vec<Name> =
            program.exports.iter().filter(gains).map(|export| export.function).collect();
        let (exports, mut reached) = (pending.iter().copied().collect(), FxHashSet::default());
        while let Some(name) = pending.pop() {
            if reached.insert(name) {
                pending.extend(mentioned_functions(by_name[&name]));
            }
        }
        let functions =
            program.functions.iter().filter(|function| reached.contains(&function.name));
        SecondCopy { exports, functions: functions.collect() }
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

pub fn is_first_order(program: &Program, export: &Export) -> bool {
    let (parameters, results) = parts(program.names.type_of(export.function));
    parameters.iter().chain(results).all(|part| *part == Type::Int)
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
