//! Which parameters and `Let`s are surely evaluated, unless the run never ends.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::{Halt, Name};

use crate::by_name::residual::{Expression, Item, Residual};

/// How many outer names a use passes on, which keeps long chains of definitions linear.
const MOST_OUTER_NAMES: usize = 16;

/// After this many passes over the program, a recursion that has not settled is taken as lazy.
const MOST_PASSES: usize = 64;

pub(super) fn strict_names(residual: &Residual, has_fuel: bool) -> FxHashSet<Name> {
    let (mut size, mut has_omega) = (10_000, false);
    residual.body.for_each(&mut |expression| {
        size += 1;
        has_omega |= matches!(expression, Expression::Halt(Halt::Omega, _));
    });
    // Evaluating early could change which of the two ends the run.
    if has_omega && has_fuel {
        return FxHashSet::default();
    }
    let mut analysis = Analysis {
        residual,
        summaries: FxHashMap::default(),
        strict: FxHashSet::default(),
        consulted: FxHashSet::default(),
        budget: MOST_PASSES * size,
    };
    analysis.demand(&residual.body);
    analysis.strict
}

/// The names that an expression surely evaluates.
#[derive(Default)]
struct Demand {
    names: FxHashSet<Name>,
    /// Then it may as well be said to evaluate every name.
    never_ends: bool,
}

impl Demand {
    fn and(mut self, mut other: Demand) -> Demand {
        if self.names.len() < other.names.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.names.extend(other.names);
        Demand { never_ends: self.never_ends || other.never_ends, ..self }
    }

    fn or(self, other: Demand) -> Demand {
        match (self.never_ends, other.never_ends) {
            (true, _) => other,
            (_, true) => self,
            _ => Demand { names: &self.names & &other.names, never_ends: false },
        }
    }
}

/// What a use of a definition demands, besides the arguments of its strict parameters.
#[derive(PartialEq)]
struct Summary {
    outer: Vec<Name>,
    never_ends: bool,
}

impl Summary {
    fn of(demand: &Demand, is_allowed: impl Fn(&Name) -> bool) -> Summary {
        let mut outer: Vec<Name> = demand.names.iter().copied().filter(is_allowed).collect();
        outer.sort_unstable();
        outer.truncate(MOST_OUTER_NAMES);
        Summary { outer, never_ends: demand.never_ends }
    }
}

struct Analysis<'a> {
    residual: &'a Residual,
    /// A procedure starts as never ending and strict in everything, and only ever loses demands.
    summaries: FxHashMap<Name, Summary>,
    strict: FxHashSet<Name>,
    consulted: FxHashSet<Name>,
    budget: usize,
}

impl Analysis<'_> {
    fn demand(&mut self, expression: &Expression) -> Demand {
        self.budget = self.budget.saturating_sub(1);
        match expression {
            Expression::Use(name) => self.of_name(*name),
            Expression::Procedure(_, body) => {
                self.demand(body);
                Demand::default()
            }
            Expression::IfZero(parts) => {
                let [test, zero, otherwise] = parts.each_ref().map(|part| self.demand(part));
                test.and(zero.or(otherwise))
            }
            Expression::Block(items, last) => self.of_block(items, last),
            Expression::Call(procedure, arguments) => {
                let mut demand = self.of_name(*procedure);
                for (parameter, argument) in
                    self.residual.parameters_of(*procedure).iter().zip(arguments)
                {
                    let of_argument = self.demand(argument);
                    if self.strict.contains(parameter) {
                        demand = demand.and(of_argument);
                    }
                }
                demand
            }
            Expression::Apply(procedure, arguments) => {
                arguments.iter().for_each(|argument| drop(self.demand(argument)));
                self.demand(procedure)
            }
            _ => {
                let mut demand = Demand::default();
                expression.for_each_child(|child| {
                    demand = std::mem::take(&mut demand).and(self.demand(child));
                });
                demand
            }
        }
    }

    fn of_name(&mut self, name: Name) -> Demand {
        self.consulted.insert(name);
        let summary = self.summaries.get(&name);
        let outer = summary.iter().flat_map(|summary| &summary.outer).copied();
        let never_ends = summary.is_some_and(|summary| summary.never_ends);
        Demand { names: outer.chain([name]).collect(), never_ends }
    }

    fn of_block(&mut self, items: &[Item], last: &Expression) -> Demand {
        let of_items: Vec<Demand> = items.iter().map(|item| self.of_item(item)).collect();
        let mut demand = self.demand(last);
        for (item, of_item) in items.iter().zip(of_items).rev() {
            let is_needed = match item {
                Item::Do(_) | Item::New(..) => true,
                Item::Let(name, _) | Item::Define(name, _) => {
                    let is_needed = demand.names.remove(name);
                    if is_needed {
                        self.strict.insert(*name)
                    } else {
                        self.strict.remove(name)
                    };
                    is_needed
                }
            };
            if is_needed {
                demand = demand.and(of_item);
            }
        }
        demand
    }

    fn of_item(&mut self, item: &Item) -> Demand {
        match item {
            Item::Do(expression) | Item::New(_, expression) => self.demand(expression),
            Item::Let(name, value) => {
                let demand = self.demand(value);
                self.summaries.insert(*name, Summary::of(&demand, |_| true));
                demand
            }
            Item::Define(name, body) => self.of_procedure(*name, body),
        }
    }

    fn of_procedure(&mut self, name: Name, body: &Expression) -> Demand {
        let parameters = self.residual.parameters_of(name);
        self.summaries.entry(name).or_insert_with(|| {
            self.strict.extend(parameters);
            Summary { outer: Vec::new(), never_ends: true }
        });
        loop {
            self.consulted.remove(&name);
            let mut demand = self.demand(body);
            let is_recursive = self.consulted.contains(&name);
            if is_recursive && self.budget == 0 {
                demand = Demand::default();
            }
            demand.names.remove(&name);
            let mut has_changed = false;
            for parameter in parameters {
                if !demand.names.remove(parameter) && !demand.never_ends {
                    has_changed |= self.strict.remove(parameter);
                }
            }
            let old = &self.summaries[&name];
            let mut new = Summary::of(&demand, |outer| old.never_ends || old.outer.contains(outer));
            new.never_ends &= old.never_ends;
            if new.never_ends {
                new.outer.clear();
            }
            has_changed |= new != *old;
            self.summaries.insert(name, new);
            if !(has_changed && is_recursive) {
                return demand;
            }
        }
    }
}
