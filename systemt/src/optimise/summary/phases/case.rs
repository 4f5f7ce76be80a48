//! One path through a round: what its conditions say, and what the round does there.

use super::super::atoms::{Algebra, Atom, Condition};
use super::super::build::Branches;
use super::super::polynomial::{AtomId, Polynomial};
use crate::arithmetic::Domain;

#[derive(Clone, PartialEq)]
pub struct Fact {
    /// An equation always holds: where it does not, a case says which side is larger.
    pub condition: Condition,
    pub holds: bool,
}

#[derive(Clone)]
pub struct Case {
    /// Each has a meaning where those before it hold.
    pub facts: Vec<Fact>,
    /// As in a [`Round`](super::super::round::Round).
    pub is_plain: Polynomial,
    pub next: Vec<Polynomial>,
}

impl Fact {
    pub fn above(value: Polynomial) -> Fact {
        Fact { condition: Condition::Above(value), holds: true }
    }

    /// The facts of which exactly one is true, and which settle the condition.
    pub fn alternatives(condition: Condition) -> Vec<Fact> {
        let holding = Fact { condition: condition.clone(), holds: true };
        match condition {
            Condition::Above(_) => vec![holding, Fact { condition, holds: false }],
            Condition::Zero(value) => vec![Fact::above(-&value), Fact::above(value), holding],
        }
    }

    pub fn substituted(&self, algebra: &mut Algebra, by: &[(AtomId, &Polynomial)]) -> Fact {
        let value = algebra.substitute(self.condition.value(), by);
        Fact { condition: self.condition.of(value), holds: self.holds }
    }

    /// `rest` where all the facts are true, else 0.
    pub fn all(algebra: &mut Algebra, facts: &[Fact], rest: Polynomial) -> Polynomial {
        facts.iter().rfold(rest, |rest, Fact { condition, holds }| {
            let zero = Polynomial::zero();
            let (then, otherwise) = if *holds { (&rest, &zero) } else { (&zero, &rest) };
            algebra.choose(condition.clone(), then, otherwise, Branches::Refined)
        })
    }

    /// A value that is above 0 exactly where the fact is true, unless that is an equation.
    pub fn margin(&self) -> Option<Polynomial> {
        let Condition::Above(value) = &self.condition else { return None };
        Some(if self.holds { value.primitive() } else { &-&value.primitive() + 1 })
    }

    /// Leaves out each fact that evidently follows from two of the others and `known`.
    /// A power may be computed only where all the facts before it are true, so then they all stay.
    pub fn keep_essential(algebra: &mut Algebra, facts: &mut Vec<Fact>, known: &[Fact]) {
        let has_power = facts.iter().any(|it| algebra.has_power(it.condition.value()));
        for place in (0..facts.len()).rev() {
            let fact = facts.remove(place);
            let others = if has_power { &facts[..place] } else { &facts[..] };
            if !(others.contains(&fact) || fact.follows(algebra, others, known)) {
                facts.insert(place, fact);
            }
        }
    }

    pub fn follows(&self, algebra: &mut Algebra, facts: &[Fact], known: &[Fact]) -> bool {
        let slack = |fact: &Fact| Some(&fact.margin()? - 1);
        let Some(own) = slack(self) else { return false };
        let mut seconds: Vec<_> = facts.iter().chain(known).filter_map(slack).collect();
        seconds.push(Polynomial::zero());
        let mut firsts = facts.iter().filter_map(slack).chain([Polynomial::zero()]);
        algebra.spend(facts.len() * seconds.len())
            && firsts.any(|first| {
                let rest = &own - &first;
                seconds.iter().any(|second| algebra.is_natural(&(&rest - second)))
            })
    }

    /// The variable to which it leaves only one value, and that number.
    pub fn pinned(&self, algebra: &Algebra, state: &[AtomId]) -> Option<(AtomId, Polynomial)> {
        let (varying, fixed) = self.condition.value().partition(|atoms, _| !atoms.is_empty());
        let variable = varying.as_atom().filter(|it| state.contains(it))?;
        let is_pinned = match self.condition {
            Condition::Zero(_) => true,
            Condition::Above(_) => !self.holds && fixed.is_zero() && algebra.is_natural(&varying),
        };
        is_pinned.then(|| (variable, -&fixed))
    }
}

