//! Phases that follow one another in the same way, as the diagonals of a pairing function do.
//!
//! A whole phase and the round after it make one long round, which may have phases of its own.

use super::super::atoms::Algebra;
use super::super::polynomial::Polynomial;
use super::super::round::Round;
use super::case::{Case, Fact};
use super::stretch::{Stretch, Unknowns};

/// For each gap that closes one by one: the rounds until it is closed and the next, as one round.
pub fn cycles(
    algebra: &mut Algebra,
    round: &Round,
    unknowns: &Unknowns,
    stretch: &Stretch,
) -> Vec<Case> {
    let Some(forms) = stretch.forms.iter().map(Option::as_ref).collect::<Option<Vec<_>>>() else {
        return Vec::new();
    };
    let state: Vec<Polynomial> = unknowns.state.iter().copied().map(Polynomial::atom).collect();
    let start: Vec<_> = unknowns.start.iter().copied().zip(&state).collect();
    let closings = stretch.closings(algebra).into_iter().flatten();
    let cycle = |gap: Polynomial| {
        let gap = algebra.substitute(&gap, &start);
        let (length, last) = (&gap + stretch.lead, &gap - 1);
        let [at_end, at_last] =
            [&length, &last].map(|it| [&start[..], &[(unknowns.round, it)]].concat());
        let reached: Vec<_> = forms.iter().map(|form| algebra.substitute(form, &at_end)).collect();
        let reached: Vec<_> = unknowns.state.iter().copied().zip(&reached).collect();
        let mut facts =
            Vec::from_iter(stretch.entry.iter().map(|it| it.substituted(algebra, &start)));
        facts
            .extend(stretch.margins.iter().map(|it| Fact::above(algebra.substitute(it, &at_last))));
        facts.extend(round.left.iter().map(|it| Fact::above(algebra.substitute(it, &reached))));
        let is_plain = algebra.substitute(&round.is_plain, &reached);
        let is_plain = Fact::all(algebra, &facts, is_plain);
        let next = round.next.iter().map(|it| algebra.substitute(it, &reached)).collect();
        Case { facts: Vec::new(), is_plain, next }
    };
    closings.filter(|it| it.pace.is(1)).map(|it| it.gap).map(cycle).collect()
}
