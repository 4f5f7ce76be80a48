//! How low and how high a value can get within so many rounds.
//!
//! A guard may fail and then hold again, so the guard itself is never bisected. Its lower bound
//! is: that only falls as the rounds get more, and while it is above 0 the guard held in each one.
//! For a guard whose terms all move one way, the bound is the guard.

use dashu_int::IBig;

use super::super::atoms::{Algebra, Atom, Condition};
use super::super::build::Branches;
use super::super::polynomial::{AtomId, Polynomial};
use crate::arithmetic::{Binary, Domain};

/// In a value, `round` is one round. In its bounds, it is the last of the rounds from 0 to there.
pub struct Bounder<'a> {
    pub algebra: &'a mut Algebra,
    pub round: AtomId,
    /// The bounds hold while each of these is above 0. They too only fall.
    pub provisos: Vec<Polynomial>,
}

pub struct Bounds {
    pub low: Polynomial,
    pub high: Polynomial,
}

impl Bounder<'_> {
    pub fn of(&mut self, value: &Polynomial) -> Option<Bounds> {
        self.algebra.spend(value.weight()).then_some(())?;
        if !value.denominator().is_one() {
            let divisor = Polynomial::constant(value.denominator().clone());
            return self.quotient(&value.scaled(value.denominator(), &IBig::ONE), &divisor);
        }
        let mut groups = value.grouped(&|id| self.algebra.atom_mentions(id, &[self.round]));
        let fixed = groups.remove(&[][..]).unwrap_or_else(Polynomial::zero);
        let (mut low, mut high) = (fixed.clone(), fixed);
        for (atoms, coefficient) in groups {
            let term = self.product(&atoms)?;
            let gain = self.algebra.positive(&coefficient);
            let loss = -&self.algebra.positive(&-&coefficient);
            for (total, own, opposite) in
                [(&mut low, &term.low, &term.high), (&mut high, &term.high, &term.low)]
            {
                *total = self.algebra.advance(total, &gain, own);
                *total = self.algebra.advance(total, &loss, opposite);
            }
        }
        Some(Bounds { low, high })
    }

    /// For a bound, which moves one way: a number that is 0 unless it moves without limit, and whose
    /// sign is then that of the movement.
    pub fn trend(&mut self, bound: &Polynomial) -> Polynomial {
        let mut total = Polynomial::zero();
        for (atoms, mut term) in bound.grouped(&|id| self.algebra.atom_mentions(id, &[self.round]))
        {
            for &id in &atoms {
                let factor = match &*self.algebra.get(id) {
                    Atom::Unknown(_) => continue,
                    Atom::Positive(inner) => self.rise(inner, &Polynomial::one()),
                    Atom::Operator(_, left, right) => self.rise(left, right),
                    _ => Polynomial::zero(),
                };
                term = self.algebra.multiply(&term, &factor);
            }
            if !atoms.is_empty() {
                total = &total + &term;
            }
        }
        total
    }

    /// 1 if the value rises without limit, and its divisor or exponent is fixed and above 0.
    fn rise(&mut self, value: &Polynomial, by: &Polynomial) -> Polynomial {
        if self.algebra.mentions(by, &[self.round]) {
            return Polynomial::zero();
        }
        let trend = self.trend(value).primitive();
        let rises = self.algebra.test(Condition::Above(trend), true);
        self.algebra.when_above(by, &rises, &Polynomial::zero())
    }

    fn product(&mut self, atoms: &[AtomId]) -> Option<Bounds> {
        if let [only] = atoms {
            return self.atom(*only);
        }
        let (mut low, mut high) = (Polynomial::one(), Polynomial::one());
        for &id in atoms {
            let factor = self.atom(id)?;
            if !self.algebra.is_natural(&factor.low) {
                self.provisos.push(&factor.low + 1);
            }
            low = self.algebra.multiply(&low, &factor.low);
            high = self.algebra.multiply(&high, &factor.high);
        }
        Some(Bounds { low, high })
    }

    fn atom(&mut self, id: AtomId) -> Option<Bounds> {
        match &*self.algebra.get(id) {
            Atom::Unknown(_) => {
                Some(Bounds { low: Polynomial::zero(), high: Polynomial::atom(id) })
            }
            Atom::Positive(inner) => self.of(inner).map(|inner| self.cut_off(&inner)),
            Atom::Operator(Binary::Divide, dividend, divisor) => self.quotient(dividend, divisor),
            Atom::Select(condition, then, otherwise)
                if !self.algebra.mentions(condition.value(), &[self.round]) =>
            {
                // What stands in a branch may not be computed outside it, as a proviso would be.
                let earlier = self.provisos.len();
                let (then, otherwise) = (self.operand(then)?, self.operand(otherwise)?);
                (self.provisos.len() == earlier).then_some(())?;
                let [low, high] = [(then.low, otherwise.low), (then.high, otherwise.high)].map(
                    |(then, otherwise)| {
                        self.algebra.choose(condition.clone(), &then, &otherwise, Branches::AsGiven)
                    },
                );
                Some(Bounds { low, high })
            }
            Atom::Operator(Binary::Power, base, exponent) => {
                let (base, exponent) = (self.operand(base)?, self.operand(exponent)?);
                let may_be_zero = exponent.low == exponent.high;
                self.provisos.push(&base.low + i8::from(may_be_zero));
                Some(Bounds {
                    low: self.algebra.binary(Binary::Power, &base.low, &exponent.low),
                    high: self.algebra.binary(Binary::Power, &base.high, &exponent.high),
                })
            }
            Atom::Variable(_) | Atom::Operator(..) | Atom::Select(..) => None,
        }
    }

    fn quotient(&mut self, dividend: &Polynomial, divisor: &Polynomial) -> Option<Bounds> {
        let (dividend, divisor) = (self.operand(dividend)?, self.operand(divisor)?);
        let is_natural = self.algebra.domain == Domain::Natural;
        let is_fixed = divisor.low == divisor.high;
        if !(is_natural && is_fixed) {
            self.provisos.push(divisor.low.clone());
        }
        if !is_natural && !is_fixed {
            self.provisos.push(&dividend.low + 1);
        }
        Some(Bounds {
            low: self.algebra.binary(Binary::Divide, &dividend.low, &divisor.high),
            high: self.algebra.binary(Binary::Divide, &dividend.high, &divisor.low),
        })
    }

    /// Among naturals, a part of an atom must not be negative, though a bound on it might be.
    fn operand(&mut self, value: &Polynomial) -> Option<Bounds> {
        if !self.algebra.mentions(value, &[self.round]) {
            return Some(Bounds { low: value.clone(), high: value.clone() });
        }
        let bounds = self.of(value)?;
        Some(if self.algebra.domain == Domain::Natural { self.cut_off(&bounds) } else { bounds })
    }

    fn cut_off(&mut self, Bounds { low, high }: &Bounds) -> Bounds {
        Bounds { low: self.algebra.positive(low), high: self.algebra.positive(high) }
    }
}
