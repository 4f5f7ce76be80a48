//! The state of one attempt at inlining, and its choice between copying a term and defining it.

use std::ops::Range;

use loopc_memory::FxHashMap;
use loopc_syntax::Span;
use loopc_systemt::{Name, Names, Type};

use super::environment::{
    Callee, Claim, EntryId, Environment, Meaning, Region, Scope, Spine, Suspension,
};
use super::usage::Usage;
use crate::by_name::tree::{Term, parameter_types, result_type};

/// A procedure on numbers alone that is larger than this keeps its name.
const SMALL_PROCEDURE: usize = 24;

/// Inlining stops here, so that a long chain of definitions does not become deep nesting.
const MAX_DEPTH: usize = 2_500;

/// What one inlined term adds to the depth, where a level of the text adds 1.
pub(super) const DEPTH_OF_A_COPY: usize = 10;

pub(super) struct Inliner<'a> {
    pub source: &'a Names,
    pub binders: &'a [Span],
    pub origins: FxHashMap<Name, Span>,
    pub usage: &'a mut Usage,
    pub environment: Environment<'a>,
    pub names: Names,
    pub parameters: FxHashMap<Name, Vec<Name>>,
    /// The definition that each `Fix` is the value of. Its own binder is often just `f`.
    pub titles: FxHashMap<*const Term, Name>,
    /// With a fuel of 0 every `Fix` fails, even one that never calls itself.
    pub has_no_fuel: bool,
    pub region: Region,
    pub region_count: usize,
    pub depth: usize,
    /// The size of the largest term that may be copied more than once.
    pub largest_copy: usize,
    /// How many more terms may be visited. At 0 the attempt has failed.
    pub budget: usize,
}

impl<'a> Inliner<'a> {
    pub fn should_copy(&mut self, entry: EntryId, term: &Term, spine: &Spine) -> bool {
        if matches!(term, Term::Number(_) | Term::Skip) {
            return true;
        }
        if self.depth > MAX_DEPTH {
            return false;
        }
        if self.environment[entry].claim == Claim::Exclusive {
            return true;
        }
        let size = self.usage.outline(term).size;
        let has_argument =
            |test: &dyn Fn(EntryId) -> bool| spine.arguments.iter().any(|&a| test(a));
        size <= self.largest_copy
            && match term {
                _ if self.environment[entry].is_stateful => true,
                Term::Fix(function) => self.built_in(function, false, spine).contains(&true),
                _ if has_argument(&|argument| self.environment[argument].is_stateful) => true,
                Term::Lambda(..) => {
                    size <= SMALL_PROCEDURE || has_argument(&|argument| self.is_procedure(argument))
                }
                _ => false,
            }
    }

    /// For each argument at hand, whether to build it into this copy of a recursive procedure.
    /// That is possible if the recursion never changes it, and pays if it saves a closure.
    pub fn built_in(&self, function: &Term, is_stateful: bool, spine: &Spine) -> Vec<bool> {
        let Term::Lambda(binders, _) = function else { return Vec::new() };
        // A function of numbers alone can take a variable's value when it is called.
        let is_imperative =
            is_stateful || binders[1..].iter().any(|&name| *self.source.type_of(name) != Type::Int);
        let arguments = spine.arguments.iter().rev().enumerate();
        arguments
            .map(|(position, &argument)| {
                self.usage.is_passed_unchanged(binders[0], position)
                    && (is_imperative && self.environment[argument].is_stateful
                        || self.is_procedure(argument))
            })
            .collect()
    }

    /// How many arguments a procedure takes at once. That is all it can, unless it computes a
    /// procedure that someone may keep: `is_applied_to` knows the calls from outside.
    pub fn arity(
        &self,
        term: &Term,
        is_stateful: bool,
        is_applied_to: impl FnOnce(Range<usize>) -> bool,
    ) -> usize {
        let (itself, binders) = term.binders();
        let partial = binders.len()..parameter_types(&term.type_in(self.source)).count();
        let is_kept = itself.is_some_and(|name| self.usage.is_applied_to(name, partial.clone()))
            || is_applied_to(partial.clone());
        if is_kept && !is_stateful && !binders.is_empty() { partial.start } else { partial.end }
    }

    pub fn callee(&mut self, term: &Term, binder: Option<Name>, passes: Vec<bool>) -> Callee {
        let whole = term.type_in(self.source);
        let kept: Vec<_> = parameter_types(&whole).zip(&passes).filter(|(_, is)| **is).collect();
        let result = result_type(&whole, passes.len()).clone();
        let its_type = kept
            .into_iter()
            .rfold(result, |result, (parameter, _)| Type::function(parameter.clone(), result));
        let name = self.fresh(binder.or(term.binders().0), "procedure", its_type);
        Callee { name, passes: passes.into() }
    }

    /// Whether the entry is a procedure whose text is at hand.
    fn is_procedure(&self, entry: EntryId) -> bool {
        matches!(&self.environment[entry].meaning, Meaning::Suspended(Suspension { term, .. })
            if term.type_in(self.source).as_function().is_some())
    }

    pub fn mentions_state(&mut self, term: &Term, scope: Scope) -> bool {
        let environment = &self.environment;
        let is_stateful = |&name: &Name| environment[environment.find(scope, name)].is_stateful;
        self.usage.has_state && self.usage.outline(term).free.iter().any(is_stateful)
    }

    /// The entry for an argument or a definition. One that is new joins `owned`.
    pub fn suspend(&mut self, term: &'a Term, scope: Scope, owned: &mut Vec<EntryId>) -> EntryId {
        if let Term::Variable(name) = term {
            return self.occurrence(scope, *name);
        }
        let is_stateful = self.mentions_state(term, scope);
        let suspension = Suspension { term, scope, region: self.region, definition: None };
        let entry = self.environment.add(Meaning::Suspended(suspension), is_stateful);
        owned.push(entry);
        entry
    }

    pub fn bind(&mut self, scope: Scope, name: Name, entry: EntryId) {
        self.environment.bind(scope, name, entry);
        let claim = &mut self.environment[entry].claim;
        *claim = match *claim {
            Claim::Exclusive if self.usage.is_used_once_at_most(name) => {
                Claim::BoundIn(self.region)
            }
            _ => Claim::Shared,
        };
    }

    pub fn occurrence(&mut self, scope: Scope, name: Name) -> EntryId {
        let entry = self.environment.find(scope, name);
        let claim = &mut self.environment[entry].claim;
        *claim =
            if *claim == Claim::BoundIn(self.region) { Claim::Exclusive } else { Claim::Shared };
        entry
    }

    pub fn new_region(&mut self) -> Region {
        self.region_count += 1;
        Region(self.region_count)
    }

    pub fn in_region<T>(&mut self, region: Region, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.region, region);
        let result = work(self);
        self.region = outer;
        result
    }

    /// For what may run any number of times.
    pub fn in_new_region<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let region = self.new_region();
        self.in_region(region, work)
    }

    /// A name of the output, spelt like the source's binder if there is one.
    pub fn fresh(&mut self, binder: Option<Name>, otherwise: &str, its_type: Type) -> Name {
        let spelling = binder.map_or(otherwise, |binder| self.source.spelling(binder));
        let name = self.names.fresh(spelling, its_type);
        let origin = binder.and_then(|binder| self.binders.get(binder.index()));
        self.origins.extend(origin.map(|&span| (name, span)));
        name
    }

    pub fn parameter(&mut self, binder: Option<Name>, its_type: &Type) -> (Name, EntryId) {
        let name = self.fresh(binder, "argument", its_type.clone());
        (name, self.environment.add(Meaning::Parameter(name), false))
    }
}
