//! Short ways to write the terms that the passes share.

use std::hash::Hash;

use loopc_memory::FxHashMap;

use crate::{Binding, Name, Names, Program, Term, Type, typing};

/// The definitions that a pass has needed so far, each after those that it uses.
pub struct Library<Key> {
    known: FxHashMap<Key, Name>,
    definitions: Vec<(Name, Term)>,
}

impl<Key: Hash + Eq> Library<Key> {
    pub fn new() -> Self {
        Library { known: FxHashMap::default(), definitions: Vec::new() }
    }

    pub fn find(&self, key: &Key) -> Option<Name> {
        self.known.get(key).copied()
    }

    pub fn define(&mut self, names: &mut Names, key: Key, spelling: &str, function: Term) -> Name {
        let name = names.fresh(spelling, typing::type_of(names, &function));
        self.known.insert(key, name);
        self.definitions.push((name, function));
        name
    }

    pub fn put_before(self, definitions: &mut Vec<(Name, Term)>) {
        definitions.splice(0..0, self.definitions);
    }
}

pub fn variable(name: Name) -> Term {
    Term::Variable(name)
}

pub fn call(function: Name, arguments: impl IntoIterator<Item = Term>) -> Term {
    Term::apply(variable(function), Term::tuple(arguments))
}

pub fn numbers<const COUNT: usize>(names: &mut Names, spellings: [&str; COUNT]) -> [Name; COUNT] {
    spellings.map(|spelling| names.fresh(spelling, Type::Int))
}

pub fn copies(names: &mut Names, pattern: &[Name]) -> Vec<Name> {
    pattern.iter().map(|&name| names.copy(name)).collect()
}

/// A `rec` whose step ignores the index.
pub fn repeat(names: &mut Names, count: Term, base: Term, state: Vec<Name>, body: Term) -> Term {
    let index = names.fresh("i", Type::Int);
    Term::rec(count, base, Term::lambda(vec![index], Term::lambda(state, body)))
}

/// `otherwise` if `count` is 0, and else `then`, which is computed `count` times.
pub fn unless_zero(names: &mut Names, count: Term, otherwise: Term, then: Term) -> Term {
    let ignored = names.fresh("previous", typing::type_of(names, &otherwise));
    repeat(names, count, otherwise, vec![ignored], then)
}

/// δ of Definition 4.1 in Crolard, Polonowski and Valarcher.
pub fn default_value(names: &mut Names, value_type: &Type) -> Term {
    match value_type {
        Type::Int | Type::Cell => Term::number(0),
        Type::Tuple(components) => {
            Term::tuple(components.iter().map(|component| default_value(names, component)))
        }
        Type::Function(argument, result) => {
            let ignored = names.fresh("ignored", Type::clone(argument));
            Term::lambda(vec![ignored], default_value(names, result))
        }
    }
}

/// The same type with other leaves, and with `function` in place of each arrow.
pub fn map_type(
    value_type: &Type,
    leaf: &impl Fn(&Type) -> Type,
    function: &impl Fn(Type, Type) -> Type,
) -> Type {
    let map = |inner: &Type| map_type(inner, leaf, function);
    match value_type {
        Type::Int | Type::Cell => leaf(value_type),
        Type::Tuple(components) => Type::tuple(components.iter().map(map)),
        Type::Function(argument, result) => function(map(argument), map(result)),
    }
}

/// Gives this term, if it is a `rec`, a step of the form `λindex. λstate. body`.
pub fn plain_step(names: &mut Names, term: &mut Term) {
    let Term::Rec { count, base, step } = term else { return };
    if matches!(&**step, Term::Lambda(_, inner) if matches!(**inner, Term::Lambda(..))) {
        return;
    }
    let state = names.fresh("state", typing::type_of(names, base));
    let index = names.fresh("i", Type::Int);
    let mut bindings = Vec::new();
    if !matches!(**step, Term::Variable(_)) {
        // The step is computed once, and after the other two.
        for (part, spelling) in [(count, "count"), (base, "base"), (step, "step")] {
            let name = names.fresh(spelling, typing::type_of(names, part));
            bindings.push(Binding::new(vec![name], std::mem::replace(part, variable(name))));
        }
    }
    let Term::Rec { step, .. } = term else { unreachable!("it was one above") };
    let body = Term::apply(Term::apply(step.take(), variable(index)), variable(state));
    **step = Term::lambda(vec![index], Term::lambda(vec![state], body));
    *term = Term::let_in(bindings, term.take());
}

/// A chain of operators is not nesting, but the calls that stand for them would be. So a long
/// one becomes a chain of `let`s.
pub fn name_long_chain(names: &mut Names, term: &mut Term) {
    const LONGEST_CHAIN: usize = 8;
    let spine = std::iter::successors(Some(&*term), |link| match link {
        Term::Binary(_, left, _) => Some(left),
        _ => None,
    });
    if spine.take(LONGEST_CHAIN + 2).count() < LONGEST_CHAIN + 2 {
        return;
    }
    let (mut value, mut links) = (term.take(), Vec::new());
    while let Term::Binary(operator, left, right) = value {
        links.push((operator, *right));
        value = *left;
    }
    let mut bindings = Vec::new();
    for (operator, right) in links.into_iter().rev() {
        let partial = names.fresh("partial", Type::Int);
        bindings.push(Binding::new(vec![partial], value));
        value = Term::binary(operator, variable(partial), right);
    }
    *term = Term::let_in(bindings, value);
}

/// Gives every `rec` a plain step, names the parts of long chains, and makes every `Delay` the
/// function that it stands for.
pub fn regularise(program: &mut Program) {
    fn visit(names: &mut Names, term: &mut Term) {
        name_long_chain(names, term);
        term.children_mut().for_each(|child| visit(names, child));
        plain_step(names, term);
        if let Term::Delay(body) = term {
            *term = Term::lambda(Vec::new(), body.take());
        }
    }
    program.definitions.iter_mut().for_each(|(_, term)| visit(&mut program.names, term));
}

/// The index, the state and the body of a plain step.
pub fn step_parts(step: &mut Term) -> (&mut Name, &mut Vec<Name>, &mut Term) {
    if let Term::Lambda(index, inner) = step
        && let Term::Lambda(state, body) = &mut **inner
    {
        return (&mut index[0], state, body);
    }
    unreachable!("the program was regularised")
}
