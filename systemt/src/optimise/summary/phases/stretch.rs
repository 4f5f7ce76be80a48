//! Rounds that stay in one case: the state after so many of them, and how many there surely are.

use super::super::atoms::{Algebra, Atom, Condition};
use super::super::countdown::Duration;
use super::super::leap::Leap;
use super::super::polynomial::{AtomId, Polynomial};
use super::super::recurrence::Recurrence;
use super::bounds::Bounder;
use super::case::{Case, Fact};
use crate::arithmetic::Binary;

/// How many first rounds may differ from the rest, as they do while old values are forgotten.
const MAX_LEAD: i8 = 3;

/// The unknowns that all phases of a loop share.
pub struct Unknowns {
    pub state: Vec<AtomId>,
    /// The state in which a phase begins.
    pub start: Vec<AtomId>,
    /// How many rounds of the phase came before.
    pub round: AtomId,
    /// How many it has in all.
    pub length: AtomId,
}

pub struct Stretch {
    recurrence: Recurrence,
    /// The state after `round` rounds.
    pub forms: Vec<Option<Polynomial>>,
    /// The rounds up to this one are checked one by one, and `margins` count on from it.
    pub lead: i8,
    /// True where the case lasts for the rounds from 0 to `lead`.
    pub entry: Vec<Fact>,
    /// It lasts for `round` more where each of these is above 0. They only fall.
    pub margins: Vec<Polynomial>,
    /// Whether the guards are polynomials in the round, which gives the tightest margins.
    pub is_smooth: bool,
}

/// The positions of the variables that are in the way.
pub struct Blocked(pub Vec<usize>);

pub struct Phase {
    /// 1 or 0.
    pub entry: Polynomial,
    pub lead: i8,
    pub length: Length,
    pub leap: Leap,
}

pub enum Length {
    /// `lead`, and then until the first gap closes. The first of them does close.
    Least(Vec<Closing>),
    /// The last `length` at which this is 1. It is 1 up to there, and 0 from there on.
    Search(Polynomial),
}

/// A gap above 0, from which each round takes a natural number.
pub struct Closing {
    pub gap: Polynomial,
    pub pace: Polynomial,
}

impl Stretch {
    pub fn of(algebra: &mut Algebra, unknowns: &Unknowns, case: &Case) -> Result<Stretch, Blocked> {
        let Unknowns { state, round, .. } = unknowns;
        let mut recurrence = recurrence(algebra, unknowns, case);
        let forms = recurrence.solve(algebra);
        recurrence.next.iter_mut().for_each(|next| *next = algebra.total(next));
        let unsolved = |positions: Vec<usize>| {
            Vec::from_iter(positions.into_iter().filter(|&it| forms[it].is_none()))
        };
        let guarded = unknowns.read_by(algebra, &case.facts);
        if !unsolved(guarded.clone()).is_empty() {
            return Err(Blocked(unsolved(guarded)));
        }
        let known: Vec<_> =
            guarded.iter().filter_map(|&it| Some((state[it], forms[it].as_ref()?))).collect();
        let mut guards: Vec<Fact> =
            case.facts.iter().map(|fact| fact.substituted(algebra, &known)).collect();
        let at = |algebra: &mut Algebra, guards: &[Fact], when: Polynomial| -> Vec<Fact> {
            guards.iter().map(|guard| guard.substituted(algebra, &[(*round, &when)])).collect()
        };
        let (mut entry, mut lead) = (at(algebra, &guards, Polynomial::zero()), 0);
        while lead < MAX_LEAD && guards.iter().any(|it| asks_for_round(algebra, it, *round)) {
            guards = at(algebra, &guards, &Polynomial::atom(*round) + 1);
            entry.extend(at(algebra, &guards, Polynomial::zero()));
            lead += 1;
        }
        let mut bounder = Bounder { algebra, round: *round, provisos: Vec::new() };
        let mut margins = Vec::new();
        for guard in &guards {
            margins
                .extend(margins_of(&mut bounder, guard).ok_or_else(|| Blocked(guarded.clone()))?);
        }
        let provisos: Vec<Fact> = bounder.provisos.into_iter().map(Fact::above).collect();
        entry.extend(at(algebra, &provisos, Polynomial::zero()));
        margins.extend(provisos.iter().map(|it| it.condition.value().clone()));
        Fact::keep_essential(algebra, &mut entry, &[]);
        margins.retain(|margin| algebra.mentions(margin, &[*round]));
        let mut lasting: Vec<Fact> = margins.into_iter().map(Fact::above).collect();
        Fact::keep_essential(algebra, &mut lasting, &entry);
        let margins: Vec<_> = lasting.iter().map(|it| it.condition.value().clone()).collect();
        // A power gets to any bound in as many rounds as that has bits.
        let is_steep = |algebra: &Algebra, id| {
            matches!(&*algebra.get(id), Atom::Operator(Binary::Power, _, exponent)
                if algebra.mentions(exponent, &[*round]))
        };
        if margins.iter().any(|margin| algebra.has_atom(margin, &is_steep)) {
            return Err(Blocked(guarded));
        }
        let mut atoms = guards.iter().flat_map(|guard| guard.condition.value().atoms());
        let is_smooth = atoms.all(|id| id == *round || !algebra.atom_mentions(id, &[*round]));
        Ok(Stretch { recurrence, forms, lead, entry, margins, is_smooth })
    }

