//! A recurrence written anew with remainders, by facts that its first state has and each round
//! keeps: that a variable is not negative, or that it is below a modulus.

use super::atoms::{Algebra, Atom, Condition};
use super::facts::Facts;
use super::polynomial::{AtomId, Polynomial};
use super::recurrence::Recurrence;
use super::wrapping::Wrapping;
use crate::arithmetic::Domain;

/// It is the same loop, where what the facts assume is true.
pub struct Reduced {
    pub recurrence: Recurrence,
    pub facts: Facts,
}

/// A fact about the variable at this position: it is below the modulus, or else not negative.
type Guess = (usize, Option<Polynomial>);

const MAX_GUESSES: usize = 16;
/// The work that one attempt may take.
const ALLOWANCE: usize = 50_000;

/// The closed forms of an inner loop, and the provisos that it leaves to the loop around it.
pub fn last_state(
    algebra: &mut Algebra,
    recurrence: &Recurrence,
    provisos: &[Polynomial],
) -> Option<(Vec<Polynomial>, Vec<Polynomial>)> {
    let ends = &recurrence.duration.ends;
    let to_end = if ends.is(1) { None } else { Some(enough_for(algebra, ends)?) };
    let plain = provisos.is_empty().then(|| recurrence.solve(algebra).into_iter().collect());
    let (forms, mut left) = plain.flatten().map(|forms| (forms, Vec::new())).or_else(|| {
        Reduced::attempt(algebra, recurrence, provisos, &mut |algebra, mut reduced| {
            let forms: Option<_> = reduced.solve(algebra).into_iter().collect();
            Some((forms?, reduced.facts.assumed))
        })
    })?;
    left.extend(to_end);
    Some((forms, left))
}

/// A value such that the flag is 1 wherever it is not negative.
fn enough_for(algebra: &mut Algebra, flag: &Polynomial) -> Option<Polynomial> {
    let symbols = algebra.symbols(&[flag]);
    algebra.atoms_within(std::slice::from_ref(flag), &symbols).into_iter().find_map(|id| {
        let Atom::Select(condition @ Condition::Above(value), ..) = &*algebra.get(id) else {
            return None;
        };
        algebra.assume(flag, condition, true).is(1).then(|| value - 1)
    })
}

impl Reduced {
    /// The first result that `work` gives. It is offered a recurrence that may start unreduced,
    /// and then one that may not. Each proviso has to be not negative in every round.
    pub fn attempt<T>(
        algebra: &mut Algebra,
        recurrence: &Recurrence,
        provisos: &[Polynomial],
        work: &mut dyn FnMut(&mut Algebra, Reduced) -> Option<T>,
    ) -> Option<T> {
        algebra.within(ALLOWANCE, |algebra| {
            let (facts, attempts) = Reduced::guesses(algebra, recurrence, provisos);
            attempts.into_iter().filter(|it| it.len() <= MAX_GUESSES).find_map(|guesses| {
                let reduced = Reduced::by(algebra, recurrence, provisos, &facts, guesses)?;
                work(algebra, reduced)
            })
        })?
    }

    /// That the divisors are positive, and the guesses for each attempt. There are none without a modulus or a proviso.
    fn guesses(
        algebra: &mut Algebra,
        recurrence: &Recurrence,
        provisos: &[Polynomial],
    ) -> (Facts, Vec<Vec<Guess>>) {
        let mut facts = Facts::none(recurrence);
        let values = [&recurrence.next[..], provisos].concat();
        let read = algebra.symbols(&Vec::from_iter(&values));
        let positions =
            (0..recurrence.state.len()).filter(|&it| read.contains(&recurrence.state[it]));
        let is_signed = algebra.domain == Domain::Signed;
        let signs: Vec<Guess> =
            positions.clone().filter(|_| is_signed).map(|it| (it, None)).collect();
        let own: Vec<_> = (recurrence.next.iter())
            .map(|next| Wrapping::rewrite(algebra, &mut facts, next).1)
            .collect();
        let mut all = Vec::new();
        for modulus in own.iter().flatten() {
            if !all.contains(modulus) {
                all.push(modulus.clone());
            }
        }
        let mut bounds = signs.clone();
        for position in positions {
            let moduli = if own[position].is_empty() { &all } else { &own[position] };
            bounds.extend(moduli.iter().map(|modulus| (position, Some(modulus.clone()))));
        }
        let has_bounds = bounds.len() > signs.len();
        let attempts =
            [(has_bounds || !provisos.is_empty()).then_some(signs), has_bounds.then_some(bounds)];
        (facts, attempts.into_iter().flatten().collect())
    }

