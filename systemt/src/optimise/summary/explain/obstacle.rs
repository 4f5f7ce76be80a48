//! Why a loop has no closed form: the step at which the planner gives up, and its statement.

use loopc_memory::FxHashSet;

use super::super::Functions;
use super::super::atoms::Algebra;
use super::super::leap::Leap;
use super::super::read::Reader;
use super::flaw::{self, Flaw};
use super::{is_loop, origin_of};
use crate::flat::{Block, Expression, Operation, Statement};
use crate::names::{Name, Names, Origin};
use crate::optimise::walk::{block_size, is_procedure, operands};

#[derive(Clone, Debug)]
pub struct Obstacle {
    /// That of the loop itself, if no statement in it is to blame.
    pub origin: Origin,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    Prints,
    UsesCell,
    Halts,
    CallsUnknown,
    Recurses,
    HandlesProcedure,
    /// It gives no formula for the outer loop to use.
    InnerLoop,
    /// Likewise, in the function that is called.
    LoopInCall,
    /// The recurrence of the variable with this spelling is not solved.
    Variable(String, Flaw),
    /// The body is solved, but not the number of rounds.
    Test,
    Endless,
    /// There is a closed form, which costs more than the known number of rounds.
    Short,
    /// A budget or a limit on size was reached.
    TooLarge,
}

pub(super) struct Search<'a> {
    pub algebra: &'a mut Algebra,
    pub names: &'a Names,
    pub functions: &'a Functions<'a>,
    pub origin: Origin,
    /// Unused names, with which the body of a `while` is read as that of a `for`.
    pub index: Name,
    pub count: Name,
}

impl<'a> Search<'a> {
    pub fn obstacle(mut self, operation: &'a Operation) -> Obstacle {
        let found = self.in_loop(operation).filter(|_| !self.algebra.is_exhausted());
        let (statement, cause) = found.unwrap_or((None, Cause::TooLarge));
        let origin = statement.and_then(|it| origin_of(self.names, it));
        Obstacle { origin: origin.unwrap_or(self.origin), cause }
    }

    fn in_loop(&mut self, operation: &'a Operation) -> Option<(Option<&'a Statement>, Cause)> {
        let (Operation::For { state, initial, body, .. }
        | Operation::While { state, initial, body, .. }) = operation
        else {
            return None;
        };
        self.algebra.spend(1).then_some(())?;
        self.algebra.spend(block_size(body)).then_some(())?;
        if let Some(position) = state.iter().position(|&it| is_procedure(self.names, it)) {
            let maker = flaw::slice(body, &[position]).pop().map(|(statement, _)| statement);
            return Some((maker, Cause::HandlesProcedure));
        }
        let mut calls = Calls::default();
        if let Some((statement, cause)) =
            operation.blocks().find_map(|it| self.effect(it, &mut calls))
        {
            return Some((Some(statement), cause));
        }

        let counted = match operation {
            Operation::For { .. } => operation,
            _ => &Operation::For {
                count: Expression::Variable(self.count),
                index: self.index,
                state: state.clone(),
                initial: initial.clone(),
                body: body.clone(),
            },
        };
        let mut reader = Reader::new(self.algebra, self.names, self.functions);
        let recurrence = reader.recurrence(counted);
        let values = reader.into_values();
        let Some(recurrence) = recurrence else {
            let statement = first_unread(body, &|name| values.contains_key(&name))?;
            let cause = if is_loop(statement) { Cause::InnerLoop } else { Cause::LoopInCall };
            return Some((Some(statement), cause));
        };
        let forms = recurrence.solve(self.algebra);
        if Leap::of(self.algebra, &recurrence, forms.clone()).is_none() {
            let (position, flaw, statement) =
                flaw::find(self.algebra, self.names, &recurrence, &forms, body, &values)?;
            let spelling = self.names.spelling(state[position]).into();
            return Some((statement, Cause::Variable(spelling, flaw)));
        }
        let whole = Reader::new(self.algebra, self.names, self.functions).recurrence(operation);
        match whole.map(|it| it.duration) {
            None => Some((None, Cause::Test)),
            Some(duration) if duration.ends.is_zero() => Some((None, Cause::Endless)),
            Some(duration) => duration.rounds.as_constant().map(|_| (None, Cause::Short)),
        }
    }

    /// The first statement that does more than compute numbers, in the functions that it calls too.
    fn effect(&mut self, block: &'a Block, calls: &mut Calls) -> Option<(&'a Statement, Cause)> {
        block.statements.iter().find_map(|statement| {
            self.algebra.spend(1).then_some(())?;
            let operation = &statement.operation;
            let has_procedure = |value: &Expression| {
                matches!(value, Expression::Variable(name) if is_procedure(self.names, *name))
            };
            let cause = match operation {
                Operation::Function(_) => return None,
                Operation::Print(_) => Cause::Prints,
                Operation::NewCell(_) | Operation::Get(_) | Operation::Set(..) => Cause::UsesCell,
                Operation::Halt(_) => Cause::Halts,
                _ if operands(operation).any(has_procedure)
                    || statement.targets.iter().any(|&it| is_procedure(self.names, it)) =>
                {
                    Cause::HandlesProcedure
                }
                Operation::Call { callee, .. } => match self.functions.get(callee) {
                    None => Cause::CallsUnknown,
                    Some(_) if calls.open.contains(callee) => Cause::Recurses,
                    Some(_) if !calls.seen.insert(*callee) => return None,
                    Some(function) => {
                        calls.open.push(*callee);
                        let found = self.effect(&function.body, calls);
                        calls.open.pop();
                        let is_located = |it| origin_of(self.names, it).is_some();
                        return found.map(|(inner, cause)| {
                            (if is_located(inner) { inner } else { statement }, cause)
                        });
                    }
                },
                _ => return operation.blocks().find_map(|inner| self.effect(inner, calls)),
            };
            Some((statement, cause))
        })
    }
}

#[derive(Default)]
struct Calls {
    open: Vec<Name>,
    seen: FxHashSet<Name>,
}

/// The loop or the call at which the reader stopped.
fn first_unread<'a>(block: &'a Block, is_read: &impl Fn(Name) -> bool) -> Option<&'a Statement> {
    block.statements.iter().find_map(|statement| {
        let inside = || statement.operation.blocks().find_map(|it| first_unread(it, is_read));
        match statement.operation {
            _ if statement.targets.first().is_some_and(|&first| is_read(first)) => None,
            Operation::If { .. } => inside(),
            Operation::For { .. } | Operation::While { .. } | Operation::Call { .. } => {
                Some(statement)
            }
            _ => None,
        }
    })
}
