//! Brings a term of Gödel's T into the fragment that the translation is defined on
//! (Definition 5.6), by naming intermediate results (Remark 5.7):
//!
//! ```text
//! atom        ::= x | numeral
//! computation ::= atom | λ(x, …). body | pair | succ(computation) | pred(computation)
//!               | rec(atom, computation, λi. λz. body) | x (atom, …) | let (x, …) = x () in x
//! pair        ::= λ(). (atom, …), with the `let`s of a body before the tuple
//! body        ::= computation | let x = computation in body | let (x, …) = x () in body
//! ```
//!
//! A tuple is a thunk (Definition 5.1), unless it is the argument of a function, and `()` is 0.
//! A function from `()` to a tuple is such a thunk already.

use loopc_memory::FxHashMap;
use loopc_systemt::{Binding, Name, Names, Program, Signature, Term, Type, pure, typing};

use super::interface;

pub(super) struct Fragment {
    pub names: Names,
    /// The last is the entry. Its body ends in a tuple of atoms if it has several results.
    pub definitions: Vec<(Name, Term)>,
    pub signature: Signature,
    pub input_names: Vec<String>,
    pub output_names: Vec<String>,
}

pub(super) fn normalise(mut program: Program) -> Fragment {
    pure::detach_exports(&mut program);
    program.drop_unused_definitions();
    let export = program.entry().clone();
    let Some((entry, Term::Lambda(parameters, body))) = program.definitions.pop() else {
        unreachable!("the entry is a lambda, and comes after all that it uses")
    };
    let (parameters, input_names) =
        interface::inputs(&export.signature, &parameters, &body).into_iter().unzip();
    for (_, term) in &mut program.definitions {
        plain_steps(&mut program.names, term);
    }
    let mut body = *body;
    plain_steps(&mut program.names, &mut body);

    let mut names = program.names.clone();
    names.map_types(represented);
    let mut normaliser = Normaliser {
        source: &program.names,
        names,
        bindings: Vec::new(),
        parameters: FxHashMap::default(),
    };
    let mut definitions = Vec::new();
    for (name, term) in program.definitions {
        definitions.push((name, normaliser.definition(name, term)));
    }
    let result_type = typing::type_of(&program.names, &body);
    let body = normaliser.body(|this| this.results(body, &result_type));
    definitions.push((entry, Term::lambda(parameters, body)));
    let output_names = interface::output_names(&export.signature);
    let (names, signature) = (normaliser.names, export.signature);
    Fragment { names, definitions, signature, input_names, output_names }
}

fn plain_steps(names: &mut Names, term: &mut Term) {
    term.children_mut().for_each(|child| plain_steps(names, child));
    pure::plain_step(names, term);
}

/// The type that stands for this one in the fragment. It has the same level.
fn represented(value_type: &Type) -> Type {
    let spread = |tuple: &Type| Type::tuple(tuple.components().iter().map(represented));
    match value_type {
        Type::Tuple(components) if !components.is_empty() => {
            Type::function(Type::unit(), spread(value_type))
        }
        Type::Function(_, result) if is_pair(value_type) => represented(result),
        Type::Function(argument, result) => Type::function(spread(argument), represented(result)),
        _ => Type::Int,
    }
}

/// Whether it is `σ * τ` of Definition 5.1, with any number of components.
fn is_pair(value_type: &Type) -> bool {
    value_type.as_function().is_some_and(|(argument, result)| {
        argument.components().is_empty() && result.components().len() > 1
    })
}

/// Whether it is a projection of Definition 5.2: `let (x, …) = t in x`.
pub(super) fn is_projection(term: &Term) -> bool {
    let Term::Let(bindings, body) = term else { return false };
    matches!((&bindings[..], &**body), ([Binding { pattern, value, .. }], Term::Variable(chosen))
        if pattern.len() > 1 && pattern.contains(chosen) && !matches!(value, Term::Tuple(_)))
}

struct Normaliser<'a> {
    source: &'a Names,
    names: Names,
    /// Those of the body being built.
    bindings: Vec<Binding>,
    /// Of each named function. They lend their spellings to its arguments.
    parameters: FxHashMap<Name, Vec<Name>>,
}

