//! Cases that last for ever and change nothing that is needed, so that a `for` can end in them.
//!
//! This needs no closed form. A product that has passed a bound stays past it, however it grows.

use super::super::atoms::{Algebra, Atom, Condition};
use super::super::polynomial::{AtomId, Polynomial};
use super::bounds::{Bounder, Bounds};
use super::case::{Case, Fact};
use super::stretch::Unknowns;
use crate::arithmetic::{Binary, Domain};

pub struct Exit {
    /// 1 or 0.
    pub begins: Polynomial,
    /// Whether it changes nothing at all, not even what is only of use inside the loop.
    pub is_idle: bool,
}

impl Exit {
    /// `is_needed` says of each variable but the counter whether anything reads its last value.
    pub fn of(
        algebra: &mut Algebra,
        unknowns: &Unknowns,
        left: Option<&Polynomial>,
        is_needed: &[bool],
        case: &Case,
    ) -> Option<Exit> {
        let Unknowns { state, round, .. } = unknowns;
        let moves = case.moves(algebra, state);
        let changes = |position: usize| moves[position].as_atom() != Some(state[position]);
        if (0..is_needed.len()).any(|it| is_needed[it] && changes(it)) {
            return None;
        }
        let (has_more, mut provisos) = (left.cloned().map(Fact::above), Vec::new());
        for fact in case.facts.iter().filter(|it| Some(*it) != has_more.as_ref()) {
            let value = fact.condition.value().primitive();
            for position in
                unknowns.positions(algebra, &[&value]).into_iter().filter(|&it| changes(it))
            {
                matches!(fact.condition, Condition::Above(_)).then_some(())?;
                let variable = state[position];
                let rises = rises(algebra, variable, &moves[position], &mut provisos)?;
                let later = &Polynomial::atom(variable) + &Polynomial::atom(*round);
                let later = algebra.substitute(&value, &[(variable, &later)]);
                let mut bounder = Bounder { algebra, round: *round, provisos: Vec::new() };
                let Bounds { low, high } = bounder.of(&later)?;
                provisos.append(&mut bounder.provisos);
                let threat = if rises == fact.holds { low } else { high };
                (!algebra.mentions(&threat, &[*round])).then_some(())?;
            }
        }
        provisos.retain(|it| !algebra.is_natural(&(it - 1)));
        if provisos.iter().any(|it| algebra.mentions(it, state) || algebra.mentions(it, &[*round]))
        {
            return None;
        }
        let mut facts = case.facts.clone();
        facts.extend(provisos.into_iter().map(Fact::above));
        Fact::keep_essential(algebra, &mut facts, &[]);
        let is_idle = !(0..is_needed.len()).any(changes);
        Some(Exit { begins: Fact::all(algebra, &facts, Polynomial::one()), is_idle })
    }
}

/// Whether a variable never falls or never rises, if one of those is evident. It may need a factor
/// to be above 0, which is then added to the provisos.
fn rises(
    algebra: &mut Algebra,
    variable: AtomId,
    next: &Polynomial,
    provisos: &mut Vec<Polynomial>,
) -> Option<bool> {
    let own = Polynomial::atom(variable);
    let gain = next - &own;
    if algebra.is_natural(&gain) {
        return Some(true);
    }
    let is_natural = algebra.domain == Domain::Natural;
    let falls = match algebra.as_atom(next).as_deref() {
        Some(
            Atom::Operator(Binary::Divide | Binary::Remainder, part, _) | Atom::Positive(part),
        ) if is_natural => algebra.is_natural(&(&own - part)),
        _ => algebra.is_natural(&-&gain),
    };
    if falls {
        return Some(false);
    }
    let factor = algebra.symbols(&[&gain]).into_iter().find(|&it| {
        let raised = algebra.substitute(&gain, &[(it, &(&Polynomial::atom(it) + 1))]);
        matches!(*algebra.get(it), Atom::Variable(_)) && algebra.is_natural(&raised)
    })?;
    provisos.push(Polynomial::atom(factor));
    Some(true)
}