    /// Drops the guesses that fail until the others bear each other out.
    fn by(
        algebra: &mut Algebra,
        original: &Recurrence,
        provisos: &[Polynomial],
        given: &Facts,
        mut guesses: Vec<Guess>,
    ) -> Option<Reduced> {
        let fact = |(_, modulus): &Guess, value: &Polynomial| match modulus {
            Some(modulus) => &(modulus - 1) - value,
            None => value.clone(),
        };
        loop {
            let (mut facts, count) = (given.clone(), guesses.len());
            guesses.retain(|guess| {
                guess.1.as_ref().is_none_or(|modulus| facts.secures(algebra, &(modulus - 1)))
                    && facts.secures(algebra, &fact(guess, &original.initial[guess.0]))
            });
            facts
                .known
                .extend(guesses.iter().map(|it| fact(it, &Polynomial::atom(original.state[it.0]))));
            let next: Vec<_> = original
                .next
                .iter()
                .map(|it| Wrapping::rewrite(algebra, &mut facts, it).0)
                .collect();
            guesses.retain(|guess| {
                let next = &next[guess.0];
                // A variable that is small by chance is no residue, and a leap for it would not be taken.
                let is_residue = |modulus| match algebra.as_remainder(next) {
                    Some([_, divisor]) => divisor == modulus,
                    None => {
                        next.as_constant().is_some()
                            || next.as_atom().is_some_and(|it| {
                                it != original.state[guess.0] && original.state.contains(&it)
                            })
                    }
                };
                guess.1.clone().is_none_or(is_residue) && facts.secures(algebra, &fact(guess, next))
            });
            if algebra.is_exhausted() {
                return None;
            }
            if guesses.len() < count {
                continue;
            }
            let is_provided = provisos.iter().all(|proviso| {
                let proviso = Wrapping::rewrite(algebra, &mut facts, proviso).0;
                facts.secures(algebra, &proviso)
            });
            let is_of_use = !provisos.is_empty()
                || !algebra.remainders_within(&next, &facts.changing).is_empty();
            let recurrence = Recurrence { next, ..original.clone() };
            return (is_provided && is_of_use).then_some(Reduced { recurrence, facts });
        }
    }

    /// Like [`Recurrence::solve`], which is shown signs by unknowns that are natural.
    pub fn solve(&mut self, algebra: &mut Algebra) -> Vec<Option<Polynomial>> {
        let mut recurrence = self.recurrence.clone();
        let mut originals: Vec<(AtomId, Polynomial)> = Vec::new();
        let mut natural = |algebra: &mut Algebra, value: &Polynomial| {
            (!algebra.is_natural(value)
                && self.facts.is_fixed(algebra, value)
                && self.facts.proves(algebra, value))
            .then(|| {
                let unknown = algebra.unknown(true);
                originals.push((unknown, value.clone()));
                Polynomial::atom(unknown)
            })
        };
        for first in &mut recurrence.initial {
            *first = natural(algebra, first).unwrap_or_else(|| first.clone());
        }
        for symbol in algebra.symbols(&Vec::from_iter(&recurrence.next)) {
            let Some(unknown) = natural(algebra, &Polynomial::atom(symbol)) else { continue };
            recurrence
                .next
                .iter_mut()
                .for_each(|it| *it = algebra.substitute(it, &[(symbol, &unknown)]));
        }
        let originals: Vec<_> =
            originals.iter().map(|(unknown, value)| (*unknown, value)).collect();
        let forms = recurrence.solve(algebra).into_iter();
        forms.map(|form| Some(algebra.substitute(&form?, &originals))).collect()
    }
}
