//! State passing. The state is a flag that says whether fuel has run out, then a store; a
//! program has only the parts that it needs.
//!
//! A function from `σ` to `τ` becomes one from `σ * state` to `τ * state`. What has no effect
//! stays where it is, since it is total and reads nothing that changes.

use loopc_memory::FxHashSet;

use super::build::{call, copies, default_value, map_type, repeat, step_parts, variable};
use super::store::{Access, Store};
use crate::{Binary, Binding, Name, Names, Term, Type, Unary, typing};

pub struct Threader<'a> {
    pub names: &'a mut Names,
    pub store: Option<Store>,
    /// Those of the block being built.
    pub bindings: Vec<Binding>,
    fuel: u64,
    can_fail: bool,
    /// The names that hold the state at this point.
    state: Vec<Name>,
    /// The top-level definitions that have no effect, and so take no state.
    plain: FxHashSet<Name>,
}

/// A translated body. Its result and its last state are in scope of its bindings.
struct Block {
    bindings: Vec<Binding>,
    results: Vec<Term>,
    state: Vec<Name>,
}

impl Block {
    fn with_state(self) -> Term {
        let state = self.state.into_iter().map(variable);
        Term::let_in(self.bindings, Term::tuple(self.results.into_iter().chain(state)))
    }

    fn without_state(self) -> Term {
        Term::let_in(self.bindings, Term::tuple(self.results))
    }
}

impl<'a> Threader<'a> {
    pub fn new(names: &'a mut Names, fuel: u64, can_fail: bool, store: Option<Store>) -> Self {
        let flag = can_fail.then_some(("exhausted", Type::Int));
        let parts = flag.into_iter().chain(store.iter().map(|store| ("store", store.store_type())));
        let parts: Vec<(&str, Type)> = parts.collect();
        let state_types: Vec<Type> = parts.iter().map(|part| part.1.clone()).collect();
        names.map_types(|value_type| threaded(value_type, &state_types));
        let state = parts.into_iter().map(|(spelling, part)| names.fresh(spelling, part)).collect();
        let (bindings, plain) = (Vec::new(), FxHashSet::default());
        Threader { names, store, bindings, fuel, can_fail, state, plain }
    }

    pub fn flag(&self) -> Option<Name> {
        self.can_fail.then(|| self.state[0])
    }

    /// Binds the state that a run starts in.
    pub fn start(&mut self) {
        let flag = self.can_fail.then(|| Term::number(0));
        let store = self.store.as_ref().map(|store| store.empty(self.names));
        self.emit(Vec::new(), Term::tuple(flag.into_iter().chain(store)));
    }

    pub fn definition(&mut self, name: Name, function: Term) -> Term {
        let Term::Lambda(parameters, body) = function else {
            // A definition has to be a function as it stands, and an approximation is a `rec`.
            let approximation = self.value(function);
            let (argument, _) = self.names.type_of(name).as_function().expect("it is a function");
            let argument = self.names.fresh("argument", argument.clone());
            return Term::lambda(vec![argument], Term::apply(approximation, variable(argument)));
        };
        let state = copies(self.names, &self.state);
        let block = self.block(&state, |this| vec![this.value(*body)]);
        if block.state != state || self.reads_store(&block) {
            return self.taking_state(parameters, &state, block.with_state());
        }
        let function = Term::lambda(parameters, block.without_state());
        self.names.set_type(name, typing::type_of(self.names, &function));
        self.plain.insert(name);
        function
    }

    fn reads_store(&self, block: &Block) -> bool {
        let is_store = |term: &Term| *term == variable(block.state[block.state.len() - 1]);
        let values = block.bindings.iter().map(|binding| &binding.value);
        self.store.is_some() && values.chain(&block.results).any(|term| term.contains(&is_store))
    }

    /// Emits the term's effects, and returns a term without effects for its value.
    pub fn value(&mut self, term: Term) -> Term {
        match term {
            Term::Variable(name) if self.plain.contains(&name) => self.passing_state_by(name),
            Term::Let(bindings, body) => {
                bindings.into_iter().for_each(|binding| self.bind(binding));
                self.value(*body)
            }
            Term::Lambda(parameters, body) => {
                let state = copies(self.names, &self.state);
                let block = self.block(&state, |this| vec![this.value(*body)]);
                self.taking_state(parameters, &state, block.with_state())
            }
            Term::Apply(function, argument) => self.apply(*function, *argument),
            Term::If { condition, then, otherwise } => self.if_else(*condition, *then, *otherwise),
            Term::Rec { count, base, step } => self.rec(*count, *base, *step),
            Term::While { state, initial, condition, body } => {
                self.while_loop(state, *initial, *condition, *body)
            }
            Term::Fix { name, parameters, body } => self.fix(name, parameters, *body),
            Term::Halt(_, value_type) => {
                self.set_flag(Term::number(1));
                let state_types = self.state.iter().map(|&name| self.names.type_of(name).clone());
                let value_type = threaded(&value_type, &Vec::from_iter(state_types));
                after_exhaustion(self.names, &value_type)
            }
            Term::New(content) => {
                let allocated = self.access(Access::Allocate, [*content]);
                let cell = self.names.fresh("cell", Type::Int);
                self.set_store(vec![cell], allocated);
                variable(cell)
            }
            Term::Get(cell) => self.access(Access::Read, [*cell]),
            Term::Set(cell, content) => {
                let written = self.access(Access::Write, [*cell, *content]);
                self.set_store(Vec::new(), written);
                Term::tuple([])
            }
            mut other => {
                other.children_mut().for_each(|child| *child = self.value(child.take()));
                other
            }
        }
    }

