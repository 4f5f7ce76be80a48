//! How long a condition lasts when each round moves it by the same amount.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::atoms::{Algebra, Atom, Condition};
use super::polynomial::Polynomial;
use crate::arithmetic::Binary;

/// Something goes on while `gap` is above 0, or while it is not 0.
#[derive(Clone)]
pub struct Countdown {
    pub gap: Polynomial,
    pub must_hit_zero: bool,
}

#[derive(Clone)]
pub struct Duration {
    /// 1 or 0.
    pub ends: Polynomial,
    /// Means nothing unless it ends.
    pub rounds: Polynomial,
}

impl Duration {
    /// Until the first of the two ends.
    pub fn sooner(&self, algebra: &mut Algebra, other: &Duration) -> Duration {
        let least = algebra.minimum(&self.rounds, &other.rounds);
        let own = algebra.when(&other.ends, &least, &self.rounds);
        Duration {
            ends: algebra.when(&self.ends, &Polynomial::one(), &other.ends),
            rounds: algebra.when(&self.ends, &own, &other.rounds),
        }
    }
}

impl Countdown {
    /// For what goes on while the condition holds, or while it does not.
    pub fn new(condition: &Condition, holds: bool) -> Option<Countdown> {
        let (gap, must_hit_zero) = match (condition, holds) {
            (Condition::Above(value), true) => (value.clone(), false),
            (Condition::Above(value), false) => (&-value + 1, false),
            (Condition::Zero(value), false) => (value.clone(), true),
            (Condition::Zero(_), true) => return None,
        };
        Some(Countdown { gap, must_hit_zero })
    }

    /// For what goes on while the number is not 0: those that must all go on.
    pub fn of_test(algebra: &mut Algebra, truth: &Polynomial) -> Option<Vec<Countdown>> {
        let (mut rest, mut all) = (algebra.test(Condition::Zero(truth.clone()), false), Vec::new());
        while all.is_empty() || !rest.is(1) {
            let Atom::Select(condition, then, otherwise) = &*algebra.as_atom(&rest)? else {
                return None;
            };
            let (holds, tested) = (otherwise.is(0), condition.value());
            let stands_alone =
                all.is_empty() || !algebra.has_power(tested) && algebra.is_total(tested);
            (stands_alone && (holds || then.is(0))).then_some(())?;
            all.push(Countdown::new(condition, holds)?);
            rest = if holds { then } else { otherwise }.clone();
        }
        Some(all)
    }

    /// Simplifies a value for the rounds in which it goes on, or for the others.
    pub fn assume(&self, algebra: &mut Algebra, value: &Polynomial, goes_on: bool) -> Polynomial {
        match self.must_hit_zero {
            true => algebra.assume(value, &Condition::Zero(self.gap.clone()), !goes_on),
            false => algebra.assume(value, &Condition::Above(self.gap.clone()), goes_on),
        }
    }

    /// When the gap starts at `first` and each round takes `pace` from it.
    pub fn duration(
        &self,
        algebra: &mut Algebra,
        first: &Polynomial,
        pace: &Polynomial,
    ) -> Option<Duration> {
        if self.must_hit_zero {
            let pace = pace.as_constant().filter(|it| !it.is_zero())?;
            let distance = first.scaled(&pace.signum(), &IBig::ONE);
            let stride = Polynomial::constant(pace.abs());
            let overshoot = algebra.binary(Binary::Remainder, &distance, &stride);
            let hits = algebra.test(Condition::Zero(overshoot), true);
            let ends = algebra.when_above(&(&distance + 1), &hits, &Polynomial::zero());
            let rounds = algebra.binary(Binary::Divide, &distance, &stride);
            return Some(Duration { ends, rounds });
        }
        let shrinks = algebra.test(Condition::Above(pace.clone()), true);
        let ends = algebra.when_above(first, &shrinks, &Polynomial::one());
        if let Some(rounds) = algebra.short_rounded_up(first, pace) {
            return Some(Duration { ends, rounds });
        }
        let rounds = &algebra.binary(Binary::Divide, &(first - 1), pace) + 1;
        Some(Duration { ends, rounds: algebra.when_above(first, &rounds, &Polynomial::zero()) })
    }
}

impl Algebra {
    /// How many paces cover the gap, if adding all but 1 of a pace makes the gap shorter to write.
    /// For `while r >= m do r := r - m` that is `r / m`, which leaves `r % m`.
    pub fn short_rounded_up(&mut self, gap: &Polynomial, pace: &Polynomial) -> Option<Polynomial> {
        let rounded_up = Some(&(gap - 1) + pace).filter(|it| it.weight() < gap.weight())?;
        let dividend = self.positive(&rounded_up);
        Some(self.binary(Binary::Divide, &dividend, pace))
    }
}
