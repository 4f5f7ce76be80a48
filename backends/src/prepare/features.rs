//! Which parts of a runtime a program needs.

use std::collections::BTreeSet;

use loopc_memory::FxHashSet;
use loopc_systemt::{Binary, Type};

use super::tree::{Expression, Program, Statement};
use super::walk::Node;

#[derive(Debug, Default)]
pub struct Features {
    pub operators: BTreeSet<Binary>,
    /// The function types of variables and results, each after the types inside it.
    pub procedure_types: Vec<Type>,
    pub has_for_loops: bool,
    pub has_cells: bool,
    pub has_shared_closures: bool,
    pub has_stack_guards: bool,
    pub has_fuel: bool,
    pub prints: bool,
}

impl Features {
    pub fn of(program: &Program) -> Features {
        let mut survey = Survey { program, features: Features::default(), seen: <_>::default() };
        for function in &program.functions {
            Node::Routine(&function.routine).walk(&mut |node| survey.note(node));
        }
        survey.features
    }
}

struct Survey<'a> {
    program: &'a Program,
    features: Features,
    seen: FxHashSet<&'a Type>,
}

impl<'a> Survey<'a> {
    fn note(&mut self, node: Node<'a>) {
        let names = &self.program.names;
        match node {
            Node::Routine(routine) => {
                self.features.has_stack_guards |= routine.needs_stack_guard;
                routine.parameters.iter().for_each(|&name| self.note_type(names.type_of(name)));
                routine.result_types.iter().for_each(|result| self.note_type(result));
            }
            Node::Statement(Statement::For { .. }) => self.features.has_for_loops = true,
            Node::Statement(Statement::Halt(_)) | Node::Expression(Expression::Halt(..)) => {
                self.features.has_fuel = true;
            }
            Node::Statement(Statement::Print(_)) => self.features.prints = true,
            Node::Statement(statement) => {
                statement.for_each_declared(&mut |name| self.note_type(names.type_of(name)));
            }
            Node::Expression(Expression::NewCell(_)) => self.features.has_cells = true,
            Node::Expression(Expression::Binary(operator, ..)) => {
                self.features.operators.insert(*operator);
            }
            Node::Expression(Expression::Closure(closure)) => {
                self.features.has_shared_closures |= closure.is_shared;
            }
            _ => {}
        }
    }

    fn note_type(&mut self, value_type: &'a Type) {
        match value_type {
            Type::Int => {}
            Type::Cell => self.features.has_cells = true,
            Type::Tuple(components) => components.iter().for_each(|part| self.note_type(part)),
            Type::Function(parameters, results) => {
                if self.seen.insert(value_type) {
                    self.note_type(parameters);
                    self.note_type(results);
                    self.features.procedure_types.push(value_type.clone());
                }
            }
        }
    }
}