    fn bind(&mut self, Binding { pattern, value, is_substitution, comment, origin }: Binding) {
        let earlier = self.bindings.len();
        let value = self.value(value);
        // If the value is just what an effect gave, the effect can give it these names at once.
        if let Some(last) = self.bindings[earlier..].last_mut()
            && let Some(given) = last.pattern.get_mut(..pattern.len())
            && Term::variables(given) == value
        {
            given.copy_from_slice(&pattern);
        } else {
            self.bindings.push(Binding { pattern, value, is_substitution, comment, origin });
        }
    }

    /// Binds a value that has these results and then a new state.
    fn emit(&mut self, results: Vec<Name>, value: Term) -> Term {
        self.state = copies(self.names, &self.state);
        self.bindings.push(Binding::new([&results[..], &self.state].concat(), value));
        Term::variables(&results)
    }

    fn set_flag(&mut self, value: Term) {
        self.state[0] = self.names.copy(self.state[0]);
        self.bindings.push(Binding::new(vec![self.state[0]], value));
    }

    fn set_store(&mut self, mut results: Vec<Name>, value: Term) {
        let store = self.state.last_mut().expect("the state has a store");
        *store = self.names.copy(*store);
        results.push(*store);
        self.bindings.push(Binding::new(results, value));
    }

    fn access<const COUNT: usize>(&mut self, access: Access, operands: [Term; COUNT]) -> Term {
        let mut arguments = operands.map(|operand| self.value(operand)).to_vec();
        arguments.extend(self.state.last().copied().map(variable));
        self.store.as_mut().expect("the program has cells").access(self.names, access, arguments)
    }

    fn block(&mut self, state: &[Name], results: impl FnOnce(&mut Self) -> Vec<Term>) -> Block {
        let outer_bindings = std::mem::take(&mut self.bindings);
        let outer_state = std::mem::replace(&mut self.state, state.to_vec());
        let results = results(self);
        let bindings = std::mem::replace(&mut self.bindings, outer_bindings);
        Block { bindings, results, state: std::mem::replace(&mut self.state, outer_state) }
    }

    /// The parts of a value, one for each name of a pattern that would match it.
    pub fn spread(&mut self, value: Term, pattern: &[Name]) -> Vec<Term> {
        match value {
            value if pattern.len() == 1 => vec![value],
            Term::Tuple(components) => components,
            value => {
                let parts = copies(self.names, pattern);
                self.bindings.push(Binding::new(parts.clone(), value));
                parts.into_iter().map(variable).collect()
            }
        }
    }

    fn spread_value(&mut self, term: Term, pattern: &[Name]) -> Vec<Term> {
        let value = self.value(term);
        self.spread(value, pattern)
    }

    fn and_state(&self, values: impl IntoIterator<Item = Term>) -> Term {
        Term::tuple(values.into_iter().chain(self.state.iter().copied().map(variable)))
    }

    fn taking_state(&mut self, parameters: Vec<Name>, state: &[Name], body: Term) -> Term {
        if parameters.len() == 1 {
            return Term::lambda([&parameters, state].concat(), body);
        }
        let whole = self.names.fresh("arguments", self.names.pattern_type(&parameters));
        let unpacking = (!parameters.is_empty()).then(|| Binding::new(parameters, variable(whole)));
        Term::lambda([&[whole], state].concat(), Term::let_in(Vec::from_iter(unpacking), body))
    }

    /// A plain definition as a value, which has to take the state like any other function.
    fn passing_state_by(&mut self, name: Name) -> Term {
        let (argument, _) = self.names.type_of(name).as_function().expect("it is a function");
        let argument = self.names.fresh("argument", argument.clone());
        let state = copies(self.names, &self.state);
        let block = self.block(&state, |_| vec![call(name, [variable(argument)])]);
        self.taking_state(vec![argument], &state, block.with_state())
    }

    fn apply(&mut self, function: Term, argument: Term) -> Term {
        if matches!(function, Term::Variable(name) if self.plain.contains(&name)) {
            return Term::apply(function, self.value(argument));
        }
        let (function, argument) = (self.value(function), self.value(argument));
        let call = Term::apply(function, self.and_state([argument]));
        let result = typing::type_of(self.names, &call).components()[0].clone();
        let result = self.names.fresh("result", result);
        self.emit(vec![result], call)
    }

