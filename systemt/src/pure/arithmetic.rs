//! Replaces operators and `if`, on natural numbers, by calls of their definitions.

use super::build::{Library, name_long_chain};
use super::naturals::Naturals;
use crate::{Program, Term, Unary, typing};

pub fn write_out(program: &mut Program) {
    let mut naturals = Naturals { names: &mut program.names, library: Library::new() };
    program.definitions.iter_mut().for_each(|(_, term)| rewrite(&mut naturals, term));
    naturals.library.put_before(&mut program.definitions);
}

fn rewrite(naturals: &mut Naturals<'_>, term: &mut Term) {
    name_long_chain(naturals.names, term);
    term.children_mut().for_each(|child| rewrite(naturals, child));
    *term = match term.take() {
        Term::Binary(operator, left, right) => naturals.operator(operator, *left, *right),
        Term::Unary(Unary::Not, operand) => naturals.is_zero(*operand),
        Term::If { condition, then, otherwise } => {
            let result = typing::type_of(naturals.names, &then);
            naturals.choose(result, [*condition, *then, *otherwise])
        }
        Term::Delay(body) => Term::Lambda(Vec::new(), body),
        other => other,
    };
}
