//! A loop as equations, and their solution one variable after another.

use super::atoms::Algebra;
use super::countdown::{Countdown, Duration};
use super::polynomial::{AtomId, Polynomial};
use super::scalar::Scalar;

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
        tallies: &mut Vec<(Countdown, Polynomial)>,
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

    /// For a variable that gains one amount when a counter moves and another when it does not.
    fn tallied(
        &self,
        algebra: &mut Algebra,
        position: usize,
        (countdown, moves): &(Countdown, Polynomial),
    ) -> Option<Polynomial> {
        let mut value = self.initial[position].clone();
        let others = &Polynomial::atom(self.round) - moves;
        for (goes_on, times) in [(true, moves), (false, &others)] {
            let next = countdown.assume(algebra, &self.next[position], goes_on);
            let gain = &next - &Polynomial::atom(self.state[position]);
            if algebra.mentions(&gain, &self.state) || algebra.mentions(&gain, &[self.round]) {
                return None;
            }
            value = algebra.advance(&value, times, &gain);
        }
        Some(value)
    }
}
