//! Writes a symbolic value anew, with unknowns replaced or with a condition taken as known.

use loopc_memory::FxHashMap;

use super::atoms::{Algebra, Atom, Condition};
use super::build::Branches;
use super::polynomial::{AtomId, Polynomial};

impl Algebra {
    /// Replaces all the unknowns at once.
    pub fn substitute(&mut self, value: &Polynomial, by: &[(AtomId, &Polynomial)]) -> Polynomial {
        self.replace(value, by, by.iter().map(|(symbol, _)| *symbol).collect())
    }

    /// Replaces any atoms, each of which mentions one of the symbols.
    pub fn replace(
        &mut self,
        value: &Polynomial,
        by: &[(AtomId, &Polynomial)],
        symbols: Vec<AtomId>,
    ) -> Polynomial {
        self.spend(by.len());
        Rewriter {
            algebra: self,
            symbols,
            done: by.iter().map(|&(symbol, value)| (symbol, value.clone())).collect(),
            naturals: Vec::new(),
            not_zero: None,
            branches: Branches::Refined,
        }
        .polynomial(value)
    }

    /// A value that equals this one wherever the condition holds, or wherever it does not.
    pub fn assume(&mut self, value: &Polynomial, condition: &Condition, holds: bool) -> Polynomial {
        let tested = condition.value().primitive();
        let (naturals, not_zero) = match (condition, holds) {
            (Condition::Above(_), true) => (vec![&tested - 1], None),
            (Condition::Above(_), false) => (vec![-&tested], None),
            (Condition::Zero(_), true) => (vec![-&tested, tested.clone()], None),
            (Condition::Zero(_), false) => (Vec::new(), Some(tested.clone())),
        };
        Rewriter {
            symbols: self.symbols(&[&tested]),
            algebra: self,
            done: FxHashMap::default(),
            naturals,
            not_zero,
            branches: Branches::AsGiven,
        }
        .polynomial(value)
    }
}

struct Rewriter<'a> {
    algebra: &'a mut Algebra,
    /// An atom without any of these stays as it is.
    symbols: Vec<AtomId>,
    done: FxHashMap<AtomId, Polynomial>,
    /// Values known not to be negative.
    naturals: Vec<Polynomial>,
    not_zero: Option<Polynomial>,
    branches: Branches,
}

impl Rewriter<'_> {
    fn polynomial(&mut self, value: &Polynomial) -> Polynomial {
        if !self.algebra.spend(value.weight()) || !self.algebra.mentions(value, &self.symbols) {
            return value.clone();
        }
        let mut total = Polynomial::zero();
        for (atoms, coefficient) in
            value.grouped(&|id| self.algebra.atom_mentions(id, &self.symbols))
        {
            let term = atoms.iter().fold(coefficient, |product, &id| {
                let factor = self.atom(id);
                self.algebra.multiply(&product, &factor)
            });
            total = &total + &term;
            self.algebra.spend(total.weight());
        }
        total
    }

    fn atom(&mut self, id: AtomId) -> Polynomial {
        if let Some(done) = self.done.get(&id) {
            return done.clone();
        }
        let result = match &*self.algebra.get(id) {
            Atom::Variable(_) | Atom::Unknown(_) => Polynomial::atom(id),
            Atom::Positive(inner) if self.is_known_natural(&-inner) => Polynomial::zero(),
            Atom::Positive(inner) if self.is_known_natural(inner) => self.polynomial(inner),
            Atom::Positive(inner) => {
                let inner = self.polynomial(inner);
                self.algebra.positive(&inner)
            }
            Atom::Operator(operator, left, right) => {
                let (left, right) = (self.polynomial(left), self.polynomial(right));
                self.algebra.binary(*operator, &left, &right)
            }
            Atom::Select(condition, then, otherwise) => self.select(condition, then, otherwise),
        };
        self.done.insert(id, result.clone());
        result
    }

    fn select(
        &mut self,
        condition: &Condition,
        then: &Polynomial,
        otherwise: &Polynomial,
    ) -> Polynomial {
        let value = condition.value();
        match condition {
            Condition::Above(_) if self.is_known_natural(&(value - 1)) => self.polynomial(then),
            Condition::Above(_) if self.is_known_natural(&-value) => self.polynomial(otherwise),
            Condition::Zero(_) if self.not_zero.iter().any(|it| it == value || *it == -value) => {
                self.polynomial(otherwise)
            }
            Condition::Zero(_) if self.is_known_natural(value) => {
                self.select(&Condition::Above(value.clone()), otherwise, then)
            }
            Condition::Zero(_) if self.is_known_natural(&-value) => {
                self.select(&Condition::Above(-value), otherwise, then)
            }
            _ => {
                let condition = condition.of(self.polynomial(value));
                // The branch that is not taken may be meaningless now.
                if let Some(outcome) = self.algebra.test(condition.clone(), true).as_constant() {
                    return self.polynomial(if outcome.is_zero() { otherwise } else { then });
                }
                let (then, otherwise) = (self.polynomial(then), self.polynomial(otherwise));
                self.algebra.choose(condition, &then, &otherwise, self.branches)
            }
        }
    }

    fn is_known_natural(&self, value: &Polynomial) -> bool {
        self.naturals.iter().any(|known| {
            let surplus = value - known;
            self.algebra.is_natural(&surplus)
                || self.algebra.is_natural(&self.algebra.uncut(&surplus))
                || self.algebra.is_natural(&(&value.primitive() - known))
        })
    }
}
