//! Finds the programs whose closures and cells can stay on the stack.
//!
//! If procedures and cells are only ever passed down, as in Algol, none outlives the block that
//! makes it. A reference then does the work of a counted pointer, with nothing to allocate or free.

use loopc_systemt::{Name, Type};

use crate::prepare::{Features, Node, Program, Statement};

/// Whether no procedure or cell can leave its block.
pub fn can_borrow(program: &Program) -> bool {
    let features = Features::of(program);
    let gives_numbers = |procedure: &Type| are_numbers(super::aliases::sides(procedure).1);
    // A shared closure has a destructor, which must not run after what it borrows is gone.
    let mut stays =
        !features.has_shared_closures && features.procedure_types.iter().all(gives_numbers);
    let is_number = |name: Name| *program.names.type_of(name) == Type::Int;
    for function in &program.functions {
        Node::Routine(&function.routine).walk(&mut |node| match node {
            Node::Routine(routine) => stays &= are_numbers(&routine.result_types),
            Node::Statement(Statement::Assign(name, _)) => stays &= is_number(*name),
            Node::Statement(Statement::If(names, _)) => {
                stays &= names.iter().copied().all(is_number);
            }
            _ => {}
        });
    }
    stays
}

fn are_numbers(types: &[Type]) -> bool {
    types.iter().all(|part| *part == Type::Int)
}