impl Case {
    /// The part of this case in which the fact is true, unless there evidently is none.
    pub fn given(&self, algebra: &mut Algebra, state: &[AtomId], fact: Fact) -> Option<Case> {
        let pinned = fact.pinned(algebra, state);
        let by: Vec<_> = pinned.iter().map(|(variable, value)| (*variable, value)).collect();
        let mut facts = Vec::new();
        for earlier in &self.facts {
            let earlier = earlier.substituted(algebra, &by);
            match algebra.test(earlier.condition.clone(), earlier.holds).as_constant() {
                Some(known) if known.is_zero() => return None,
                Some(_) => {}
                None => facts.push(earlier),
            }
        }
        facts.push(fact);
        let mut simplified = |value: &Polynomial| {
            let value = algebra.substitute(value, &by);
            // Settling an inner choice can show that a cut-off around it is needless.
            let twice = facts.iter().rev().chain(facts.iter().rev());
            twice.fold(value, |value, it| algebra.assume(&value, &it.condition, it.holds))
        };
        let (is_plain, next) =
            (simplified(&self.is_plain), self.next.iter().map(simplified).collect());
        Some(Case { facts, is_plain, next })
    }

    /// The next state, in which a variable that keeps its pinned value is written as itself.
    pub fn moves(&self, algebra: &Algebra, state: &[AtomId]) -> Vec<Polynomial> {
        let pins: Vec<_> = self.facts.iter().filter_map(|it| it.pinned(algebra, state)).collect();
        let written = |(&variable, next): (&AtomId, &Polynomial)| {
            let is_kept = pins.iter().any(|(pinned, value)| *pinned == variable && value == next);
            if is_kept { Polynomial::atom(variable) } else { next.clone() }
        };
        state.iter().zip(&self.next).map(written).collect()
    }
}

impl Algebra {
    /// The conditions in a value, inner ones first. Of those in a branch, only the ones that can be
    /// computed outside it.
    pub fn list_conditions(&mut self, value: &Polynomial, is_sure: bool, all: &mut Vec<Condition>) {
        let mut atoms: Vec<AtomId> = value.atoms().collect();
        atoms.sort_unstable();
        atoms.dedup();
        for id in atoms {
            let atom = self.get(id);
            let (condition, branches) = match &*atom {
                _ if !self.spend(1) => return,
                Atom::Positive(inner) => (Condition::Above(inner.primitive()), Vec::new()),
                Atom::Select(condition, then, otherwise) => {
                    (condition.clone(), vec![then, otherwise])
                }
                _ => {
                    atom.parts().iter().for_each(|part| self.list_conditions(part, is_sure, all));
                    continue;
                }
            };
            let tested = condition.value();
            self.list_conditions(tested, is_sure, all);
            let can_leave = is_sure || !self.has_power(tested) && self.is_total(tested);
            if can_leave && !all.contains(&condition) {
                all.push(condition);
            }
            branches.into_iter().for_each(|branch| self.list_conditions(branch, false, all));
        }
    }

    /// Whether it has a meaning in every state.
    pub fn is_total(&mut self, value: &Polynomial) -> bool {
        self.with_total_atoms(value) == *value
    }

    /// Brings back the cut-offs that a fact made needless, so that the value is a number of the
    /// domain in every state. The rules for closed forms count on that.
    pub fn total(&mut self, value: &Polynomial) -> Polynomial {
        let value = self.with_total_atoms(value);
        if self.domain == Domain::Natural { self.positive(&value) } else { value }
    }

    fn with_total_atoms(&mut self, value: &Polynomial) -> Polynomial {
        if self.domain == Domain::Signed || !self.spend(value.weight()) {
            return value.clone();
        }
        let mut sum = Polynomial::zero();
        for (atoms, mut term) in value.grouped(&|_| true) {
            for id in atoms {
                let factor = match &*self.get(id) {
                    Atom::Variable(_) | Atom::Unknown(_) => Polynomial::atom(id),
                    Atom::Positive(inner) => self.total(inner),
                    Atom::Operator(operator, left, right) => {
                        let (left, right) = (self.total(left), self.total(right));
                        self.binary(*operator, &left, &right)
                    }
                    Atom::Select(condition, then, otherwise) => {
                        let condition = condition.of(self.with_total_atoms(condition.value()));
                        let (then, otherwise) = (self.total(then), self.total(otherwise));
                        self.choose(condition, &then, &otherwise, Branches::Refined)
                    }
                };
                term = self.multiply(&term, &factor);
            }
            sum = &sum + &term;
        }
        sum
    }

    /// Whether some atom at any depth passes the test.
    pub fn has_atom(&mut self, value: &Polynomial, test: &impl Fn(&Self, AtomId) -> bool) -> bool {
        self.spend(value.weight())
            && value.atoms().any(|id| {
                test(self, id) || self.get(id).parts().iter().any(|it| self.has_atom(it, test))
            })
    }
}
