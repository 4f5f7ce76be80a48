//! Finds the programs whose closures and cells can stay on the stack.
//!
//! If procedures and cells are only ever passed down, as in Algol, none outlives the block that
//! makes it. A reference then does the work of a counted pointer, with nothing to allocate or free.

use loopc_systemt::{Name, Type};
use rustc_hash::FxHashSet;

use crate::prepare::{Expression, Features, Node, Program, Statement};

pub struct Borrowing {
    /// What closures refer to. These cannot be moved, even at their last use.
    lent: FxHashSet<Name>,
}

impl Borrowing {
    /// `None` if a procedure or a cell may leave its block.
    pub fn of(program: &Program) -> Option<Borrowing> {
        let features = Features::of(program);
        let gives_numbers = |procedure: &Type| are_numbers(super::aliases::sides(procedure).1);
        // A shared closure has a destructor, which must not run after what it borrows is gone.
        let mut stays =
            !features.has_shared_closures && features.procedure_types.iter().all(gives_numbers);
        let is_number = |name: Name| *program.names.type_of(name) == Type::Int;
        let mut lent = FxHashSet::default();
        for function in &program.functions {
            Node::Routine(&function.routine).walk(&mut |node| match node {
                Node::Routine(routine) => stays &= are_numbers(&routine.result_types),
                Node::Statement(Statement::Assign(name, _)) => stays &= is_number(*name),
                Node::Statement(Statement::If(names, _)) => {
                    stays &= names.iter().copied().all(is_number);
                }
                Node::Expression(Expression::Closure(closure)) => {
                    lent.extend(closure.captures.iter().map(|capture| capture.name));
                }
                _ => {}
            });
        }
        stays.then_some(Borrowing { lent })
    }

    pub fn is_lent(&self, name: Name) -> bool {
        self.lent.contains(&name)
    }
}

fn are_numbers(types: &[Type]) -> bool {
    types.iter().all(|part| *part == Type::Int)
}
