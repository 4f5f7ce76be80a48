//! Sums over the rounds of a loop, of terms that are piecewise polynomial in the round.

use dashu_int::IBig;

use super::atoms::{Algebra, Atom, Condition};
use super::build::Branches;
use super::polynomial::{AtomId, Polynomial, power_in_binomials};
use crate::arithmetic::{Binary, Domain};

const MAX_SPLITS: usize = 5;
const MAX_PERIOD: u8 = 8;
const MAX_DEGREE: usize = 16;

impl Algebra {
    /// The sum of the term for `round` from 0 up to, but without, the new value of `round`.
    pub fn sum(&mut self, term: &Polynomial, round: AtomId) -> Option<Polynomial> {
        let range = [&Polynomial::zero(), &Polynomial::atom(round)];
        Summer { algebra: self, round }.over(term, range, MAX_SPLITS)
    }
}

/// The first round and the one after the last. The second is never below the first.
type Range<'a> = [&'a Polynomial; 2];

struct Summer<'a> {
    algebra: &'a mut Algebra,
    round: AtomId,
}

impl Summer<'_> {
    fn over(&mut self, term: &Polynomial, range: Range<'_>, splits: usize) -> Option<Polynomial> {
        let round = self.round;
        let is_simple = |algebra: &Algebra, condition: &Condition| {
            slope(algebra, condition.value(), round).is_some()
        };
        let Some(condition) = self.algebra.find_condition(term, round, &is_simple) else {
            return match self.period(term) {
                Some(period) => self.by_residues(term, period, range, splits.checked_sub(1)?),
                None => self.polynomial(term, range).or_else(|| self.periodic(term, range, splits)),
            };
        };
        let total = self.split(term, condition, range, splits.checked_sub(1)?)?;
        Some(match self.algebra.has_power(term) {
            true => self.algebra.when_above(&(range[1] - range[0]), &total, &Polynomial::zero()),
            false => total,
        })
    }

    fn split(
        &mut self,
        term: &Polynomial,
        condition: Condition,
        [start, end]: Range<'_>,
        splits: usize,
    ) -> Option<Polynomial> {
        let tested = condition.value().clone();
        let slope = slope(self.algebra, &tested, self.round)?;
        let part = |summer: &mut Self, condition: &Condition, holds, range: Range<'_>| {
            let term = summer.algebra.assume(term, condition, holds);
            summer.over(&term, range, splits)
        };
        if slope.is_zero() {
            let then = part(self, &condition, true, [start, end])?;
            let otherwise = part(self, &condition, false, [start, end])?;
            return Some(self.algebra.choose(condition, &then, &otherwise, Branches::Refined));
        }
        // An equation is settled by two such splits, one on each side of its solution.
        let is_rising = self.algebra.is_natural(&slope);
        let at_zero = &tested - &Polynomial::atom(self.round).times(&slope);
        let (gap, pace) = if is_rising { (&-&at_zero + 1, slope) } else { (at_zero, -&slope) };
        let quotient = self.algebra.short_rounded_up(&gap, &pace).unwrap_or_else(|| {
            let rounded_up = &self.algebra.positive(&gap) + &(&pace - 1);
            self.algebra.binary(Binary::Divide, &rounded_up, &pace)
        });
        let at_rest = self.algebra.when_above(&gap, end, &Polynomial::zero());
        let turn = self.algebra.when_above(&pace, &quotient, &at_rest);
        let middle = &self.algebra.maximum(&turn, start) - &self.algebra.positive(&(&turn - end));
        let condition = Condition::Above(tested);
        let before = part(self, &condition, !is_rising, [start, &middle])?;
        Some(&before + &part(self, &condition, is_rising, [&middle, end])?)
    }

    /// A small number by which the term divides something that depends on the round.
    fn period(&mut self, term: &Polynomial) -> Option<u8> {
        (self.algebra.domain == Domain::Natural && self.algebra.spend(term.weight()))
            .then_some(())?;
        term.atoms().find_map(|id| match &*self.algebra.get(id) {
            _ if !self.algebra.atom_mentions(id, &[self.round]) => None,
            Atom::Operator(Binary::Divide | Binary::Remainder, _, divisor) => {
                u8::try_from(divisor.as_constant()?).ok().filter(|it| (2..=MAX_PERIOD).contains(it))
            }
            Atom::Select(Condition::Above(inner) | Condition::Zero(inner), ..)
            | Atom::Positive(inner) => self.period(inner),
            _ => None,
        })
    }

    /// Sums the rounds of each residue apart, since among those the division is exact.
    fn by_residues(
        &mut self,
        term: &Polynomial,
        period: u8,
        range: Range<'_>,
        splits: usize,
    ) -> Option<Polynomial> {
        (!self.algebra.has_power(term)).then_some(())?;
        let (divisor, mut total) = (Polynomial::constant(period), Polynomial::zero());
        for residue in 0..period {
            let round =
                &Polynomial::atom(self.round).times(&divisor) + &Polynomial::constant(residue);
            let term = self.algebra.substitute(term, &[(self.round, &round)]);
            let [start, end] = range.map(|bound| {
                let rounded_up = bound + &Polynomial::constant(period - 1 - residue);
                self.algebra.binary(Binary::Divide, &rounded_up, &divisor)
            });
            total = &total + &self.over(&term, [&start, &end], splits)?;
        }
        Some(total)
    }

    /// For a term that reads the round only as `(round + c) % m`: so many whole periods, and a part.
    fn periodic(
        &mut self,
        term: &Polynomial,
        range: Range<'_>,
        splits: usize,
    ) -> Option<Polynomial> {
        let (round, splits) = (self.round, splits.checked_sub(1)?);
        let algebra = &mut *self.algebra;
        let atoms = algebra.atoms_within(std::slice::from_ref(term), &[round]).into_iter();
        let mut remainders =
            atoms.filter_map(|id| Some((id, algebra.as_remainder(&Polynomial::atom(id))?)));
        let (id, [dividend, modulus]) = remainders.next()?;
        let shift = &dividend - &Polynomial::atom(round);
        let place = algebra.unknown(true);
        let term = algebra.replace(term, &[(id, &Polynomial::atom(place))], vec![round]);
        let applies = [&shift, &modulus].iter().all(|it| algebra.is_natural(it))
            && [&shift, &modulus, &term]
                .iter()
                .all(|it| !algebra.mentions(it, &[round]) && !algebra.has_power(it));
        applies.then_some(())?;
        let mut below = |end: &Polynomial| {
            Summer { algebra, round: place }.over(&term, [&Polynomial::zero(), end], splits)
        };
        let (period, part) = (below(&modulus)?, below(&Polynomial::atom(place))?);
        let [before, all] = range.map(|bound| {
            let [periods, rest] = [Binary::Divide, Binary::Remainder]
                .map(|operator| algebra.binary(operator, &(bound + &shift), &modulus));
            let part = algebra.substitute(&part, &[(place, &rest)]);
            algebra.advance(&part, &periods, &period)
        });
        Some(&all - &before)
    }

    fn polynomial(&mut self, term: &Polynomial, [start, end]: Range<'_>) -> Option<Polynomial> {
        let mut total = Polynomial::zero();
        for (atoms, coefficient) in
            term.grouped(&|id| self.algebra.atom_mentions(id, &[self.round]))
        {
            if atoms.len() > MAX_DEGREE || atoms.iter().any(|&id| id != self.round) {
                return None;
            }
            let powers =
                &self.powers_below(end, atoms.len()) - &self.powers_below(start, atoms.len());
            total = self.algebra.advance(&total, &coefficient, &powers);
        }
        Some(total)
    }

    /// The sum of `C(j, k)` for `j` below `end` is `C(end, k + 1)`.
    fn powers_below(&mut self, end: &Polynomial, exponent: usize) -> Polynomial {
        let (mut total, mut binomial) = (Polynomial::zero(), Polynomial::one());
        for (k, weight) in power_in_binomials(exponent).iter().enumerate() {
            let factor = (end - &Polynomial::constant(k)).scaled(&IBig::ONE, &IBig::from(k + 1));
            binomial = self.algebra.multiply(&binomial, &factor);
            total = &total + &binomial.scaled(weight, &IBig::ONE);
        }
        total
    }
}

/// How much the value grows in a round, if that is fixed and has a known sign.
fn slope(algebra: &Algebra, value: &Polynomial, round: AtomId) -> Option<Polynomial> {
    let mut groups = value.grouped(&|id| algebra.atom_mentions(id, &[round]));
    groups.remove(&[][..]);
    let slope = groups.remove(&[round][..]).unwrap_or_else(Polynomial::zero);
    let has_sign = algebra.is_natural(&slope) || algebra.is_natural(&-&slope);
    (groups.is_empty() && has_sign && slope.denominator().is_one()).then_some(slope)
}
