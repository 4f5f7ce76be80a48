//! Rewrites a value under the facts of its loop, so that a choice between a number and what it
//! wraps round to becomes a remainder.

use loopc_memory::FxHashMap;

use super::atoms::{Algebra, Atom, Condition};
use super::build::Branches;
use super::facts::Facts;
use super::polynomial::{AtomId, Polynomial};
use crate::arithmetic::{Binary, Domain};

pub struct Wrapping<'a> {
    algebra: &'a mut Algebra,
    facts: &'a mut Facts,
    /// Every fixed number by which something is divided, or at which it may wrap.
    moduli: Vec<Polynomial>,
    done: FxHashMap<AtomId, Polynomial>,
}

impl Wrapping<'_> {
    /// An equal value wherever the facts hold, and the moduli that were met.
    pub fn rewrite(
        algebra: &mut Algebra,
        facts: &mut Facts,
        value: &Polynomial,
    ) -> (Polynomial, Vec<Polynomial>) {
        let mut wrapping =
            Wrapping { algebra, facts, moduli: Vec::new(), done: FxHashMap::default() };
        (wrapping.value(value), wrapping.moduli)
    }

    fn proves(&mut self, goal: &Polynomial) -> bool {
        self.facts.proves(self.algebra, goal)
    }

    fn secures(&mut self, goal: &Polynomial) -> bool {
        self.facts.secures(self.algebra, goal)
    }

    fn is_fixed(&self, value: &Polynomial) -> bool {
        self.facts.is_fixed(self.algebra, value)
    }

    fn in_case<T>(
        &mut self,
        condition: &Condition,
        holds: bool,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (mark, done) = (self.facts.known.len(), std::mem::take(&mut self.done));
        self.facts.suppose(self.algebra, condition, holds);
        let result = work(self);
        self.facts.known.truncate(mark);
        self.done = done;
        result
    }

    fn value(&mut self, value: &Polynomial) -> Polynomial {
        if !self.algebra.spend(value.weight()) {
            return value.clone();
        }
        let mut total = Polynomial::zero();
        for (atoms, mut term) in value.grouped(&|_| true) {
            for id in atoms {
                let factor = self.atom(id);
                term = self.algebra.multiply(&term, &factor);
            }
            total = &total + &term;
        }
        let total = self.algebra.with_remainders(&total);
        self.by_flag(&total).unwrap_or(total)
    }

    /// A strict program chooses by multiplying with a flag: `r − m · [r ≥ m]`.
    fn by_flag(&mut self, value: &Polynomial) -> Option<Polynomial> {
        let condition = value.atoms().find_map(|id| match &*self.algebra.get(id) {
            Atom::Select(condition, ..) if !self.is_fixed(condition.value()) => {
                Some(condition.clone())
            }
            _ => None,
        });
        let condition = condition.filter(|_| value.as_atom().is_none())?;
        let cases = [true, false].map(|holds| {
            let case = self.algebra.assume(value, &condition, holds);
            self.algebra.with_remainders(&case)
        });
        self.joined(&condition, &cases)
    }

    fn atom(&mut self, id: AtomId) -> Polynomial {
        if let Some(done) = self.done.get(&id) {
            return done.clone();
        }
        let result = match &*self.algebra.get(id) {
            Atom::Variable(_) | Atom::Unknown(_) => Polynomial::atom(id),
            Atom::Positive(inner) => match self.value(inner) {
                inner if self.proves(&inner) => inner,
                // Among integers this is the count of an inner loop.
                inner
                    if self.algebra.domain == Domain::Signed
                        && !(-&inner).has_positive_term()
                        && self.secures(&inner) =>
                {
                    inner
                }
                inner if self.proves(&-&inner) => Polynomial::zero(),
                inner => self.algebra.positive(&inner),
            },
            Atom::Operator(operator, left, right) => {
                if *operator != Binary::Power && !self.is_fixed(left) {
                    self.expect_modulus(right);
                }
                let mut left = self.value(left);
                // What is cut off before a remainder is taken is seldom meant to be: `a + m − b`.
                if let Some(Atom::Positive(uncut)) = self.algebra.as_atom(&left).as_deref()
                    && *operator == Binary::Remainder
                    && !self.is_fixed(uncut)
                    && self.secures(uncut)
                {
                    left = uncut.clone();
                }
                let right = self.value(right);
                self.algebra.binary(*operator, &left, &right)
            }
            Atom::Select(condition, then, otherwise) => self.select(condition, [then, otherwise]),
        };
        self.done.insert(id, result.clone());
        result
    }

    /// Assumes that a divisor is positive. The period of a counter has cases for when it is not.
    fn expect_modulus(&mut self, divisor: &Polynomial) {
        for id in divisor.atoms() {
            let usual = match &*self.algebra.get(id) {
                Atom::Positive(inner) => inner.clone(),
                Atom::Select(Condition::Above(value), ..) => value - 1,
                _ => continue,
            };
            if self.is_fixed(&usual) && self.secures(&usual) {
                self.done.remove(&id);
            }
        }
        let divisor = self.value(divisor);
        if self.is_fixed(&divisor) && self.secures(&(&divisor - 1)) {
            self.note_modulus(&divisor);
        }
    }

    fn note_modulus(&mut self, modulus: &Polynomial) {
        if !self.moduli.contains(modulus) {
            self.moduli.push(modulus.clone());
        }
    }

    fn select(&mut self, condition: &Condition, branches: [&Polynomial; 2]) -> Polynomial {
        let tested = self.value(condition.value());
        let (above, below) = (&tested - 1, -&tested);
        let outcome = match condition {
            Condition::Above(_) if self.proves(&above) => Some(true),
            Condition::Above(_) => self.proves(&below).then_some(false),
            Condition::Zero(_) if tested.is_zero() => Some(true),
            Condition::Zero(_) => {
                (self.proves(&above) || self.proves(&(&below - 1))).then_some(false)
            }
        };
        if let Some(holds) = outcome {
            return self.value(branches[usize::from(!holds)]);
        }
        let condition = condition.of(tested);
        let cases =
            [0, 1].map(|it| self.in_case(&condition, it == 0, |own| own.value(branches[it])));
        self.joined(&condition, &cases).unwrap_or_else(|| {
            self.algebra.choose(condition, &cases[0], &cases[1], Branches::AsGiven)
        })
    }

    /// One remainder that has the first value where the condition holds, and else the second.
    fn joined(&mut self, condition: &Condition, cases: &[Polynomial; 2]) -> Option<Polynomial> {
        if self.is_fixed(condition.value()) && cases.iter().all(|it| self.is_fixed(it)) {
            return None;
        }
        let modulus = self.modulus_of(condition, cases)?;
        self.note_modulus(&modulus);
        let mark = self.facts.assumed.len();
        let dividend = self.dividend_of(condition, cases, &modulus);
        if dividend.is_none() {
            self.facts.assumed.truncate(mark);
        }
        Some(self.algebra.binary(Binary::Remainder, &dividend?, &modulus))
    }

    /// The divisor of a case, or the step between the cases, or the bound of one if the other is 0.
    fn modulus_of(&self, condition: &Condition, cases: &[Polynomial; 2]) -> Option<Polynomial> {
        let tested = condition.value();
        let direction = |value: &Polynomial| {
            let changes = |id: &AtomId| self.algebra.atom_mentions(*id, &self.facts.changing);
            value.partition(|atoms, _| atoms.iter().any(changes)).0.primitive()
        };
        let mut moduli = Vec::new();
        for (own, other, holds) in [(&cases[0], &cases[1], true), (&cases[1], &cases[0], false)] {
            moduli.extend(self.algebra.as_remainder(own).map(|[_, modulus]| modulus));
            // How far `own` is from giving way to `other`.
            let gaps = match condition {
                Condition::Above(_) if holds => vec![tested.clone()],
                Condition::Above(_) => vec![&-tested + 1],
                Condition::Zero(_) if holds => Vec::new(),
                Condition::Zero(_) => vec![tested.clone(), -tested],
            };
            for gap in gaps.iter().filter(|gap| !self.is_fixed(gap)) {
                if direction(gap) == -&direction(own) {
                    moduli.push(if other.is_zero() { gap + own } else { own - other });
                }
            }
        }
        moduli.into_iter().find(|it| self.is_fixed(it) && it.has_positive_term() && !it.is(1))
    }

    fn dividend_of(
        &mut self,
        condition: &Condition,
        cases: &[Polynomial; 2],
        modulus: &Polynomial,
    ) -> Option<Polynomial> {
        let largest = modulus - 1;
        self.secures(&largest).then_some(())?;
        for (case, holds) in cases.iter().zip([true, false]) {
            self.in_case(condition, holds, |own| {
                own.secures(case) && own.secures(&(&largest - case))
            })
            .then_some(())?;
        }
        let changing = self.facts.changing.clone();
        let dividends = cases.each_ref().map(|it| {
            self.algebra
                .as_remainder(it)
                .filter(|it| it[1] == *modulus)
                .map_or(it.clone(), |[dividend, _]| dividend)
        });
        for own in [0, 1] {
            let dividend = &dividends[own];
            let difference =
                self.algebra.unreduced(&(dividend - &dividends[1 - own]), modulus, &changing);
            // Only the signs of its parts may be assumed.
            let is_natural = difference == *modulus
                || !(-dividend).has_positive_term() && self.secures(dividend)
                || self.proves(dividend);
            let is_congruent = |own: &mut Self| {
                [difference.clone(), &difference - modulus]
                    .iter()
                    .any(|it| own.proves(it) && own.proves(&-it))
            };
            if is_natural
                && (difference.divided(modulus).1.is_zero()
                    || self.in_case(condition, own == 1, is_congruent))
            {
                return Some(dividend.clone());
            }
        }
        let [then, otherwise] = &dividends;
        self.is_fixed(condition.value())
            .then(|| self.algebra.choose(condition.clone(), then, otherwise, Branches::AsGiven))
    }
}
