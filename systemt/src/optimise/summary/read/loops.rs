//! Reads a loop as a recurrence, and an inner loop as its last state.

use super::super::atoms::{Atom, Condition};
use super::super::countdown::{Countdown, Duration};
use super::super::polynomial::{AtomId, Polynomial};
use super::super::recurrence::Recurrence;
use super::super::reduced;
use super::Reader;
use crate::arithmetic::Domain;
use crate::flat::{Block, Operation};

impl Reader<'_> {
    /// The equations of a `for`, or of a `while` whose number of rounds can be told.
    pub fn recurrence(&mut self, operation: &Operation) -> Option<Recurrence> {
        let (Operation::For { state: names, initial, body, .. }
        | Operation::While { state: names, initial, body, .. }) = operation
        else {
            return None;
        };
        let initial = self.expressions(initial)?;
        let is_natural = self.algebra.domain == Domain::Natural;
        let state = self.unknown_state(names);
        let round = self.algebra.unknown(true);
        let (next, duration) = match operation {
            Operation::For { count, index, .. } => {
                let count = self.expression(count)?;
                let rounds = if is_natural { count } else { self.algebra.positive(&count) };
                self.define(&[*index], vec![&Polynomial::atom(round) + 1]);
                (self.round(body, &state, &initial)?, Duration { ends: Polynomial::one(), rounds })
            }
            Operation::While { test, .. } => {
                let truth = self.block(test)?.remove(0);
                let next = self.round(body, &state, &initial)?;
                let truth = self.algebra.without_derived(&truth, &state, &initial, &next);
                let countdowns = Countdown::of_test(self.algebra, &truth)?;
                let each = countdowns.iter().map(|it| self.duration(it, &state, &initial, &next));
                let each = each.collect::<Option<Vec<_>>>()?.into_iter();
                let duration = each.reduce(|first, second| first.sooner(self.algebra, &second))?;
                (next, duration)
            }
            _ => return None,
        };
        Some(Recurrence { state, round, initial, next, duration })
    }

    /// Like [`Reader::recurrence`], with values that must not be negative in any round.
    pub fn recurrence_provided(
        &mut self,
        operation: &Operation,
    ) -> Option<(Recurrence, Vec<Polynomial>)> {
        let outer = self.provisos.replace(Vec::new());
        let recurrence = self.recurrence(operation);
        recurrence.zip(std::mem::replace(&mut self.provisos, outer))
    }

    /// The last state of a loop inside the one that is being read.
    pub(super) fn inner_loop(&mut self, operation: &Operation) -> Option<Vec<Polynomial>> {
        if self.provisos.is_some() {
            let Some((recurrence, provisos)) = self.recurrence_provided(operation) else {
                return self.at_most_once(operation);
            };
            let (values, left) = reduced::last_state(self.algebra, &recurrence, &provisos)?;
            self.provisos.as_mut()?.extend(left);
            return Some(values);
        }
        let gaps = self.gaps.take();
        let recurrence = self.recurrence(operation);
        self.gaps = gaps;
        match recurrence {
            Some(recurrence) => self.last_state(&recurrence),
            None => self.at_most_once(operation),
        }
    }

    /// The next state. A variable that every round leaves at its first constant, as a program
    /// does with scratch space, is read as that constant.
    fn round(
        &mut self,
        body: &Block,
        state: &[AtomId],
        initial: &[Polynomial],
    ) -> Option<Vec<Polynomial>> {
        let next = self.block(body)?;
        let mut fixed = Vec::new();
        for ((&variable, first), later) in state.iter().zip(initial).zip(&next) {
            if first.as_constant().is_some()
                && self.algebra.substitute(later, &[(variable, first)]) == *first
            {
                fixed.push((variable, first));
            }
        }
        Some(next.iter().map(|later| self.algebra.substitute(later, &fixed)).collect())
    }

    fn duration(
        &mut self,
        countdown: &Countdown,
        state: &[AtomId],
        initial: &[Polynomial],
        next: &[Polynomial],
    ) -> Option<Duration> {
        let [first, later] = [initial, next].map(|values| {
            let pairs: Vec<_> = state.iter().copied().zip(values).collect();
            self.algebra.substitute(&countdown.gap, &pairs)
        });
        // The gap of the next round may be cut off at 0, where the loop ends all the same.
        let later = match self.algebra.as_atom(&later).as_deref() {
            Some(Atom::Positive(uncut)) if !countdown.must_hit_zero => uncut.clone(),
            _ => later,
        };
        let pace = &countdown.gap - &countdown.assume(self.algebra, &later, true);
        if self.algebra.mentions(&pace, state) {
            return None;
        }
        countdown.duration(self.algebra, &first, &pace)
    }

    fn last_state(&mut self, recurrence: &Recurrence) -> Option<Vec<Polynomial>> {
        let Duration { ends, rounds } = &recurrence.duration;
        let is_endless = self.algebra.test(Condition::Zero(ends.clone()), true);
        self.note_acts(&is_endless)?;
        let forms = recurrence.solve(self.algebra).into_iter().zip(&recurrence.initial);
        let last = |(form, first): (Option<Polynomial>, &Polynomial)| {
            let value = form.or_else(|| self.unread_if(rounds, first))?;
            Some(self.algebra.when(ends, &value, first))
        };
        forms.map(last).collect()
    }

    /// A `while` that stops after one round is how the strict language says `if`.
    fn at_most_once(&mut self, operation: &Operation) -> Option<Vec<Polynomial>> {
        let Operation::While { state, test, body, .. } = operation else { return None };
        let (runs, initial) = self.entry_of(operation)?;
        let (next, acts) = self.branch(body)?;
        self.define(state, next.clone());
        let (again, test_acts) = self.branch(test)?;
        let is_more = self.algebra.when(&acts, &Polynomial::one(), &test_acts);
        let is_more = self.algebra.when(&is_more, &Polynomial::one(), &again[0]);
        let acts = self.algebra.when(&runs, &is_more, &Polynomial::zero());
        self.note_acts(&acts)?;
        let pairs = next.iter().zip(&initial);
        Some(pairs.map(|(next, first)| self.algebra.when(&runs, next, first)).collect())
    }

    /// Whether a loop runs at all, and its first state.
    pub(super) fn entry_of(
        &mut self,
        operation: &Operation,
    ) -> Option<(Polynomial, Vec<Polynomial>)> {
        match operation {
            Operation::For { count, initial, .. } => {
                let count = self.expression(count)?;
                Some((self.algebra.test(Condition::Above(count), true), self.expressions(initial)?))
            }
            Operation::While { state, initial, test, .. } => {
                let initial = self.expressions(initial)?;
                self.define(state, initial.clone());
                Some((self.block(test)?.remove(0), initial))
            }
            _ => None,
        }
    }
}
