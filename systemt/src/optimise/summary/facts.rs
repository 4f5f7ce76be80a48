//! Inequalities that hold in every round of a loop, and short proofs from them.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::atoms::{Algebra, Atom, Condition};
use super::polynomial::{AtomId, Monomial, Polynomial, without};
use super::recurrence::Recurrence;
use crate::arithmetic::{Binary, Domain};

const MAX_PROOF_STEPS: usize = 48;
const MAX_PROOF_DEPTH: usize = 6;

/// A fact is a value that is not negative.
#[derive(Clone)]
pub struct Facts {
    /// The loop's state and its round. A value without these is fixed.
    pub changing: Vec<AtomId>,
    pub known: Vec<Polynomial>,
    /// Fixed values that proofs have taken on trust. Somebody must check them before the loop.
    pub assumed: Vec<Polynomial>,
}

impl Facts {
    pub fn none(recurrence: &Recurrence) -> Facts {
        let changing = [&recurrence.state[..], &[recurrence.round]].concat();
        Facts { changing, known: Vec::new(), assumed: Vec::new() }
    }

    pub fn is_fixed(&self, algebra: &Algebra, value: &Polynomial) -> bool {
        !algebra.mentions(value, &self.changing)
    }

    /// Whether the goal follows to be not negative.
    pub fn proves(&mut self, algebra: &mut Algebra, goal: &Polynomial) -> bool {
        Proof { facts: self, algebra, steps: MAX_PROOF_STEPS }.of(goal, MAX_PROOF_DEPTH, false)
    }

    /// Likewise, if need be by assuming something of fixed values.
    pub fn secures(&mut self, algebra: &mut Algebra, goal: &Polynomial) -> bool {
        self.proves(algebra, goal)
            || Proof { facts: self, algebra, steps: MAX_PROOF_STEPS }.of(
                goal,
                MAX_PROOF_DEPTH,
                true,
            )
    }

    /// Adds what a condition says, for the caller to take off `known` again.
    pub fn suppose(&mut self, algebra: &mut Algebra, condition: &Condition, holds: bool) {
        let value = condition.value();
        let learnt = match (condition, holds) {
            (Condition::Above(_), true) => vec![value - 1],
            (Condition::Above(_), false) => vec![-value],
            (Condition::Zero(_), true) => vec![value.clone(), -value],
            (Condition::Zero(_), false) => {
                let sides = [value.clone(), -value].into_iter();
                sides.filter(|side| self.proves(algebra, side)).map(|side| &side - 1).collect()
            }
        };
        self.known.extend(learnt);
    }

    /// 1 where all that was assumed is true, else 0.
    pub fn precondition(&self, algebra: &mut Algebra) -> Polynomial {
        self.assumed.iter().rfold(Polynomial::one(), |rest, fact| {
            algebra.when_above(&(fact + 1), &rest, &Polynomial::zero())
        })
    }
}

struct Proof<'a> {
    facts: &'a mut Facts,
    algebra: &'a mut Algebra,
    steps: usize,
}

impl Proof<'_> {
    /// Takes facts off the goal until what is left is evident. A failure assumes nothing.
    fn of(&mut self, goal: &Polynomial, depth: usize, may_assume: bool) -> bool {
        let Facts { known, assumed, .. } = &*self.facts;
        if self.algebra.is_natural(goal) || known.contains(goal) || assumed.contains(goal) {
            return true;
        }
        let is_hopeless = !goal.has_positive_term() && known.is_empty();
        if is_hopeless || goal.atoms().next().is_none() || depth == 0 || self.steps == 0 {
            return false;
        }
        self.steps -= 1;
        let (mark, depth) = (assumed.len(), depth - 1);
        if goal.terms().all(|(_, by)| *by > IBig::ZERO)
            && self.has_natural_parts(goal, depth, may_assume)
        {
            return true;
        }
        self.facts.assumed.truncate(mark);
        if may_assume && self.facts.is_fixed(self.algebra, goal) {
            return self.of(goal, depth, false)
                || !self.of(&-goal, depth, false) && self.assume(goal);
        }
        self.algebra.spend(goal.weight())
            && self.remains(goal, depth, may_assume).iter().any(|it| self.of(it, depth, may_assume))
    }

    fn assume(&mut self, goal: &Polynomial) -> bool {
        // Otherwise it holds for zeros alone, or could pass the size limit.
        let is_likely = goal.has_positive_term() && !self.algebra.has_power(goal);
        self.facts.assumed.extend(is_likely.then(|| goal.clone()));
        is_likely
    }

    fn has_natural_parts(&mut self, goal: &Polynomial, depth: usize, may_assume: bool) -> bool {
        let parts = match self.algebra.as_atom(goal).as_deref() {
            None => goal.atoms().map(Polynomial::atom).collect(),
            Some(
                Atom::Operator(Binary::Divide, first, second) | Atom::Select(_, first, second),
            ) => {
                vec![first.clone(), second.clone()]
            }
            Some(Atom::Operator(_, left, _)) => vec![left.clone()],
            Some(_) => return false,
        };
        parts.iter().all(|part| self.of(part, depth, may_assume))
    }

    /// Goals that each imply this one.
    fn remains(&mut self, goal: &Polynomial, depth: usize, may_assume: bool) -> Vec<Polynomial> {
        let mut facts = [&self.facts.known[..], &self.facts.assumed].concat();
        let mut remains = Vec::new();
        let mut atoms: Vec<AtomId> = goal.atoms().collect();
        atoms.dedup();
        for id in atoms {
            let own = Polynomial::atom(id);
            let Atom::Operator(operator, dividend, divisor) = &*self.algebra.get(id) else {
                facts.extend(self.algebra.is_natural(&own).then_some(own));
                continue;
            };
            if *operator == Binary::Power || !self.of(&(divisor - 1), depth, false) {
                continue;
            }
            let bound = goal + &own;
            if *operator == Binary::Remainder {
                facts.push(&(divisor - 1) - &own);
                facts.push(if self.algebra.domain == Domain::Signed {
                    &(divisor - 1) + &own
                } else {
                    own
                });
            } else if !bound.atoms().any(|it| it == id) && self.of(dividend, depth, may_assume) {
                // `d / m ≤ b` where `d < m · (b + 1)`.
                remains.push(&self.algebra.advance(&(divisor - 1), divisor, &bound) - dividend);
            }
        }
        let changes = |atoms: &Monomial| {
            atoms.iter().any(|&id| self.algebra.atom_mentions(id, &self.facts.changing))
        };
        // A term that changes and is taken away has to go, so start with it and its multiples.
        let first = goal.terms().find(|(atoms, by)| **by < IBig::ZERO && changes(atoms));
        let is_next = |atoms| first.is_none_or(|(first, _)| without(atoms, first).is_some());
        let terms: Vec<_> = goal.terms().filter(|it| is_next(it.0)).collect();
        let mut steps = Vec::new();
        for fact in &facts {
            let is_fixed = self.facts.is_fixed(self.algebra, fact);
            for (pivot, weight) in
                fact.terms().filter(|it| !it.0.is_empty() && (is_fixed || changes(it.0)))
            {
                for (atoms, by) in terms.iter().filter(|it| it.1.sign() == weight.sign()) {
                    let Some(others) = without(atoms, pivot) else { continue };
                    let factor = (others, by.abs() * fact.denominator());
                    steps
                        .push((fact, Polynomial::new([factor], weight.abs() * goal.denominator())));
                }
            }
        }
        for (fact, factor) in steps {
            if self.of(&factor, depth, false) {
                remains.push(goal - &self.algebra.multiply(fact, &factor));
            }
        }
        remains
    }
}
