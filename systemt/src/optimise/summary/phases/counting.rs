//! Writes a `for` as a `while` that counts its rounds, and so can leap or end early.

use loopc_memory::FxHashSet;

use super::super::Functions;
use super::super::atoms::{Algebra, Condition};
use super::super::polynomial::Polynomial;
use super::super::write::Writer;
use super::explore::Findings;
use super::write::from_state;
use crate::arithmetic::Binary;
use crate::flat::{Block, Expression, Operation};
use crate::names::{Name, Names};
use crate::optimise::walk::{giving, is_leaf, uses_in, value_statement};
use crate::types::Type;

pub struct Counting {
    /// A variable, unless the count is a leaf.
    pub count: Expression,
    pub done: Name,
    /// In place of `done < count`, if it can tell that the rest changes nothing.
    test: Option<Block>,
    pub watches_for_idling: bool,
}

impl Counting {
    pub fn new(
        algebra: &mut Algebra,
        names: &mut Names,
        functions: &Functions<'_>,
        (count, index, body): (&Expression, Name, &Block),
    ) -> Counting {
        let count = match is_leaf(count) {
            true => count.clone(),
            false => Expression::Variable(names.fresh("count", Type::Int)),
        };
        let watches_for_idling = repeats_itself(algebra, functions, index, body);
        Counting { count, done: names.fresh("done", Type::Int), test: None, watches_for_idling }
    }

    pub fn ends_early(&self) -> bool {
        self.watches_for_idling || self.test.is_some()
    }

    /// Puts the exits in the test, but for those that watching finds anyway.
    pub fn learn(
        &mut self,
        algebra: &mut Algebra,
        names: &mut Names,
        findings: &Findings,
        left: &Polynomial,
        state: &[Name],
    ) {
        self.watches_for_idling &= findings.may_idle;
        let exits = findings.exits.iter().filter(|it| !(it.is_idle && self.watches_for_idling));
        let has_more = algebra.test(Condition::Above(left.clone()), true);
        let zero = Polynomial::zero();
        let goes_on =
            exits.rfold(has_more.clone(), |rest, it| algebra.when(&it.begins, &zero, &rest));
        if goes_on != has_more {
            let write = |writer: &mut Writer<'_>| Some(vec![writer.truth(&goes_on)?]);
            self.test = from_state(algebra, names, &findings.unknowns.state, state, write);
        }
    }

    /// Makes the body count its rounds, and gives the test.
    pub fn write(
        &self,
        writer: &mut Writer<'_>,
        count: Expression,
        index: Name,
        state: &[Name],
        body: &mut Block,
    ) -> Block {
        if let (Expression::Variable(name), false) = (&self.count, is_leaf(&count)) {
            writer.statements.push(value_statement(*name, count));
        }
        let done = Expression::Variable(self.done);
        let number = Expression::binary(Binary::Add, done.clone(), Expression::number(1));
        body.statements.insert(0, value_statement(index, number));
        let mut counted = Expression::Variable(index);
        if self.watches_for_idling {
            std::mem::swap(&mut writer.statements, &mut body.statements);
            let mut is_idle = None;
            for (&name, next) in state.iter().zip(&mut body.results) {
                *next = writer.named("next", next.clone());
                let same = writer.binary(Binary::Equal, next.clone(), Expression::Variable(name));
                is_idle = Some(match is_idle {
                    Some(others) => writer.binary(Binary::And, others, same),
                    None => same,
                });
            }
            std::mem::swap(&mut writer.statements, &mut body.statements);
            let is_idle = is_idle.unwrap_or(Expression::number(1));
            counted = Expression::select(is_idle, self.count.clone(), counted);
        }
        body.results.push(counted);
        let has_more = || giving(vec![Expression::binary(Binary::Less, done, self.count.clone())]);
        self.test.clone().unwrap_or_else(has_more)
    }
}

/// Whether a round that changes nothing shows that the rest will change nothing. So it does if the
/// body reads nothing that changes but its state, and writes nothing else. It may hold a `while` or
/// recursion: what ended once from this state ends again.
fn repeats_itself(
    algebra: &mut Algebra,
    functions: &Functions<'_>,
    index: Name,
    body: &Block,
) -> bool {
    let (mut pending, mut seen) = (vec![body], FxHashSet::default());
    while let Some(block) = pending.pop() {
        for statement in &block.statements {
            match &statement.operation {
                _ if !algebra.spend(1) => return false,
                Operation::Set(..) | Operation::Print(_) => return false,
                Operation::Call { callee, .. } => match functions.get(callee) {
                    Some(function) => {
                        pending.extend(seen.insert(*callee).then_some(&function.body))
                    }
                    None => return false,
                },
                operation => pending.extend(operation.blocks()),
            }
        }
    }
    uses_in(body, index) == 0
}
