//! The last few rounds of a loop, run one by one. They turn residues back into values, and give
//! theirs to the variables that only copy or read others.

use super::atoms::Atom;
use super::group::{Group, System};
use super::polynomial::{AtomId, Polynomial};
use super::write::Writer;
use crate::flat::{Expression, Operation, Statement};
use crate::optimise::walk::{fresh_copies, variables};

const MAX_ROUNDS: usize = 8;

pub struct Tail {
    pub positions: Vec<usize>,
    /// Those of the variables, and then that of the round.
    unknowns: Vec<AtomId>,
    pub initial: Vec<Polynomial>,
    next: Vec<Polynomial>,
    pub rounds: usize,
}

impl Tail {
    /// The shortest that makes the `wanted` variables exact, after the groups have run.
    pub fn of(system: &mut System<'_>, groups: &[Group], wanted: &[usize]) -> Option<Tail> {
        let recurrence = system.recurrence;
        let residues =
            groups.iter().filter(|it| it.modulus().is_some()).flat_map(|it| &it.positions);
        let is_needed = |position: &usize| {
            wanted.contains(position) || residues.clone().any(|it| it == position)
        };
        let positions: Vec<usize> = (0..recurrence.state.len()).filter(is_needed).collect();
        let next = system.next_of(&positions);
        let System { algebra, facts, .. } = system;
        // It may run on values that are not yet right, whose powers could pass the size limit.
        (!next.iter().any(|it| algebra.has_power(it) && algebra.mentions(it, &recurrence.state)))
            .then_some(())?;
        let mut unknowns: Vec<AtomId> = positions.iter().map(|&it| recurrence.state[it]).collect();
        let group_of = |unknown: &AtomId| {
            groups
                .iter()
                .find(|group| group.positions.iter().any(|&it| recurrence.state[it] == *unknown))
        };
        let mut inexact: Vec<AtomId> = unknowns
            .iter()
            .copied()
            .filter(|it| group_of(it).is_none_or(|group| group.modulus().is_some()))
            .collect();
        for rounds in 1..=MAX_ROUNDS {
            let mut is_exact = |next: &Polynomial| {
                algebra.reads_through_remainders(
                    next,
                    &inexact,
                    &mut |algebra, dividend, divisor| {
                        let mut read =
                            inexact.iter().filter(|&&it| algebra.mentions(dividend, &[it]));
                        read.all(|it| group_of(it).and_then(Group::modulus) == Some(divisor))
                            && algebra.keeps_congruence(dividend, divisor, &inexact)
                            && facts.secures(algebra, dividend)
                    },
                )
            };
            inexact = positions
                .iter()
                .filter(|&&it| !is_exact(&recurrence.next[it]))
                .map(|&it| recurrence.state[it])
                .collect();
            if !wanted.iter().any(|&it| inexact.contains(&recurrence.state[it])) {
                unknowns.push(recurrence.round);
                let initial = positions.iter().map(|&it| recurrence.initial[it].clone()).collect();
                return Some(Tail { positions, unknowns, initial, next, rounds });
            }
        }
        None
    }

    /// Goes on from the `initial` values, which `done` rounds have left, up to `all` rounds.
    pub fn write(
        &self,
        writer: &mut Writer<'_>,
        initial: Vec<Expression>,
        done: &Polynomial,
        all: &Polynomial,
    ) -> Option<Vec<Expression>> {
        let count = writer.value(&(all - done))?;
        let index = writer.fresh("i");
        let state: Vec<_> = self.positions.iter().map(|_| writer.fresh("last")).collect();
        let body = writer.block(|writer| {
            let mut values = Vec::new();
            for name in state.iter().chain([&index]) {
                values.push(writer.algebra.intern(Atom::Variable(*name)));
            }
            let before = &(done + &values.pop()?) - 1;
            let pairs: Vec<_> =
                self.unknowns.iter().copied().zip(values.iter().chain([&before])).collect();
            let value = |next| {
                let next = writer.algebra.substitute(next, &pairs);
                writer.value(&next)
            };
            self.next.iter().map(value).collect()
        })?;
        let targets = fresh_copies(writer.names, &state);
        let results = variables(&targets);
        writer.statements.push(Statement {
            targets,
            operation: Operation::For { count, index, state, initial, body },
        });
        Some(results)
    }
}
