//! The core term under construction: a list of bindings, and the core name of each residual name.

use loopc_memory::FxHashMap;
use loopc_systemt::typing::type_of;
use loopc_systemt::{Binding, Name, Names, Origin, Term, Type};

#[derive(Default)]
pub(super) struct Output {
    pub names: Names,
    /// That of the bindings to come.
    pub origin: Option<Origin>,
    /// A threaded variable has a new name after each assignment.
    current: FxHashMap<Name, Name>,
    bindings: Vec<Binding>,
    /// A name of the last binding that has one use, and so can still be given a better one.
    temporary: Option<Name>,
}

impl Output {
    pub fn current(&self, residual: Name) -> Name {
        self.current[&residual]
    }

    pub fn current_terms(&self, residual: &[Name]) -> Vec<Term> {
        residual.iter().map(|&name| Term::Variable(self.current(name))).collect()
    }

    pub fn set_current(&mut self, residual: Name, name: Name) {
        self.current.insert(residual, name);
    }

    /// Gives each of these a new core name, for the caller to bind.
    pub fn renew(&mut self, residual: &[Name]) -> Vec<Name> {
        let renewed = residual.iter().map(|&name| {
            let renewed = self.names.copy(self.current(name));
            self.set_current(name, renewed);
            renewed
        });
        renewed.collect()
    }

    pub fn bind(&mut self, pattern: Vec<Name>, value: Term) {
        self.temporary = None;
        self.bindings.push(Binding { origin: self.origin, ..Binding::new(pattern, value) });
    }

    pub fn comment(&mut self, comments: Vec<Binding>) {
        self.temporary.take_if(|_| !comments.is_empty());
        self.bindings.extend(comments);
    }

    /// Binds a term that gives some results, of these types, and then the values of `state`.
    pub fn bind_results(&mut self, value: Term, types: Vec<Type>, state: &[Name]) -> Vec<Term> {
        let results: Vec<Name> = types.into_iter().map(|t| self.names.fresh("result", t)).collect();
        let pattern = results.iter().copied().chain(self.renew(state)).collect();
        self.bind(pattern, value);
        self.temporary = results.first().copied();
        results.into_iter().map(Term::Variable).collect()
    }

    /// Runs a term now. The value of a command is no term at all.
    pub fn run(&mut self, term: Term) -> Vec<Term> {
        let types = type_of(&self.names, &term).components().to_vec();
        self.bind_results(term, types, &[])
    }

    /// Binds a value to a new name, which then stands for the residual one.
    pub fn assign(&mut self, residual: Name, spelling: &str, value: Term) {
        let name = self.names.fresh(spelling, type_of(&self.names, &value));
        self.set_current(residual, name);
        match (self.temporary.take(), self.bindings.last_mut()) {
            (Some(temporary), Some(last)) if value == Term::Variable(temporary) => {
                last.pattern[0] = name;
            }
            _ => self.bind(vec![name], value),
        }
    }

    /// Starts an inner list of bindings, and returns the outer one for [`Output::close`].
    pub fn open(&mut self) -> Vec<Binding> {
        self.temporary = None;
        std::mem::take(&mut self.bindings)
    }

    pub fn close(&mut self, outer: Vec<Binding>, results: Vec<Term>) -> Term {
        self.temporary = None;
        let mut bindings = std::mem::replace(&mut self.bindings, outer);
        let result = Term::tuple(results);
        // A last binding that only hands its values on is a tail call.
        let is_bare = |last: &Binding| last.comment.is_none() && last.origin.is_none();
        let last =
            bindings.pop_if(|last| is_bare(last) && Term::variables(&last.pattern) == result);
        Term::let_in(bindings, last.map_or(result, |last| last.value))
    }
}