impl Normaliser<'_> {
    fn body(&mut self, last: impl FnOnce(&mut Self) -> Term) -> Term {
        let outer = std::mem::take(&mut self.bindings);
        let last = last(self);
        Term::let_in(std::mem::replace(&mut self.bindings, outer), last)
    }

    fn definition(&mut self, name: Name, term: Term) -> Term {
        let computation = self.computation(term);
        if let Term::Lambda(parameters, _) = &computation {
            self.parameters.insert(name, parameters.clone());
        }
        computation
    }

    /// The entry's results are `out` parameters, so that a run can show them.
    fn results(&mut self, term: Term, result_type: &Type) -> Term {
        if !matches!(result_type, Type::Tuple(_)) {
            return self.computation(term);
        }
        let mut leaves = Vec::new();
        let parts = self.spread(term, result_type.components().len(), &[]);
        self.add_leaves(parts, result_type, &mut leaves);
        if leaves.is_empty() { Term::number(0) } else { Term::tuple(leaves) }
    }

    fn add_leaves(&mut self, parts: Vec<Term>, tuple: &Type, leaves: &mut Vec<Term>) {
        for (part, part_type) in parts.into_iter().zip(tuple.components()) {
            match part_type {
                Type::Tuple(components) if components.is_empty() => {}
                Type::Tuple(_) => {
                    let inner = self.components(part);
                    self.add_leaves(inner, part_type, leaves);
                }
                _ => leaves.push(part),
            }
        }
    }

    fn computation(&mut self, term: Term) -> Term {
        match self.without_lets(term) {
            Term::Let(mut bindings, chosen) => {
                let Binding { pattern, value, .. } = bindings.remove(0);
                let call = Term::apply(self.thunk(value), Term::tuple([]));
                Term::Let(vec![Binding::new(pattern, call)], chosen)
            }
            atom @ (Term::Variable(_) | Term::Number(_)) => atom,
            Term::Unary(operator, operand) => Term::unary(operator, self.computation(*operand)),
            Term::Tuple(components) if components.is_empty() => Term::number(0),
            Term::Tuple(components) => {
                let atoms = components.into_iter().map(|part| self.atom(part, None));
                Term::lambda(Vec::new(), Term::tuple(atoms))
            }
            Term::Lambda(parameters, body) => self.lambda(parameters, *body),
            // The parts are computed now, or each use of the tuple would compute them again.
            call if self.opens_a_pair(&call) => {
                let thunk = self.thunk(call);
                Term::lambda(Vec::new(), Term::Tuple(self.components(thunk)))
            }
            Term::Apply(function, argument) => {
                let function = self.atom(*function, None);
                let Term::Variable(name) = function else { unreachable!("it is no numeral") };
                let (inputs, _) = self.names.type_of(name).as_function().expect("it is applied");
                let count = inputs.components().len();
                let parameters = self.parameters.get(&name).cloned().unwrap_or_default();
                Term::apply(function, Term::tuple(self.spread(*argument, count, &parameters)))
            }
            Term::Rec { count, base, step } => {
                let (count, base) = (self.atom(*count, None), self.computation(*base));
                let Term::Lambda(index, inner) = *step else { unreachable!("steps are plain") };
                let Term::Lambda(pattern, body) = *inner else { unreachable!("steps are plain") };
                let state = match pattern[..] {
                    [only] => only,
                    _ => {
                        self.names.fresh("state", represented(&self.source.pattern_type(&pattern)))
                    }
                };
                let body = self.body(|this| {
                    if pattern.len() > 1 {
                        this.project(pattern, Term::Variable(state));
                    }
                    this.computation(*body)
                });
                Term::rec(count, base, Term::lambda(index, Term::lambda(vec![state], body)))
            }
            _ => unreachable!("the term is of Gödel's T alone"),
        }
    }

    fn opens_a_pair(&self, term: &Term) -> bool {
        matches!(term, Term::Apply(function, _) if is_pair(&typing::type_of(self.source, function)))
    }

    /// An atom for a tuple that is about to be taken apart.
    fn thunk(&mut self, tuple: Term) -> Term {
        let tuple = self.without_lets(tuple);
        match (self.opens_a_pair(&tuple), tuple) {
            (true, Term::Apply(pair, unit)) => {
                let pair = self.atom(*pair, None);
                self.spread(*unit, 0, &[]);
                pair
            }
            (_, tuple) => self.atom(tuple, None),
        }
    }

    /// Emits the `let`s that a term starts with, up to a projection.
    fn without_lets(&mut self, mut term: Term) -> Term {
        while !is_projection(&term)
            && let Term::Let(bindings, body) = term
        {
            bindings.into_iter().for_each(|binding| self.bind(binding.pattern, binding.value));
            term = *body;
        }
        term
    }

    fn bind(&mut self, pattern: Vec<Name>, value: Term) {
        match self.without_lets(value) {
            value if pattern.len() == 1 => {
                let value = self.definition(pattern[0], value);
                self.bindings.push(Binding::new(pattern, value));
            }
            Term::Tuple(components) => {
                pattern
                    .into_iter()
                    .zip(components)
                    .for_each(|(name, part)| self.bind(vec![name], part));
            }
            value => {
                let thunk = self.thunk(value);
                if !pattern.is_empty() {
                    self.project(pattern, thunk);
                }
            }
        }
    }

    fn lambda(&mut self, parameters: Vec<Name>, body: Term) -> Term {
        let width = match self.source.pattern_type(&parameters).components() {
            [] => typing::type_of(self.source, &body).components().len().max(1),
            _ => 1,
        };
        let last = |this: &mut Self| match width {
            1 => this.computation(body),
            _ => Term::Tuple(this.spread(body, width, &[])),
        };
        let whole = match parameters[..] {
            [only] if matches!(self.source.type_of(only), Type::Tuple(_)) => only,
            _ => return Term::lambda(parameters, self.body(last)),
        };
        let components = self.source.type_of(whole).components().iter();
        let parts: Vec<Name> =
            components.map(|part| self.names.retyped(whole, represented(part))).collect();
        let body = self.body(|this| {
            this.bind(vec![whole], Term::variables(&parts));
            last(this)
        });
        Term::lambda(parts, body)
    }

    /// `namesake` lends its spelling, if the value needs a name.
    fn atom(&mut self, term: Term, namesake: Option<Name>) -> Term {
        let value = self.computation(term);
        if matches!(value, Term::Variable(_) | Term::Number(_)) {
            return value;
        }
        let value_type = typing::type_of(&self.names, &value);
        let name = match (namesake, value_type.as_function()) {
            (Some(namesake), _) => self.names.retyped(namesake, value_type),
            (None, None) => self.names.fresh("number", value_type),
            (None, Some((_, Type::Tuple(_)))) => self.names.fresh("tuple", value_type),
            (None, Some(_)) => self.names.fresh("function", value_type),
        };
        self.bindings.push(Binding::new(vec![name], value));
        Term::Variable(name)
    }

    /// An atom for each of the `count` components of a value.
    fn spread(&mut self, term: Term, count: usize, namesakes: &[Name]) -> Vec<Term> {
        let parts = match self.without_lets(term) {
            only if count == 1 => vec![only],
            Term::Tuple(components) => components,
            tuple => {
                let thunk = self.thunk(tuple);
                return if count == 0 { Vec::new() } else { self.components(thunk) };
            }
        };
        let parts = parts.into_iter().enumerate();
        parts.map(|(place, part)| self.atom(part, namesakes.get(place).copied())).collect()
    }

    fn components(&mut self, thunk: Term) -> Vec<Term> {
        let thunk_type = typing::type_of(&self.names, &thunk);
        let (_, tuple) = thunk_type.as_function().expect("a tuple is a thunk");
        let parts: Vec<Name> =
            tuple.components().iter().map(|part| self.names.fresh("part", part.clone())).collect();
        self.project(parts.clone(), thunk);
        parts.into_iter().map(Term::Variable).collect()
    }

    /// All the projections of Definition 5.2 at once.
    fn project(&mut self, pattern: Vec<Name>, thunk: Term) {
        self.bindings.push(Binding::new(pattern, Term::apply(thunk, Term::tuple([]))));
    }
}