    /// For each margin, its gap and pace if it is linear.
    pub fn closings(&self, algebra: &Algebra) -> Vec<Option<Closing>> {
        let round = self.recurrence.round;
        let closing = |margin: &Polynomial| {
            let mut groups = margin.grouped(&|id| algebra.atom_mentions(id, &[round]));
            let gap = groups.remove(&[][..]).unwrap_or_else(Polynomial::zero);
            let pace = -&groups.remove(&[round][..])?;
            groups.is_empty().then_some(Closing { gap, pace })
        };
        self.margins.iter().map(closing).collect()
    }

    /// Whether it is evidently over within so many rounds.
    pub fn is_within(&self, algebra: &mut Algebra, unknowns: &Unknowns, rounds: usize) -> bool {
        let late = Polynomial::constant(rounds);
        self.margins.iter().any(|margin| {
            let margin = algebra.substitute(margin, &[(unknowns.round, &late)]);
            let mut highest = vec![margin.clone()];
            if let [only] = algebra.symbols(&[&margin])[..]
                && unknowns.start.contains(&only)
                && algebra.is_natural(&Polynomial::atom(only))
            {
                let mut bounder = Bounder { algebra, round: only, provisos: Vec::new() };
                let bounds = bounder.of(&margin);
                let is_sure = bounder.provisos.iter().all(|it| algebra.is_natural(&(it - 1)));
                highest.extend(bounds.filter(|_| is_sure).map(|it| it.high));
            }
            highest.iter().any(|it| Fact::above(&-it + 1).follows(algebra, &self.entry, &[]))
        })
    }

    pub fn phase(&self, algebra: &mut Algebra, unknowns: &Unknowns) -> Result<Phase, Blocked> {
        let (round, length) = (unknowns.round, Polynomial::atom(unknowns.length));
        let has_lead = Condition::Above(&length - self.lead);
        let formula = match &self.closings(algebra)[..] {
            [Some(Closing { gap, pace })] if pace.is(1) => Some(gap + self.lead),
            _ => None,
        };
        let at_length = |form: &Option<Polynomial>| {
            let last = algebra.substitute(form.as_ref()?, &[(round, &length)]);
            let last = algebra.assume(&last, &has_lead, true);
            let direct =
                formula.iter().map(|it| algebra.substitute(&last, &[(unknowns.length, it)]));
            direct.chain([last.clone()]).min_by_key(Polynomial::weight)
        };
        let forms = self.forms.iter().map(at_length).collect();
        let duration = Duration { ends: Polynomial::one(), rounds: length.clone() };
        let leap = Leap::of(algebra, &Recurrence { duration, ..self.recurrence.clone() }, forms);
        let leap = leap.ok_or_else(|| {
            Blocked((0..self.forms.len()).filter(|&it| self.forms[it].is_none()).collect())
        })?;

        // A phase without end is left to the loop as written, which a limit on steps can stop.
        let mut bounder = Bounder { algebra, round, provisos: Vec::new() };
        let fall =
            (self.margins.iter()).fold(Polynomial::zero(), |fall, it| &fall - &bounder.trend(it));
        let mut entry = [&self.entry[..], &[Fact::above(fall)]].concat();
        Fact::keep_essential(algebra, &mut entry, &[]);
        let entry = Fact::all(algebra, &entry, leap.precondition().clone());
        let least = self.least(algebra);
        // A search tries rounds that the loop never gets to, and those might overflow.
        let entry =
            if least.is_none() && algebra.is_for_words { Polynomial::zero() } else { entry };
        let length = least.unwrap_or_else(|| {
            let beyond = &length - (self.lead + 1);
            let margins = self.margins.iter().map(|it| Fact::above(it.clone()));
            let facts: Vec<_> =
                margins.map(|it| it.substituted(algebra, &[(round, &beyond)])).collect();
            Length::Search(Fact::all(algebra, &facts, Polynomial::one()))
        });
        Ok(Phase { entry, lead: self.lead, length, leap })
    }

