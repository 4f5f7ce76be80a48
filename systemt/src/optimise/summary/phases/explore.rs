//! Splits a round into cases, condition by condition, until each has a phase or clearly has none.

use std::collections::VecDeque;

use super::super::atoms::{Algebra, Atom, Condition};
use super::super::polynomial::{AtomId, Polynomial};
use super::super::round::Round;
use super::ROUNDS_BETWEEN_LEAPS;
use super::case::{Case, Fact};
use super::cycle::cycles;
use super::exit::Exit;
use super::stretch::{Blocked, Phase, Stretch, Unknowns};
use crate::arithmetic::{Binary, Domain};

const MAX_CASES: usize = 120;
const MAX_SHORTCUTS: usize = 12;
/// The work that one case may take, without its parts.
const ALLOWANCE: usize = 25_000;

pub struct Context<'a> {
    /// For each variable, whether anything reads its last value.
    pub is_needed: &'a [bool],
    /// Whether the loop could end at the first round that changes nothing.
    pub can_watch: bool,
}

pub struct Findings {
    pub unknowns: Unknowns,
    pub exits: Vec<Exit>,
    pub phases: Vec<Phase>,
    /// Whether a round that none of those covers could leave the state as it is.
    pub may_idle: bool,
}

/// What counts as one round.
#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Round,
    /// A whole phase and the round after it, which may lead back into that phase.
    Cycle,
}

enum Outcome {
    Exit(Exit),
    Phase(Phase, Vec<Case>),
    /// There is nothing to gain.
    Brief,
    Split(Vec<Case>),
    Counted,
}

pub fn explore(algebra: &mut Algebra, round: &Round, context: &Context<'_>) -> Findings {
    let fresh =
        |&variable: &AtomId| algebra.unknown(algebra.is_natural(&Polynomial::atom(variable)));
    let start = round.state.iter().map(fresh).collect();
    let (state, length) = (round.state.clone(), algebra.unknown(true));
    let unknowns = Unknowns { state, start, round: algebra.unknown(true), length };
    let facts = round.left.iter().cloned().map(Fact::above).collect();
    let whole = Case { facts, is_plain: round.is_plain.clone(), next: round.next.clone() };

    let (mut exits, mut phases, mut may_idle) = (Vec::new(), Vec::new(), false);
    let mut pending = VecDeque::from([(whole, Scale::Round, false)]);
    let mut cases = 0;
    while let Some((case, scale, was_busy)) = pending.pop_front() {
        cases += 1;
        let is_busy = was_busy || is_busy(algebra, round, &case);
        let has_room = cases <= MAX_CASES && exits.len() + phases.len() < MAX_SHORTCUTS;
        let outcome = algebra.within(ALLOWANCE, |algebra| {
            has_room.then(|| {
                Explorer { algebra, round, unknowns: &unknowns, context, scale }.case(&case)
            })
        });
        match outcome.flatten().unwrap_or(Outcome::Counted) {
            Outcome::Exit(exit) => exits.push(exit),
            Outcome::Phase(phase, cycles) => {
                // Cycles go first, and leave the rounds that are over to the phases.
                phases.insert(if scale == Scale::Cycle { 0 } else { phases.len() }, phase);
                pending.extend(cycles.into_iter().map(|cycle| (cycle, Scale::Cycle, true)));
            }
            Outcome::Brief => {}
            Outcome::Split(parts) => {
                pending.extend(parts.into_iter().map(|it| (it, scale, is_busy)))
            }
            Outcome::Counted => may_idle |= !is_busy,
        }
    }
    Findings { unknowns, exits, phases, may_idle }
}

/// Whether some variable evidently changes.
fn is_busy(algebra: &Algebra, round: &Round, case: &Case) -> bool {
    round.variables_and_counter().0.iter().zip(&case.next).any(|(&variable, next)| {
        let change = next - &Polynomial::atom(variable);
        algebra.is_natural(&(&change - 1)) || algebra.is_natural(&(&-&change - 1))
    })
}

struct Explorer<'a> {
    algebra: &'a mut Algebra,
    round: &'a Round,
    unknowns: &'a Unknowns,
    context: &'a Context<'a>,
    scale: Scale,
}

