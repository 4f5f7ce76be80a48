//! Closed forms for one variable whose next value depends only on itself and on the round.

use super::atoms::{Algebra, Atom, Condition};
use super::build::Branches;
use super::countdown::Countdown;
use super::linear::Line;
use super::polynomial::{AtomId, Polynomial};
use crate::arithmetic::{Binary, Domain};

const MAX_CASES_DEEP: usize = 3;

pub struct Scalar<'a> {
    pub algebra: &'a mut Algebra,
    pub variable: AtomId,
    /// In a next value, the rounds before this one. In a closed form, all the rounds run.
    pub round: AtomId,
    pub initial: &'a Polynomial,
}

pub struct Solution {
    pub value: Polynomial,
    pub tally: Option<Tally>,
}

/// What a counter has done.
pub struct Tally {
    pub countdown: Countdown,
    /// In how many rounds its condition went on.
    pub moves: Polynomial,
    /// If it starts again: a value that is above 0 once it has, and the moves since it last did.
    pub restart: Option<[Polynomial; 2]>,
}

impl Scalar<'_> {
    pub fn solve(&mut self, next: &Polynomial) -> Option<Solution> {
        self.solve_within(next, MAX_CASES_DEEP)
    }

    fn solve_within(&mut self, next: &Polynomial, cases: usize) -> Option<Solution> {
        let line = self.algebra.line(next, self.variable);
        let value = match &line {
            Some(Line { slope, offset }) if slope.is(0) => Some(self.last_round(offset)),
            Some(Line { slope, offset }) if slope.is(1) => {
                self.algebra.sum(offset, self.round).map(|sum| self.initial + &sum)
            }
            _ => (self.by_cases(next, cases))
                .or_else(|| self.geometric(line.as_ref()?))
                .or_else(|| self.flag(next))
                .or_else(|| self.cut_off(next))
                .or_else(|| self.modular(next)),
        };
        value.map(|value| Solution { value, tally: None }).or_else(|| self.counter(next))
    }

    fn rounds(&self) -> Polynomial {
        Polynomial::atom(self.round)
    }

    fn is_invariant(&self, value: &Polynomial) -> bool {
        !self.algebra.mentions(value, &[self.variable, self.round])
    }

    fn after_any_rounds(&mut self, value: &Polynomial) -> Polynomial {
        self.algebra.when_above(&self.rounds(), value, self.initial)
    }

    /// `x := e`, where `e` does not read `x`.
    fn last_round(&mut self, next: &Polynomial) -> Polynomial {
        let last = self.algebra.substitute(next, &[(self.round, &(&self.rounds() - 1))]);
        self.after_any_rounds(&last)
    }

    /// A condition that is the same in every round chooses between two loops.
    fn by_cases(&mut self, next: &Polynomial, cases: usize) -> Option<Polynomial> {
        let (changing, cases) = ([self.variable, self.round], cases.checked_sub(1)?);
        let condition =
            self.algebra.find_condition(next, self.variable, &|algebra, condition| {
                !algebra.mentions(condition.value(), &changing)
            })?;
        let mut case = |holds| {
            let next = self.algebra.assume(next, &condition, holds);
            Some(self.solve_within(&next, cases)?.value)
        };
        let (then, otherwise) = (case(true)?, case(false)?);
        Some(self.algebra.choose(condition, &then, &otherwise, Branches::Refined))
    }

    /// `x := a · x + b`. Each round's change is `a` times the one before.
    fn geometric(&mut self, Line { slope, offset }: &Line) -> Option<Polynomial> {
        (self.is_invariant(slope) && self.is_invariant(offset)).then_some(())?;
        let (rounds, excess) = (self.rounds(), slope - 1);
        let algebra = &mut *self.algebra;
        let power = algebra.binary(Binary::Power, slope, &rounds);
        if offset.is_zero() {
            return Some(algebra.multiply(self.initial, &power));
        }
        let quotient = algebra.binary(Binary::Divide, &(&power - 1), &excess);
        let series = match algebra.domain {
            Domain::Signed => algebra.when(&excess, &quotient, &rounds),
            Domain::Natural => {
                let once = algebra.test(Condition::Above(rounds.clone()), true);
                let small = algebra.when(slope, &rounds, &once);
                algebra.when_above(&excess, &quotient, &small)
            }
        };
        let first_change = algebra.advance(offset, &excess, self.initial);
        Some(algebra.advance(self.initial, &first_change, &series))
    }

    /// `if c then x := e`, where only `c` depends on the round.
    fn flag(&mut self, next: &Polynomial) -> Option<Polynomial> {
        let Atom::Select(condition, then, otherwise) = &*self.algebra.as_atom(next)? else {
            return None;
        };
        let is_set_if_true = otherwise.as_atom() == Some(self.variable);
        let (set, kept) = if is_set_if_true { (then, otherwise) } else { (otherwise, then) };
        let applies = kept.as_atom() == Some(self.variable)
            && self.is_invariant(set)
            && !self.algebra.mentions(condition.value(), &[self.variable]);
        let is_set = applies.then(|| self.algebra.test(condition.clone(), is_set_if_true))?;
        let times = self.algebra.sum(&is_set, self.round)?;
        Some(self.algebra.when_above(&times, set, self.initial))
    }

    /// `x := max(x + step, floor)`, which is what any run of additions and cut-offs comes to.
    fn cut_off(&mut self, next: &Polynomial) -> Option<Polynomial> {
        let (step, Some(floor)) = self.step_and_floor(next)? else { return None };
        let rounds = self.rounds();
        let is_plain = floor.is_zero() && self.algebra.domain == Domain::Natural;
        if is_plain && !self.is_invariant(&step) && self.algebra.is_natural(&-&step) {
            let taken = self.algebra.sum(&-&step, self.round)?;
            return Some(self.algebra.positive(&(self.initial - &taken)));
        }
        (self.is_invariant(&step) && self.is_invariant(&floor)).then_some(())?;
        let unhindered = self.algebra.advance(self.initial, &rounds, &step);
        if is_plain {
            return Some(self.algebra.positive(&unhindered));
        }
        let rise = self.algebra.positive(&step);
        let from_floor = self.algebra.advance(&floor, &(&rounds - 1), &rise);
        let value = self.algebra.maximum(&unhindered, &from_floor);
        Some(self.after_any_rounds(&value))
    }

    fn step_and_floor(&mut self, value: &Polynomial) -> Option<(Polynomial, Option<Polynomial>)> {
        let (own, rest) = value.partition(|atoms, _| {
            atoms.iter().any(|&id| self.algebra.atom_mentions(id, &[self.variable]))
        });
        match &*self.algebra.as_atom(&own)? {
            Atom::Unknown(_) => Some((rest, None)),
            Atom::Positive(inner) => {
                let (step, floor) = self.step_and_floor(inner)?;
                let floor = floor.map_or_else(Polynomial::zero, |it| self.algebra.positive(&it));
                Some((&step + &rest, Some(&floor + &rest)))
            }
            _ => None,
        }
    }

    /// `x := (x + e) % m`
    fn modular(&mut self, next: &Polynomial) -> Option<Polynomial> {
        let [dividend, modulus] = self.algebra.as_remainder(next)?;
        let unreduced = self.algebra.unreduced(&dividend, &modulus, &[self.variable, self.round]);
        let Line { slope, offset } = self.algebra.line(&unreduced, self.variable)?;
        let stays_natural = match self.algebra.domain {
            Domain::Natural => unreduced == dividend || self.algebra.is_natural(&offset),
            Domain::Signed => {
                let own = Polynomial::atom(self.variable);
                [self.initial, &(&dividend - &own), &offset]
                    .iter()
                    .all(|it| self.algebra.is_natural(it))
            }
        };
        (slope.is(1) && self.is_invariant(&modulus) && stays_natural).then_some(())?;
        let total = self.initial + &self.algebra.sum(&offset, self.round)?;
        let value = self.algebra.binary(Binary::Remainder, &total, &modulus);
        Some(self.after_any_rounds(&value))
    }

    /// A variable that moves by a fixed step until a condition on it fails, and then either stays
    /// or starts again from a fixed value. This is how a program divides by counting.
    fn counter(&mut self, next: &Polynomial) -> Option<Solution> {
        let (condition, [then, otherwise]) = &self.as_choice(next)?;
        let own = Polynomial::atom(self.variable);
        // A branch that is taken only at 0 adds to the variable whatever it sets it to.
        let from_zero = (*condition == Condition::Above(own.clone())
            && self.algebra.domain == Domain::Natural
            && self.is_invariant(otherwise))
        .then(|| otherwise + &own);
        let readings =
            [(true, then, otherwise), (false, from_zero.as_ref().unwrap_or(otherwise), then)];
        readings.into_iter().find_map(|(holds, moved, stopped)| {
            self.counter_with(Countdown::new(condition, holds)?, &(moved - &own), stopped)
        })
    }

    /// A strict program chooses by multiplying with a flag: `r − m · [r ≥ m]`.
    fn as_choice(&mut self, next: &Polynomial) -> Option<(Condition, [Polynomial; 2])> {
        let variable = self.variable;
        if let Some(Atom::Select(condition, then, otherwise)) =
            self.algebra.as_atom(next).as_deref()
        {
            return Some((condition.clone(), [then.clone(), otherwise.clone()]));
        }
        let condition = self.algebra.find_condition(next, variable, &|algebra, condition| {
            condition
                .value()
                .atoms()
                .all(|id| id == variable || !algebra.atom_mentions(id, &[variable]))
        })?;
        // The first pass settles the flag, and the second a cut-off around it.
        let cases = [true, false].map(|holds| {
            let settled = self.algebra.assume(next, &condition, holds);
            self.algebra.assume(&settled, &condition, holds)
        });
        Some((condition, cases))
    }

    fn counter_with(
        &mut self,
        countdown: Countdown,
        step: &Polynomial,
        stopped: &Polynomial,
    ) -> Option<Solution> {
        let gap = self.algebra.line(&countdown.gap, self.variable)?;
        let stays = stopped.as_atom() == Some(self.variable);
        let is_regular = [step, &gap.slope, &gap.offset].iter().all(|it| self.is_invariant(it))
            && (stays || self.is_invariant(stopped))
            && ![step, stopped].iter().any(|it| self.algebra.has_power(it));
        (is_regular && !step.is_zero()).then_some(())?;
        let rounds = self.rounds();
        let algebra = &mut *self.algebra;
        let pace = -&algebra.multiply(&gap.slope, step);
        let mut moves_from = |start: &Polynomial| {
            let first = algebra.advance(&gap.offset, &gap.slope, start);
            let duration = countdown.duration(algebra, &first, &pace)?;
            // For ever is as good as for all the rounds there are.
            Some(algebra.when(&duration.ends, &duration.rounds, &rounds))
        };
        let first_run = moves_from(self.initial)?;
        if stays {
            let moves = algebra.minimum(&rounds, &first_run);
            let value = algebra.advance(self.initial, &moves, step);
            return Some(Solution {
                value,
                tally: Some(Tally { countdown, moves, restart: None }),
            });
        }
        let period = &moves_from(stopped)? + 1;
        let beyond = &rounds - &first_run;
        let phase = algebra.binary(Binary::Remainder, &(&beyond - 1), &period);
        let restarts = &algebra.binary(Binary::Divide, &(&beyond - 1), &period) + 1;
        let early = algebra.advance(self.initial, &rounds, step);
        let late = algebra.advance(stopped, &phase, step);
        let moves = &rounds - &algebra.when_above(&beyond, &restarts, &Polynomial::zero());
        let value = algebra.when_above(&beyond, &late, &early);
        Some(Solution {
            value,
            tally: Some(Tally { countdown, moves, restart: Some([beyond, phase]) }),
        })
    }
}
