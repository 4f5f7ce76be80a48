//! Variables that only hold a function of others. A strict `WHILE` can test nothing but a
//! variable, so its program works the real test out before the loop and at the end of each round.

use super::atoms::{Algebra, Atom};
use super::polynomial::{AtomId, Polynomial};

impl Algebra {
    /// The value, with each such variable replaced by its function.
    pub fn without_derived(
        &mut self,
        value: &Polynomial,
        state: &[AtomId],
        initial: &[Polynomial],
        next: &[Polynomial],
    ) -> Polynomial {
        let mut value = value.clone();
        for (position, &variable) in state.iter().enumerate() {
            if !self.mentions(&value, &[variable]) || self.mentions(&next[position], &[variable]) {
                continue;
            }
            let guess = self.one_round_earlier(&next[position], state, next);
            let is_right = [initial, next].into_iter().all(|values| {
                let pairs: Vec<_> = state.iter().copied().zip(values).collect();
                self.substitute(&guess, &pairs) == values[position]
            });
            if is_right {
                value = self.substitute(&value, &[(variable, &guess)]);
            }
        }
        value
    }

    /// A guess at how a value reads the next state, for variables that take steps or become an atom.
    fn one_round_earlier(
        &mut self,
        value: &Polynomial,
        state: &[AtomId],
        next: &[Polynomial],
    ) -> Polynomial {
        let mut earlier = Vec::new();
        for (&variable, later) in state.iter().zip(next) {
            let own = Polynomial::atom(variable);
            let step = match self.as_atom(later).as_deref() {
                Some(Atom::Positive(uncut)) => uncut - &own,
                _ => later - &own,
            };
            earlier.push((
                variable,
                if self.mentions(&step, state) { own.clone() } else { &own - &step },
            ));
            let atom = later.as_atom().filter(|_| self.mentions(later, &[variable]));
            earlier.extend(atom.map(|atom| (atom, own)));
        }
        self.substitute(value, &Vec::from_iter(earlier.iter().map(|(atom, by)| (*atom, by))))
    }
}
