//! A loop as equations, and their solution one variable after another.

use super::atoms::Algebra;
use super::countdown::Duration;
use super::polynomial::{AtomId, Polynomial};
use super::scalar::{Scalar, Tally};

#[derive(Clone)]
pub struct Recurrence {
    pub state: Vec<AtomId>,
    /// How many rounds came before this one.
    pub round: AtomId,
    pub initial: Vec<Polynomial>,
    pub next: Vec<Polynomial>,
    pub duration: Duration,
}

impl Recurrence {
    /// The last value of each variable that has a closed form.
    pub fn solve(&self, algebra: &mut Algebra) -> Vec<Option<Polynomial>> {
        let mut forms: Vec<Option<Polynomial>> = vec![None; self.state.len()];
        let mut tallies = Vec::new();
        let mut waiting: Vec<usize> = (0..self.state.len()).collect();
        while let Some(place) = waiting.iter().position(|&it| self.is_ready(algebra, it, &forms)) {
            let position = waiting.remove(place);
            forms[position] = self.closed_form(algebra, position, &forms, &mut tallies);
        }
        let count = [(self.round, &self.duration.rounds)];
        forms.iter().map(|form| Some(algebra.substitute(form.as_ref()?, &count))).collect()
    }

    /// The positions of the variables that the next value of one reads.
    pub fn inputs_of(&self, algebra: &Algebra, position: usize) -> Vec<usize> {
        let symbols = algebra.symbols(&[&self.next[position]]);
        symbols.iter().filter_map(|symbol| self.state.binary_search(symbol).ok()).collect()
    }

    fn is_ready(&self, algebra: &mut Algebra, own: usize, forms: &[Option<Polynomial>]) -> bool {
        algebra.spend(self.next[own].weight())
            && self.inputs_of(algebra, own).iter().all(|&it| it == own || forms[it].is_some())
    }

    /// The value after `round` rounds.
    fn closed_form(
        &self,
        algebra: &mut Algebra,
        position: usize,
        forms: &[Option<Polynomial>],
        tallies: &mut Vec<Tally>,
    ) -> Option<Polynomial> {
        let (next, initial) = (&self.next[position], &self.initial[position]);
        let tallied = tallies.iter().find_map(|tally| self.tallied(algebra, position, tally));
        let value = tallied.or_else(|| {
            let inputs = self.inputs_of(algebra, position).into_iter();
            let known: Vec<_> =
                inputs.filter_map(|it| Some((self.state[it], forms[it].as_ref()?))).collect();
            let next = algebra.substitute(next, &known);
            let (variable, round) = (self.state[position], self.round);
            let solution = Scalar { algebra, variable, round, initial }.solve(&next)?;
            tallies.extend(solution.tally);
            Some(solution.value)
        })?;
        // A loop of no rounds computes none of the powers in its body.
        Some(match algebra.has_power(next) {
            true => algebra.when_above(&Polynomial::atom(self.round), &value, initial),
            false => value,
        })
    }

    /// For a variable that gains one amount when a counter moves, and otherwise gains another or
    /// starts again with it.
    fn tallied(
        &self,
        algebra: &mut Algebra,
        position: usize,
        Tally { countdown, moves, restart }: &Tally,
    ) -> Option<Polynomial> {
        let (initial, round) = (&self.initial[position], Polynomial::atom(self.round));
        let [moved, stopped] =
            [true, false].map(|goes_on| countdown.assume(algebra, &self.next[position], goes_on));
        let [gain, other_gain] =
            [&moved, &stopped].map(|next| next - &Polynomial::atom(self.state[position]));
        let is_fixed = |value| {
            !algebra.mentions(value, &self.state) && !algebra.mentions(value, &[self.round])
        };
        is_fixed(&gain).then_some(())?;
        if is_fixed(&other_gain) {
            let value = algebra.advance(initial, moves, &gain);
            return Some(algebra.advance(&value, &(&round - moves), &other_gain));
        }
        let [beyond, since] = restart.as_ref().filter(|_| is_fixed(&stopped))?;
        let (early, late) =
            (algebra.advance(initial, &round, &gain), algebra.advance(&stopped, since, &gain));
        Some(algebra.when_above(beyond, &late, &early))
    }
}
