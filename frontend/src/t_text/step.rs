//! The step of a `rec`, rewritten from the file's convention to the core's.

use loopc_systemt::{Binding, Name, Names, Term, Type, Unary};

use crate::recursor::Recursor;

/// A step that takes the index first and from 1. `state` is the type of the whole `rec`.
pub(super) fn core_step(names: &mut Names, recursor: Recursor, step: Term, state: &Type) -> Term {
    if recursor == Recursor::default() {
        return step;
    }
    let (bindings, parameters, mut body) = match step {
        Term::Lambda(first, inner) => match *inner {
            Term::Lambda(second, body) => (Vec::new(), [first, second], *body),
            other => expanded(names, recursor, Term::lambda(first, other), state),
        },
        other => expanded(names, recursor, other, state),
    };
    let [mut index, previous] = recursor.roles(parameters);
    let written = index[0];
    if recursor.is_from_zero && body.contains(&|term| *term == Term::Variable(written)) {
        let spelling = names.spelling(written).to_owned();
        index = vec![names.fresh(spelling, Type::Int)];
        let lowered = Term::unary(Unary::Predecessor, Term::variables(&index));
        body = Term::let_in(vec![Binding::substitution(written, lowered)], body);
    }
    Term::let_in(bindings, Term::lambda(index, Term::lambda(previous, body)))
}

/// `t` as `let step = t in λa. λb. step a b`, which still evaluates `t` once.
fn expanded(
    names: &mut Names,
    recursor: Recursor,
    step: Term,
    state: &Type,
) -> (Vec<Binding>, [Vec<Name>; 2], Term) {
    let (index, previous) = (names.fresh("i", Type::Int), names.fresh("previous", state.clone()));
    let [first, second] = recursor.roles([index, previous]);
    let round = Type::function(names.type_of(second).clone(), state.clone());
    let name = names.fresh("step", Type::function(names.type_of(first).clone(), round));
    let [function, one, other] = [name, first, second].map(Term::Variable);
    let call = Term::apply(Term::apply(function, one), other);
    (vec![Binding::substitution(name, step)], [vec![first], vec![second]], call)
}
