//! Shortcuts for a loop that has no closed form as a whole.
//!
//! [`explore`] finds the paths through the body that have one while they are taken. The loop stays
//! as written, and from time to time it leaps to the end of the phase that it is in. A `for` also
//! ends once its remaining rounds would change nothing.

mod bounds;
mod case;
mod counting;
mod cycle;
mod exit;
mod explore;
mod stretch;
mod write;

use dashu_int::IBig;

use super::Functions;
use super::atoms::Algebra;
use super::read::Reader;
use super::write::Writer;
use crate::arithmetic::Binary;
use crate::flat::{Block, Expression, Operation, Statement};
use crate::names::{Name, Names};
use crate::optimise::walk::{
    as_number, block_size, fresh_copies, giving, value_statement, variables,
};
use crate::types::Type;
use counting::Counting;
use explore::{Context, Findings};

/// A leap costs as much as some rounds do, so trying one after every round would slow down a loop
/// whose phases are short. A prime seldom keeps step with a loop's own period.
const ROUNDS_BETWEEN_LEAPS: usize = 31;
/// A longer leap would bury the loop that it serves.
const MAX_LEAP_SIZE: usize = 600;
/// The work of reading the body, and that of writing one phase.
const ALLOWANCE: usize = 50_000;

/// What is added to a loop. The state of a `for` gains the number of rounds done.
pub struct Shortcuts {
    /// The state when a round has run, which is where `leaps` starts.
    after: Vec<Name>,
    leaps: Option<Block>,
    counting: Option<Counting>,
}

impl Shortcuts {
    /// `is_needed` says of each variable whether anything reads its last value.
    pub fn of(
        algebra: &mut Algebra,
        names: &mut Names,
        functions: &Functions<'_>,
        operation: &Operation,
        is_needed: &[bool],
    ) -> Option<Shortcuts> {
        let (Operation::For { state, .. } | Operation::While { state, .. }) = operation else {
            return None;
        };
        state.iter().all(|&name| *names.type_of(name) == Type::Int).then_some(())?;
        let mut state = state.clone();
        let mut counting = None;
        if let Operation::For { count, index, body, .. } = operation {
            let few = IBig::from(2 * ROUNDS_BETWEEN_LEAPS);
            as_number(count).is_none_or(|count| *count > few).then_some(())?;
            let new = Counting::new(algebra, names, functions, (count, *index, body));
            state.push(counting.insert(new).done);
        }
        let count = counting.as_ref().map(|it| &it.count);
        let round = algebra
            .within(ALLOWANCE, |it| Reader::new(it, names, functions).any_round(operation, count));
        let mut shortcuts = Shortcuts { after: fresh_copies(names, &state), leaps: None, counting };
        if let Some(round) = round.flatten() {
            let for_exploring = algebra.allowance().saturating_sub(ALLOWANCE);
            let can_watch = shortcuts.counting.as_ref().is_some_and(|it| it.watches_for_idling);
            let (context, mut findings) = (Context { is_needed, can_watch }, None);
            algebra.within(for_exploring, |it| {
                findings = Some(explore::explore(it, &round, &context))
            });
            let findings = findings?;
            shortcuts.leaps = leaps(algebra, names, &findings, &shortcuts.after);
            if let (Some(counting), Some(left)) = (&mut shortcuts.counting, &round.left) {
                counting.learn(algebra, names, &findings, left, &state);
            }
        }
        Some(shortcuts).filter(|it| it.has_leaps() || it.ends_early())
    }

    pub fn has_leaps(&self) -> bool {
        self.leaps.is_some()
    }

    pub fn ends_early(&self) -> bool {
        self.counting.as_ref().is_some_and(Counting::ends_early)
    }

    pub fn add_to(self, original: Statement, writer: &mut Writer<'_>) {
        let Statement { mut targets, operation } = original;
        let (mut state, mut initial, test, mut body) = match (operation, &self.counting) {
            (Operation::While { state, initial, test, body }, _) => (state, initial, test, body),
            (Operation::For { count, index, mut state, mut initial, mut body }, Some(counting)) => {
                let test = counting.write(writer, count, index, &state, &mut body);
                state.push(counting.done);
                initial.push(Expression::number(0));
                (state, initial, test, body)
            }
            _ => unreachable!("shortcuts are added to the loop that they were found for"),
        };
        if let Some(mut leaps) = self.leaps {
            let results = self.after.iter().zip(body.results.drain(..));
            body.statements.extend(results.map(|(&name, value)| value_statement(name, value)));
            let mut waiting = variables(&self.after);
            let period = Expression::number(ROUNDS_BETWEEN_LEAPS);
            let wait = writer.fresh("wait");
            let left = Expression::Variable(wait);
            waiting.push(Expression::binary(Binary::Subtract, left.clone(), Expression::number(1)));
            leaps.results.push(period.clone());
            state.push(wait);
            initial.push(period);
            let condition = Expression::binary(Binary::Greater, left, Expression::number(1));
            let operation = Operation::If { condition, then: giving(waiting), otherwise: leaps };
            let next = fresh_copies(writer.names, &state);
            body.results = variables(&next);
            body.statements.push(Statement { targets: next, operation });
        }
        targets.extend(fresh_copies(writer.names, &state[targets.len()..]));
        let operation = Operation::While { state, initial, test, body };
        writer.statements.push(Statement { targets, operation });
    }
}

/// One leap after another, each from where the last one ended.
fn leaps(
    algebra: &mut Algebra,
    names: &mut Names,
    Findings { unknowns, phases, .. }: &Findings,
    state: &[Name],
) -> Option<Block> {
    let (mut statements, mut state) = (Vec::new(), state.to_vec());
    for phase in phases {
        let targets = fresh_copies(names, &state);
        let leap = algebra.within(ALLOWANCE / 4, |algebra| {
            let write = |writer: &mut Writer<'_>| phase.write(writer, unknowns, &state, &targets);
            write::from_state(algebra, names, &unknowns.start, &state, write)
        });
        if let Some(leap) = leap.flatten().filter(|it| block_size(it) <= MAX_LEAP_SIZE) {
            statements.extend(leap.statements);
            state = targets;
        }
    }
    (!statements.is_empty()).then(|| Block { statements, results: variables(&state) })
}