impl Explorer<'_> {
    fn case(&mut self, case: &Case) -> Outcome {
        match case.is_plain.as_constant() {
            Some(known) if known.is_zero() => return Outcome::Counted,
            Some(_) => {}
            None => return self.split(case, &[&case.is_plain]).unwrap_or(Outcome::Counted),
        }
        let left = self.round.left.as_ref();
        let is_needed = if left.is_some() { self.context.is_needed } else { &[] };
        if self.scale == Scale::Round
            && let Some(exit) = Exit::of(self.algebra, self.unknowns, left, is_needed, case)
        {
            // A `while` that is here never ends, and may take its time.
            return if left.is_some() { Outcome::Exit(exit) } else { Outcome::Brief };
        }
        let unread = case.next.iter().filter(|it| self.algebra.mentions(it, &self.round.unread));
        let unread: Vec<&Polynomial> = unread.collect();
        if !unread.is_empty() {
            return self.split(case, &unread).unwrap_or(Outcome::Counted);
        }
        if let Some(settled) = self.settled(case) {
            return Outcome::Split(Vec::from_iter(case.given(
                self.algebra,
                &self.round.state,
                settled,
            )));
        }
        self.stretch(case).unwrap_or_else(|Blocked(positions)| {
            self.unblock(case, positions).unwrap_or(Outcome::Counted)
        })
    }

    fn stretch(&mut self, case: &Case) -> Result<Outcome, Blocked> {
        let stretch = Stretch::of(self.algebra, self.unknowns, case)?;
        if stretch.is_within(self.algebra, self.unknowns, ROUNDS_BETWEEN_LEAPS) {
            return Ok(Outcome::Brief);
        }
        if !stretch.is_smooth
            && let Some(split) =
                self.unblock(case, self.unknowns.read_by(self.algebra, &case.facts))
        {
            return Ok(split);
        }
        if self.context.can_watch && self.scale == Scale::Round && self.comes_to_rest(case) {
            return Ok(Outcome::Counted);
        }
        let phase = stretch.phase(self.algebra, self.unknowns)?;
        let is_short = |least| stretch.is_within(self.algebra, self.unknowns, least);
        if phase.entry.is_zero() || phase.leap.least_rounds().is_some_and(is_short) {
            return Ok(Outcome::Brief);
        }
        let cycles = self.algebra.within(ALLOWANCE / 4, |algebra| match self.scale {
            Scale::Round => cycles(algebra, self.round, self.unknowns, &stretch),
            Scale::Cycle => Vec::new(),
        });
        Ok(Outcome::Phase(phase, cycles.unwrap_or_default()))
    }

    /// Whether a second round changes nothing. Watching for that takes less code than a leap.
    fn comes_to_rest(&self, case: &Case) -> bool {
        let (state, counter) = self.round.variables_and_counter();
        let moves = case.moves(self.algebra, &self.round.state);
        let pairs = || state.iter().zip(&moves).filter(|(own, next)| next.as_atom() != Some(**own));
        let changing: Vec<AtomId> =
            pairs().map(|(&own, _)| own).chain(counter.iter().copied()).collect();
        pairs().all(|(_, next)| !self.algebra.mentions(next, &changing))
    }

    /// A variable that is read, and is set to a number, has that value after the first round. The
    /// phase can wait for that.
    fn settled(&mut self, case: &Case) -> Option<Fact> {
        (self.scale == Scale::Round).then_some(())?;
        let moves = case.moves(self.algebra, &self.round.state);
        let values = moves.iter().chain(case.facts.iter().map(|it| it.condition.value()));
        let read = self.unknowns.positions(self.algebra, &Vec::from_iter(values));
        let position = read.into_iter().find(|&it| moves[it].as_constant().is_some())?;
        let difference = &Polynomial::atom(self.round.state[position]) - &moves[position];
        Some(Fact { condition: Condition::Zero(difference), holds: true })
    }

    /// Splits on something that these variables depend on.
    fn unblock(&mut self, case: &Case, mut positions: Vec<usize>) -> Option<Outcome> {
        let mut place = 0;
        while let Some(&position) = positions.get(place) {
            let inputs = self.unknowns.positions(self.algebra, &[&case.next[position]]);
            positions
                .extend(Vec::from_iter(inputs.into_iter().filter(|it| !positions.contains(it))));
            place += 1;
        }
        let values: Vec<&Polynomial> = positions.iter().map(|&it| &case.next[it]).collect();
        self.split(case, &values).or_else(|| {
            let ends = positions.iter().filter_map(|&it| self.dying_out(case, it)).collect();
            self.split_on(case, ends)
        })
    }

    /// A variable that is divided again and again, or a flag that is set at odd times, has no closed
    /// form until it has the value that it keeps.
    fn dying_out(&mut self, case: &Case, position: usize) -> Option<Condition> {
        let (variable, next) = (self.round.state[position], &case.next[position]);
        let jumps = |algebra: &Algebra, id| {
            matches!(*algebra.get(id), Atom::Operator(Binary::Divide, ..) | Atom::Select(..))
        };
        (self.algebra.mentions(next, &[variable]) && self.algebra.has_atom(next, &jumps))
            .then_some(())?;
        let mut values = [Polynomial::zero(), Polynomial::one()].into_iter();
        let kept = values.find(|it| self.algebra.substitute(next, &[(variable, it)]) == *it)?;
        Some(match self.algebra.domain {
            Domain::Natural if kept.is_zero() => Condition::Above(Polynomial::atom(variable)),
            _ => Condition::Zero(&Polynomial::atom(variable) - &kept),
        })
    }

    fn split(&mut self, case: &Case, values: &[&Polynomial]) -> Option<Outcome> {
        let mut conditions = Vec::new();
        values.iter().for_each(|value| self.algebra.list_conditions(value, true, &mut conditions));
        self.split_on(case, conditions)
    }

    /// Takes the first condition that could last. One with a remainder lasts only if its
    /// variables stand still, so it comes after the others.
    fn split_on(&mut self, case: &Case, mut conditions: Vec<Condition>) -> Option<Outcome> {
        let Round { state, unread, .. } = self.round;
        let (_, counter) = self.round.variables_and_counter();
        let is_erratic = |algebra: &mut Algebra, condition: &Condition, symbols: &[AtomId]| {
            algebra.has_atom(condition.value(), &|algebra, id| {
                matches!(*algebra.get(id), Atom::Operator(Binary::Remainder, ..))
                    && algebra.atom_mentions(id, symbols)
            })
        };
        conditions.retain(|condition| {
            let is_known = |fact: &Fact| {
                let known = fact.condition.value();
                known == condition.value()
                    || matches!(condition, Condition::Zero(it) if *known == -it)
            };
            !case.facts.iter().any(is_known)
                && !self.algebra.mentions(condition.value(), unread)
                && !is_erratic(self.algebra, condition, counter)
        });
        let steady = conditions.iter().find(|it| !is_erratic(self.algebra, it, state));
        let facts = Fact::alternatives(steady.or(conditions.first())?.clone()).into_iter();
        Some(Outcome::Split(facts.filter_map(|it| case.given(self.algebra, state, it)).collect()))
    }
}
