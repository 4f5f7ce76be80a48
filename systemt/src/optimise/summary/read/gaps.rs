//! Reads past what has no symbolic value, since the paths that avoid it may still have phases.

use super::super::atoms::Condition;
use super::super::polynomial::{AtomId, Polynomial};
use super::super::round::Round;
use super::Reader;
use crate::arithmetic::Domain;
use crate::flat::{Block, Expression, Operation, Statement};

/// What could not be read.
pub struct Gaps {
    /// The unknowns that stand for its results.
    unread: Vec<AtomId>,
    /// Not 0 where the current block has had an effect, or might not have ended.
    acts: Polynomial,
}

impl Reader<'_> {
    /// `count` stands for the count of a `for`.
    pub fn any_round(mut self, operation: &Operation, count: Option<&Expression>) -> Option<Round> {
        let (Operation::For { state: names, initial, body, .. }
        | Operation::While { state: names, initial, body, .. }) = operation
        else {
            return None;
        };
        let mut state = self.unknown_state(names);
        self.gaps = Some(Gaps { unread: Vec::new(), acts: Polynomial::zero() });
        let (mut goes_on, mut left, mut counted) = (Polynomial::one(), None, None);
        match operation {
            Operation::For { index, .. } => {
                state.push(self.algebra.unknown(true));
                let done = Polynomial::atom(*state.last()?);
                left = Some(&self.expression(count?)? - &done);
                self.define(&[*index], vec![counted.insert(&done + 1).clone()]);
            }
            Operation::While { test, .. } => goes_on = self.block(test)?.remove(0),
            _ => return None,
        }
        let next = self.block(body)?.into_iter().chain(counted).collect();
        let initial = self.expressions(initial)?;
        let Gaps { unread, acts } = self.gaps?;
        let goes_on = self.algebra.test(Condition::Zero(goes_on), false);
        let is_plain = self.algebra.when(&acts, &Polynomial::zero(), &goes_on);
        let mut round = Round { state, next, is_plain, unread, left };
        round.tie_counters(self.algebra, &initial);
        Some(round)
    }

    /// The results of a block, and where it acts.
    pub(super) fn branch(&mut self, block: &Block) -> Option<(Vec<Polynomial>, Polynomial)> {
        let exchange = |gaps: &mut Option<Gaps>, acts| match gaps {
            Some(gaps) => std::mem::replace(&mut gaps.acts, acts),
            None => acts,
        };
        let earlier = exchange(&mut self.gaps, Polynomial::zero());
        let results = self.block(block);
        let acts = exchange(&mut self.gaps, earlier);
        Some((results?, acts))
    }

    pub(super) fn note_acts(&mut self, acts: &Polynomial) -> Option<()> {
        if !acts.is_zero() {
            let gaps = self.gaps.as_mut()?;
            gaps.acts = self.algebra.when(&gaps.acts, &Polynomial::one(), acts);
        }
        Some(())
    }

    /// Unknown results for a statement that cannot be read. A loop of no rounds is harmless.
    pub(super) fn skip(
        &mut self,
        Statement { targets, operation }: &Statement,
    ) -> Option<Vec<Polynomial>> {
        let gaps = self.gaps.take()?;
        let entered = self.entry_of(operation);
        self.gaps = Some(gaps);
        let (runs, initial) =
            entered.unwrap_or_else(|| (Polynomial::one(), vec![Polynomial::zero(); targets.len()]));
        self.algebra.spend(targets.len()).then_some(())?;
        self.note_acts(&runs)?;
        initial.iter().map(|first| self.unread_if(&runs, first)).collect()
    }

    pub(super) fn unread_if(
        &mut self,
        truth: &Polynomial,
        otherwise: &Polynomial,
    ) -> Option<Polynomial> {
        let gaps = self.gaps.as_mut()?;
        let unknown = self.algebra.unknown(self.algebra.domain == Domain::Natural);
        gaps.unread.push(unknown);
        Some(self.algebra.when(truth, &Polynomial::atom(unknown), otherwise))
    }
}
