//! One round of a loop as symbolic values, for the search for phases.

use super::atoms::Algebra;
use super::polynomial::{AtomId, Polynomial};

/// One round of a loop, from any state.
pub struct Round {
    pub state: Vec<AtomId>,
    /// Means nothing unless the round is plain.
    pub next: Vec<Polynomial>,
    /// Not 0 where a `while` goes on, and the round does nothing but compute `next`.
    pub is_plain: Polynomial,
    pub unread: Vec<AtomId>,
    /// For a `for`: how many rounds are to come. Its state ends with the number that it has run.
    pub left: Option<Polynomial>,
}

impl Round {
    /// The variables, and apart from them the counter of a `for`.
    pub fn variables_and_counter(&self) -> (&[AtomId], &[AtomId]) {
        self.state.split_at(self.state.len() - usize::from(self.left.is_some()))
    }

    /// Where a variable that counts up from a number is read, reads the counter of the
    /// `for` in its place. That shows how the guards on it stand to the count.
    pub fn tie_counters(&mut self, algebra: &mut Algebra, initial: &[Polynomial]) {
        let (_, &[counter]) = self.variables_and_counter() else { return };
        for (position, first) in initial.iter().enumerate() {
            let variable = self.state[position];
            let step = &self.next[position] - &Polynomial::atom(variable);
            if first.as_constant().is_none() || !step.is(1) || !self.is_plain.is(1) {
                continue;
            }
            let value = first + &Polynomial::atom(counter);
            for other in (0..initial.len()).filter(|&other| other != position) {
                self.next[other] = algebra.substitute(&self.next[other], &[(variable, &value)]);
            }
        }
    }
}
