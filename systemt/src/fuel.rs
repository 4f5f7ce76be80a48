//! `--fuel`: replaces each recursion by an approximation.
//!
//! The fuel is a counter that runs down, so a large one costs nothing until it is spent.
//! [`crate::pure`] writes the same approximations with `rec`.

use loopc_memory::FxHashMap;

use crate::{Binary, Binding, Halt, Name, Names, Program, Term, Type};

/// Each `While` may test its condition `fuel` times, and each `Fix` may be entered to a depth of
/// `fuel`. The next test, or the next call, is `Halt`.
pub fn approximate(mut program: Program, fuel: u64) -> Program {
    let mut bounder = Bounder { names: &mut program.names, fuel, recursions: FxHashMap::default() };
    program.definitions.iter_mut().for_each(|(_, term)| bounder.bound(term));
    program
}

struct Bounder<'a> {
    names: &'a mut Names,
    fuel: u64,
    /// For the name of each enclosing `Fix`: the function that also takes fuel, and its fuel.
    recursions: FxHashMap<Name, (Name, Name)>,
}

impl Bounder<'_> {
    fn bound(&mut self, term: &mut Term) {
        match term {
            // A call stays a direct call, so that back ends still see tail recursion.
            Term::Apply(function, argument)
                if let Term::Variable(name) = **function
                    && let Some(&(fuelled, fuel)) = self.recursions.get(&name) =>
            {
                self.bound(argument);
                *term = call(Term::Variable(fuelled), less_one(fuel), argument.take());
            }
            Term::Variable(name) if let Some(&(fuelled, fuel)) = self.recursions.get(name) => {
                *term = self.supplied(*name, Term::Variable(fuelled), less_one(fuel));
            }
            Term::Fix { name, parameters, body } => {
                *term = self.recursion(*name, std::mem::take(parameters), body.take());
            }
            _ => {
                term.children_mut().for_each(|child| self.bound(child));
                if let Term::While { state, initial, condition, body } = term {
                    let parts = [initial, condition, body].map(|part| part.take());
                    *term = self.while_loop(std::mem::take(state), parts);
                }
            }
        }
    }

    fn recursion(&mut self, name: Name, parameters: Vec<Name>, mut body: Term) -> Term {
        let (argument_type, result_type) = self.parts_of(name);
        let fuelled_type =
            Type::function(Type::tuple([Type::Int, argument_type]), result_type.clone());
        let fuelled = self.names.retyped(name, fuelled_type);
        let fuel = self.names.fresh("fuel", Type::Int);
        self.recursions.insert(name, (fuelled, fuel));
        self.bound(&mut body);
        let (argument, body) = self.packed(parameters, body);
        let body =
            Term::if_else(Term::Variable(fuel), body, Term::Halt(Halt::OutOfFuel, result_type));
        let function =
            Term::Fix { name: fuelled, parameters: vec![fuel, argument], body: Box::new(body) };
        self.supplied(name, function, Term::number(self.fuel))
    }

    /// A function of the type of `original`, which calls `fuelled` with this fuel.
    fn supplied(&mut self, original: Name, fuelled: Term, fuel: Term) -> Term {
        let (argument_type, _) = self.parts_of(original);
        let components = argument_type.components().iter();
        let parameters: Vec<Name> =
            components.map(|part| self.names.fresh("argument", part.clone())).collect();
        let body = call(fuelled, fuel, Term::variables(&parameters));
        Term::lambda(parameters, body)
    }

    fn while_loop(&mut self, mut state: Vec<Name>, [initial, condition, body]: [Term; 3]) -> Term {
        let fuel = self.names.fresh("fuel", Type::Int);
        let condition =
            Term::if_else(Term::Variable(fuel), condition, Term::Halt(Halt::OutOfFuel, Type::Int));
        let initial = self.extended(initial, &state, Term::number(self.fuel));
        let body = self.extended(body, &state, less_one(fuel));
        state.push(fuel);
        let last = self.copies(&state);
        let result = Term::variables(&last[..last.len() - 1]);
        Term::let_in(
            vec![Binding::new(last, Term::while_loop(state, initial, condition, body))],
            result,
        )
    }

    /// The components of a loop's state, and then its fuel.
    fn extended(&mut self, value: Term, state: &[Name], fuel: Term) -> Term {
        let parts = self.copies(state);
        let extended = Term::tuple(parts.iter().copied().map(Term::Variable).chain([fuel]));
        Term::let_in(vec![Binding::new(parts, value)], extended)
    }

    /// One name for a whole pattern, and the body that then takes it apart.
    fn packed(&mut self, pattern: Vec<Name>, body: Term) -> (Name, Term) {
        if let [only] = pattern[..] {
            return (only, body);
        }
        let whole = self.names.fresh("arguments", self.names.pattern_type(&pattern));
        (whole, Term::let_in(vec![Binding::new(pattern, Term::Variable(whole))], body))
    }

    fn copies(&mut self, names: &[Name]) -> Vec<Name> {
        names.iter().map(|&name| self.names.copy(name)).collect()
    }

    fn parts_of(&self, function: Name) -> (Type, Type) {
        let (argument, result) = self.names.type_of(function).as_function().expect("it is a `Fix`");
        (argument.clone(), result.clone())
    }
}

fn call(fuelled: Term, fuel: Term, argument: Term) -> Term {
    Term::apply(fuelled, Term::Tuple(vec![fuel, argument]))
}

fn less_one(fuel: Name) -> Term {
    Term::binary(Binary::Subtract, Term::Variable(fuel), Term::number(1))
}
