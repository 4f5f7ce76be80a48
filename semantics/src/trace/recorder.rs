//! Numbers the steps of any engine and works out what each one changed.

use std::ops::Range;

use loopc_frontend::Error;
use loopc_memory::FxHashMap;

use crate::execution::{Step, Tracer};

pub struct Recorder<Show> {
    /// An error from it ends the run.
    show: Show,
    steps: u64,
    /// The last store and term, once there has been one.
    store: Option<FxHashMap<String, String>>,
    term: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// 0 for the state before the first step.
    pub number: u64,
    pub step: Step,
    /// For each variable of the step's store.
    pub is_changed: Vec<bool>,
    /// The part of the step's term that is new.
    pub change: Range<usize>,
    /// In lock-step: the rule and the redex of the translation's step.
    pub reduction: Option<(String, String)>,
}

impl<Show: FnMut(&Entry) -> Result<(), Error>> Recorder<Show> {
    pub fn new(show: Show) -> Self {
        Recorder { show, steps: 0, store: None, term: None }
    }

    fn add(&mut self, step: Step, reduction: Option<(String, String)>) -> Result<(), Error> {
        let is_changed = (step.store.iter())
            .map(|(name, value)| {
                self.store.as_ref().is_some_and(|store| store.get(name) != Some(value))
            })
            .collect();
        let change = match (&self.term, &step.term) {
            (Some(before), Some(after)) => difference(before, after),
            _ => 0..0,
        };
        let entry = Entry { number: self.steps, step, is_changed, change, reduction };
        (self.show)(&entry)?;
        // A node of a derivation may say nothing of the store, and then it has not changed.
        if !entry.step.store.is_empty() || self.store.is_none() {
            self.store = Some(entry.step.store.into_iter().collect());
        }
        self.term = entry.step.term;
        Ok(())
    }
}

impl<Show: FnMut(&Entry) -> Result<(), Error>> Tracer for Recorder<Show> {
    fn start(&mut self, state: Step) -> Result<(), Error> {
        self.add(state, None)
    }

    fn record(&mut self, step: Step) -> Result<(), Error> {
        self.steps += 1;
        self.add(step, None)
    }

    fn record_pair(&mut self, transition: Step, reduction: Step) -> Result<(), Error> {
        self.steps += 1;
        self.add(
            Step { term: reduction.term, ..transition },
            Some((reduction.rule, reduction.focus)),
        )
    }
}

/// What is left of `after` without the words that it shares with `before` at each end.
fn difference(before: &str, after: &str) -> Range<usize> {
    fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(_, new)| new.len_utf8()).sum()
    }
    let is_word = |next: char| next.is_alphanumeric() || next == '_';
    let start = shared(before.chars().zip(after.chars()));
    let end = after.len() - shared(before[start..].chars().rev().zip(after[start..].chars().rev()));
    if before == after {
        return 0..0;
    }
    let start = after[..start].trim_end_matches(is_word).len();
    let rest = after[end..].trim_start_matches(is_word);
    let count = |bracket| after[start..end].matches(bracket).count();
    let closers =
        rest.bytes().take(count('(').saturating_sub(count(')'))).take_while(|&next| next == b')');
    start..after.len() - rest.len() + closers.count()
}

#[cfg(test)]
mod tests {
    use super::difference;

    #[test]
    fn a_difference_is_made_of_whole_words() {
        let changed = |before, after: &'static str| &after[difference(before, after)];
        assert_eq!(changed("λx. succ(10) + y", "λx. 11 + y"), "11");
        assert_eq!(changed("rec(110, é)", "rec(100, é)"), "100");
        assert_eq!(changed("(f(x), 2)", "(g(1), 2)"), "g(1)");
        assert_eq!(changed("f(1)", "f(1)"), "");
    }
}
