//! Builds symbolic values in their simplest form, so that one function written in two ways
//! tends to come out the same.

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;

use super::atoms::{Algebra, Atom, Condition};
use super::polynomial::{Monomial, Polynomial};
use crate::arithmetic::{Binary, Domain};
use crate::optimise::fold;

const MAX_WEIGHT: usize = 1_000;
const MAX_EXPANDED_EXPONENT: usize = 8;

/// Whether each branch of a choice is simplified by what its condition says.
#[derive(Clone, Copy, PartialEq)]
pub enum Branches {
    Refined,
    AsGiven,
}

impl Algebra {
    pub fn multiply(&mut self, left: &Polynomial, right: &Polynomial) -> Polynomial {
        if self.spend(left.weight() * right.weight() / 4 + 1) {
            let product = left.times(right);
            if product.weight() <= MAX_WEIGHT {
                return product;
            }
            self.spend(usize::MAX);
        }
        Polynomial::zero()
    }

    /// `start + count · amount`
    pub fn advance(
        &mut self,
        start: &Polynomial,
        count: &Polynomial,
        amount: &Polynomial,
    ) -> Polynomial {
        start + &self.multiply(count, amount)
    }

    pub fn positive(&mut self, value: &Polynomial) -> Polynomial {
        let value = &self.with_remainders(value);
        if self.is_natural(value) {
            return value.clone();
        }
        if self.is_natural(&-value) {
            return Polynomial::zero();
        }
        if let Some(flatter) = self.without_inner_cut_off(value) {
            return self.positive(&flatter);
        }
        let shortfall = &-value + 1;
        if self.is_natural(&shortfall) {
            return self.test(Condition::Above(shortfall), false);
        }
        self.intern(Atom::Positive(value.clone()))
    }

    /// `(a ∸ b) − c` is above 0 where `a − b − c` is, and equal to it there, if `c` is natural.
    fn without_inner_cut_off(&self, value: &Polynomial) -> Option<Polynomial> {
        let (added, taken) = value.partition(|_, coefficient| *coefficient > IBig::ZERO);
        match &*self.as_atom(&added)? {
            Atom::Positive(inner) if self.is_natural(&-&taken) => Some(inner + &taken),
            _ => None,
        }
    }

    /// A lower bound: what is added alone is taken without its cut-off.
    pub fn uncut(&self, value: &Polynomial) -> Polynomial {
        value.terms().fold(value.clone(), |bound, (atoms, by)| match atoms[..] {
            [id] if *by > IBig::ZERO
                && let Atom::Positive(inner) = &*self.get(id) =>
            {
                &bound + &(inner - &Polynomial::atom(id)).scaled(by, value.denominator())
            }
            _ => bound,
        })
    }

    pub fn minimum(&mut self, left: &Polynomial, right: &Polynomial) -> Polynomial {
        left - &self.positive(&(left - right))
    }

    pub fn maximum(&mut self, left: &Polynomial, right: &Polynomial) -> Polynomial {
        right + &self.positive(&(left - right))
    }

    pub fn binary(
        &mut self,
        operator: Binary,
        left: &Polynomial,
        right: &Polynomial,
    ) -> Polynomial {
        use Binary::*;
        let (zero, one) = (Polynomial::zero(), Polynomial::one());
        match operator {
            Add => left + right,
            Subtract if self.domain == Domain::Natural => self.positive(&(left - right)),
            Subtract => self.with_remainders(&(left - right)),
            Multiply => self.multiply(left, right),
            Divide | Remainder | Power => self.opaque(operator, left, right),
            Minimum => self.minimum(left, right),
            Maximum => self.maximum(left, right),
            Equal | NotEqual => self.test(Condition::Zero(left - right), operator == Equal),
            Greater | LessOrEqual => self.test(Condition::Above(left - right), operator == Greater),
            Less | GreaterOrEqual => self.test(Condition::Above(right - left), operator == Less),
            And | Or => {
                let second = self.test(Condition::Zero(right.clone()), false);
                match operator {
                    And => self.when(left, &second, &zero),
                    _ => self.when(left, &one, &second),
                }
            }
        }
    }

