//! Writes the code that leaps over phases.

use super::super::atoms::Algebra;
use super::super::polynomial::{AtomId, Polynomial};
use super::super::write::Writer;
use super::stretch::{Closing, Length, Phase, Unknowns};
use crate::arithmetic::Binary;
use crate::flat::{Block, Expression, Operation, Statement};
use crate::names::{Name, Names};
use crate::optimise::walk::{fresh_copies, giving, variables};

/// A block in which the unknowns stand for `state`.
pub fn from_state(
    algebra: &mut Algebra,
    names: &mut Names,
    unknowns: &[AtomId],
    state: &[Name],
    write: impl FnOnce(&mut Writer<'_>) -> Option<Vec<Expression>>,
) -> Option<Block> {
    let mut writer = Writer::new(algebra, names);
    unknowns.iter().zip(variables(state)).for_each(|(&unknown, it)| writer.bind(unknown, it));
    writer.block(write).filter(|_| !algebra.is_exhausted())
}

impl Phase {
    /// The state after the phase, or the same state if the phase does not begin there.
    pub fn write(
        &self,
        writer: &mut Writer<'_>,
        unknowns: &Unknowns,
        state: &[Name],
        targets: &[Name],
    ) -> Option<Vec<Expression>> {
        let condition = writer.truth(&self.entry)?;
        let then = writer.block(|writer| {
            let length = match &self.length {
                Length::Least(closings) => least(writer, closings, self.lead)?,
                Length::Search(lasts) => search(writer, unknowns, lasts, self.lead)?,
            };
            let length = writer.named("rounds", length);
            writer.bind(unknowns.length, length.clone());
            let Some(least) = self.leap.least_rounds() else { return self.leap.write(writer) };
            let is_long = Expression::binary(Binary::Greater, length, Expression::number(least));
            let (then, targets) =
                (writer.block(|it| self.leap.write(it))?, fresh_copies(writer.names, state));
            Some(or_unchanged(writer, is_long, then, state, &targets))
        })?;
        Some(or_unchanged(writer, condition, then, state, targets))
    }
}

fn or_unchanged(
    writer: &mut Writer<'_>,
    condition: Expression,
    then: Block,
    state: &[Name],
    targets: &[Name],
) -> Vec<Expression> {
    let operation = Operation::If { condition, then, otherwise: giving(variables(state)) };
    writer.statements.push(Statement { targets: targets.to_vec(), operation });
    variables(targets)
}

fn least(writer: &mut Writer<'_>, closings: &[Closing], lead: i8) -> Option<Expression> {
    let mut least: Option<Expression> = None;
    for closing @ Closing { gap, pace } in closings {
        let rounds = &writer.algebra.binary(Binary::Divide, &(gap - 1), pace) + 1;
        let rounds = writer.value(&rounds)?;
        least = Some(match least {
            None => rounds,
            Some(earlier) if closing.closes(writer.algebra) => {
                writer.binary(Binary::Minimum, earlier, rounds)
            }
            Some(earlier) => {
                let earlier = writer.named("rounds", earlier);
                let lesser = writer.binary(Binary::Minimum, earlier.clone(), rounds);
                let choice = Expression::select(writer.value(pace)?, lesser, earlier);
                writer.named("rounds", choice)
            }
        });
    }
    Some(writer.binary(Binary::Add, least?, Expression::number(lead)))
}

/// The stride doubles until it goes too far and then halves, so a short phase is found quickly and
/// no trial is more than three times too long.
fn search(
    writer: &mut Writer<'_>,
    unknowns: &Unknowns,
    lasts: &Polynomial,
    lead: i8,
) -> Option<Expression> {
    let state = vec![writer.fresh("rounds"), writer.fresh("stride")];
    let [rounds, stride] = [0, 1].map(|it| Expression::Variable(state[it]));
    let scaled = |operator| Expression::binary(operator, stride.clone(), Expression::number(2));
    let body = writer.block(|writer| {
        let trial = Expression::binary(Binary::Add, rounds.clone(), stride.clone());
        let trial = writer.named("trial", trial);
        writer.bind(unknowns.length, trial.clone());
        let operation = Operation::If {
            condition: writer.truth(lasts)?,
            then: giving(vec![trial, scaled(Binary::Multiply)]),
            otherwise: giving(vec![rounds.clone(), scaled(Binary::Divide)]),
        };
        let targets = fresh_copies(writer.names, &state);
        writer.statements.push(Statement { targets: targets.clone(), operation });
        Some(variables(&targets))
    })?;
    let test = giving(vec![Expression::binary(Binary::Greater, stride, Expression::number(0))]);
    let initial = vec![Expression::number(lead + 1), Expression::number(1)];
    let targets = fresh_copies(writer.names, &state);
    let found = Expression::Variable(targets[0]);
    let operation = Operation::While { state, initial, test, body };
    writer.statements.push(Statement { targets, operation });
    Some(found)
}