    fn least(&self, algebra: &Algebra) -> Option<Length> {
        let mut closings: Vec<Closing> =
            self.closings(algebra).into_iter().collect::<Option<_>>()?;
        let only = (closings.len() == 1).then_some(0);
        let first = only.or_else(|| closings.iter().position(|it| it.closes(algebra)))?;
        closings.swap(0, first);
        Some(Length::Least(closings))
    }
}

impl Closing {
    pub fn closes(&self, algebra: &Algebra) -> bool {
        algebra.is_natural(&(&self.pace - 1))
    }
}

impl Unknowns {
    /// The positions of the variables that the facts are about.
    pub fn read_by(&self, algebra: &Algebra, facts: &[Fact]) -> Vec<usize> {
        self.positions(algebra, &Vec::from_iter(facts.iter().map(|it| it.condition.value())))
    }

    pub fn positions(&self, algebra: &Algebra, values: &[&Polynomial]) -> Vec<usize> {
        algebra.symbols(values).iter().filter_map(|it| self.state.binary_search(it).ok()).collect()
    }
}

fn recurrence(algebra: &mut Algebra, unknowns: &Unknowns, case: &Case) -> Recurrence {
    let mut next = case.moves(algebra, &unknowns.state);
    for (&variable, next) in unknowns.state.iter().zip(&mut next) {
        // Forgetting and adding are the same over all the integers, so they need no cut-off.
        // Not so inside a choice: its gain would be a choice too, and those count as natural.
        let gain = &*next - &Polynomial::atom(variable);
        if algebra.mentions(next, &[variable]) && algebra.mentions(&gain, &[variable]) {
            *next = algebra.total(next);
        }
    }
    Recurrence {
        state: unknowns.state.clone(),
        round: unknowns.round,
        initial: unknowns.start.iter().copied().map(Polynomial::atom).collect(),
        next,
        duration: Duration { ends: Polynomial::one(), rounds: Polynomial::atom(unknowns.round) },
    }
}

/// Whether the guard has a condition inside that is about nothing but the number of the round.
fn asks_for_round(algebra: &mut Algebra, guard: &Fact, round: AtomId) -> bool {
    let mut conditions = Vec::new();
    algebra.list_conditions(guard.condition.value(), true, &mut conditions);
    conditions.iter().any(|it| it.value().atoms().all(|id| id == round))
}

/// What must stay above 0 for a guard that is true in round 0 to stay so.
fn margins_of(bounder: &mut Bounder<'_>, guard: &Fact) -> Option<Vec<Polynomial>> {
    if let Some(margin) = guard.margin() {
        return Some(vec![bounder.of(&margin)?.low]);
    }
    let value = guard.condition.value().primitive();
    let first = bounder.algebra.substitute(&value, &[(bounder.round, &Polynomial::zero())]);
    let change = bounder.of(&(&value - &first))?;
    Some(vec![&change.low + 1, &-&change.high + 1])
}