    fn opaque(&mut self, operator: Binary, left: &Polynomial, right: &Polynomial) -> Polynomial {
        if let Some(number) = right.as_constant() {
            let of_numbers = |left| fold::constant(operator, self.domain, &left, &number);
            if let Some(result) = left.as_constant().and_then(of_numbers) {
                return Polynomial::constant(result);
            }
            let exact_quotient =
                || Some(left.scaled(&IBig::ONE, &number)).filter(Polynomial::is_whole);
            match operator {
                Binary::Divide if number.is_zero() => return Polynomial::zero(),
                Binary::Remainder if number.is_zero() => return left.clone(),
                Binary::Power => {
                    if let Ok(exponent @ ..=MAX_EXPANDED_EXPONENT) = usize::try_from(&number) {
                        let factors = 0..exponent;
                        return factors.fold(Polynomial::one(), |all, _| self.multiply(&all, left));
                    }
                }
                _ if number < IBig::ZERO => {}
                Binary::Divide if let Some(quotient) = exact_quotient() => return quotient,
                _ if exact_quotient().is_some() => return Polynomial::zero(),
                _ if let Some((multiples, rest)) = self.without_multiples(left, &number) => {
                    let result = self.opaque(operator, &rest, right);
                    return if operator == Binary::Divide { &multiples + &result } else { result };
                }
                _ => {}
            }
        }
        if left.is(if operator == Binary::Power { 1 } else { 0 }) {
            return left.clone();
        }
        self.intern(Atom::Operator(operator, left.clone(), right.clone()))
    }

    /// `value` as `divisor · multiples + rest`, if that takes a variable out of the natural `rest`.
    fn without_multiples(
        &self,
        value: &Polynomial,
        divisor: &IBig,
    ) -> Option<(Polynomial, Polynomial)> {
        let is_multiple =
            |(atoms, by): (&Monomial, &IBig)| !atoms.is_empty() && (by % divisor).is_zero();
        let applies = self.domain == Domain::Natural
            && value.denominator().is_one()
            && value.terms().any(is_multiple);
        applies.then(|| {
            let reduced =
                value.terms().map(|(atoms, by)| (atoms.clone(), by.rem_euclid(divisor).into()));
            let rest = Polynomial::new(reduced, IBig::ONE);
            ((value - &rest).scaled(&IBig::ONE, divisor), rest)
        })
    }

    /// 1 if the condition is as expected, else 0.
    pub fn test(&mut self, condition: Condition, expected: bool) -> Polynomial {
        let [then, otherwise] = [expected, !expected].map(Polynomial::constant);
        self.choose(condition, &then, &otherwise, Branches::AsGiven)
    }

    /// The choice by a number, which holds if it is not 0.
    pub fn when(
        &mut self,
        truth: &Polynomial,
        then: &Polynomial,
        otherwise: &Polynomial,
    ) -> Polynomial {
        self.choose(Condition::Zero(truth.clone()), otherwise, then, Branches::Refined)
    }

    pub fn when_above(
        &mut self,
        value: &Polynomial,
        then: &Polynomial,
        otherwise: &Polynomial,
    ) -> Polynomial {
        self.choose(Condition::Above(value.clone()), then, otherwise, Branches::Refined)
    }

    pub fn choose(
        &mut self,
        condition: Condition,
        then: &Polynomial,
        otherwise: &Polynomial,
        branches: Branches,
    ) -> Polynomial {
        if then == otherwise || !self.spend(condition.value().weight()) {
            return then.clone();
        }
        let value = condition.value().primitive();
        let condition = condition.of(value.clone());
        let (varying, fixed) = value.partition(|atoms, _| !atoms.is_empty());
        let reversed = |algebra: &mut Algebra, value| {
            algebra.choose(Condition::Above(value), otherwise, then, branches)
        };
        match condition {
            Condition::Zero(_) if self.is_natural(&value) => return reversed(self, value),
            Condition::Zero(_) if self.is_natural(&-&value) => return reversed(self, -&value),
            Condition::Zero(_) => {}
            Condition::Above(_) if self.is_natural(&(&value - 1)) => return then.clone(),
            Condition::Above(_) if self.is_natural(&-&value) => return otherwise.clone(),
            Condition::Above(_) if varying.terms().all(|(_, factor)| *factor < IBig::ZERO) => {
                return reversed(self, &-&value + 1);
            }
            Condition::Above(_) => {
                if let Some(flatter) = self.without_inner_cut_off(&value) {
                    return self.choose(Condition::Above(flatter), then, otherwise, branches);
                }
            }
        }
        // A test of a flag is a test of what set the flag.
        if let [(atoms, factor)] = varying.terms().collect::<Vec<_>>()[..]
            && let [flag] = atoms[..]
            && let Atom::Select(inner, first, second) = &*self.get(flag)
            && (first.as_constant().is_some() || second.as_constant().is_some())
        {
            let [first, second] = [first, second].map(|branch| {
                let value = &branch.scaled(factor, &IBig::ONE) + &fixed;
                self.choose(condition.of(value), then, otherwise, branches)
            });
            return self.choose(inner.clone(), &first, &second, branches);
        }
        if branches == Branches::Refined {
            let then = self.assume(then, &condition, true);
            let otherwise = self.assume(otherwise, &condition, false);
            return self.choose(condition, &then, &otherwise, Branches::AsGiven);
        }
        let gain = then - otherwise;
        if matches!(condition, Condition::Above(_)) && (gain == value || gain == &value - 1) {
            return otherwise + &self.positive(&gain);
        }
        self.intern(Atom::Select(condition, then.clone(), otherwise.clone()))
    }
}