    fn if_else(&mut self, condition: Term, then: Term, otherwise: Term) -> Term {
        let condition = self.value(condition);
        let state = self.state.clone();
        let [then, otherwise] =
            [then, otherwise].map(|branch| self.block(&state, |this| vec![this.value(branch)]));
        if then.state == state && otherwise.state == state {
            return Term::if_else(condition, then.without_state(), otherwise.without_state());
        }
        let result = self.names.fresh("choice", typing::type_of(self.names, &then.results[0]));
        self.emit(vec![result], Term::if_else(condition, then.with_state(), otherwise.with_state()))
    }

    fn rec(&mut self, count: Term, base: Term, mut step: Term) -> Term {
        let (count, base) = (self.value(count), self.value(base));
        let (_, pattern, body) = step_parts(&mut step);
        let state = copies(self.names, &self.state);
        let mut round = self.block(&state, |this| this.spread_value(body.take(), pattern));
        if round.state == state {
            // The rounds leave the state alone, but they may read the store.
            let store = self.store.is_some().then(|| state.len() - 1);
            let same = store.map(|at| Binding::substitution(state[at], variable(self.state[at])));
            round.bindings.splice(0..0, same);
            *body = round.without_state();
            return Term::rec(count, base, step);
        }
        let (base, results) = (self.spread(base, pattern), copies(self.names, pattern));
        pattern.extend(state);
        *body = round.with_state();
        self.emit(results, Term::rec(count, self.and_state(base), step))
    }

    /// A loop of one round for each unit of fuel. A round does nothing once a test has failed, or
    /// once fuel has run out. If neither happens, this loop has run out.
    fn while_loop(
        &mut self,
        pattern: Vec<Name>,
        initial: Term,
        condition: Term,
        body: Term,
    ) -> Term {
        let has_fuel = |this: &Self| Term::unary(Unary::Not, variable(this.state[0]));
        let unchanged = || pattern.iter().copied().map(variable).chain([Term::number(0)]);
        let mut initial = self.spread_value(initial, &pattern);
        initial.push(has_fuel(self));
        let state = copies(self.names, &self.state);
        let idle = self.block(&state, |_| unchanged().collect()).with_state();
        let active = self.block(&state, |this| {
            let condition = this.value(condition);
            let tested = this.state.clone();
            let go_on = this.block(&tested, |this| {
                let mut next = this.spread_value(body, &pattern);
                next.push(if this.state[0] == state[0] { Term::number(1) } else { has_fuel(this) });
                next
            });
            vec![Term::if_else(condition, go_on.with_state(), this.and_state(unchanged()))]
        });
        let is_running = self.names.fresh("running", Type::Int);
        let round = Term::if_else(variable(is_running), active.without_state(), idle);
        let mut results = copies(self.names, &pattern);
        let pattern = [&pattern[..], &[is_running], &state].concat();
        let initial = self.and_state(initial);
        let rounds = repeat(self.names, Term::number(self.fuel), initial, pattern, round);
        let (value, is_unfinished) = (Term::variables(&results), self.names.copy(is_running));
        results.push(is_unfinished);
        self.emit(results, rounds);
        self.set_flag(Term::binary(Binary::Or, variable(self.state[0]), variable(is_unfinished)));
        value
    }

    /// Applies the function's body, as many times as there is fuel, to a function that has none.
    /// A call that comes after fuel has run out returns at once.
    fn fix(&mut self, name: Name, parameters: Vec<Name>, body: Term) -> Term {
        let (_, result) = self.names.type_of(name).as_function().expect("it is a function");
        let result = result.components()[0].clone();
        let give_up = |this: &mut Self, state: &[Name]| {
            let store = state[1..].iter().copied().map(variable);
            let flagged = [after_exhaustion(this.names, &result), Term::number(1)];
            Term::tuple(flagged.into_iter().chain(store))
        };
        let ignored = self.names.fresh("ignored", self.names.pattern_type(&parameters));
        let state = copies(self.names, &self.state);
        let spent = Term::lambda([&[ignored], &state[..]].concat(), give_up(self, &state));

        let state = copies(self.names, &self.state);
        let body = self.block(&state, |this| vec![this.value(body)]).with_state();
        let body = Term::if_else(variable(state[0]), give_up(self, &state), body);
        let deeper = self.taking_state(parameters, &state, body);
        repeat(self.names, Term::number(self.fuel), spent, vec![name], deeper)
    }
}

fn threaded(value_type: &Type, state: &[Type]) -> Type {
    let and_state = |first| Type::tuple([first].into_iter().chain(state.iter().cloned()));
    map_type(value_type, &|_| Type::Int, &|argument, result| {
        Type::function(and_state(argument), and_state(result))
    })
}

/// Any value of a threaded type, for when the fuel has run out. A function keeps the flag set.
fn after_exhaustion(names: &mut Names, value_type: &Type) -> Term {
    match value_type {
        Type::Tuple(parts) => Term::tuple(parts.iter().map(|part| after_exhaustion(names, part))),
        Type::Function(argument, result) => {
            let [value, _, store @ ..] = result.components() else { unreachable!("it has a flag") };
            let mut results = vec![after_exhaustion(names, value), Term::number(1)];
            results.extend(store.iter().map(|store| default_value(names, store)));
            Term::lambda(vec![names.fresh("ignored", (**argument).clone())], Term::tuple(results))
        }
        _ => default_value(names, value_type),
    }
}
