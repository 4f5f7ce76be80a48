//! Joins statements into expressions: a number that is used once moves to its use, and a branch
//! that only chooses a number becomes a select.

use super::fold;
use super::progress::Progress;
use super::ranges::Ranges;
use super::walk::{blocks_mut, count_uses, expression_size, is_leaf, operands_mut};
use crate::flat::{Block, Expression, MAX_EXPRESSION_DEPTH, Operation, Program, Statement};
use crate::names::Names;
use crate::types::Type;

pub fn tidy(program: &mut Program, _: &mut Progress) {
    let mut tidier = Tidier {
        uses: count_uses(program),
        places: vec![None; program.names.count()],
        names: &program.names,
        ranges: Ranges::new(program.domain),
    };
    for (_, function) in &mut program.definitions {
        tidier.block(&mut function.body, 0);
    }
}

/// Joining stops where an expression would no longer fit on a line.
const MAX_JOINED_SIZE: usize = 11;
const MAX_SELECT_SIZE: usize = MAX_EXPRESSION_DEPTH;

struct Tidier<'a> {
    names: &'a Names,
    ranges: Ranges,
    uses: Vec<u32>,
    /// For a value that is used once: how deep its block is, and its position there.
    places: Vec<Option<(u32, u32)>>,
}

impl Tidier<'_> {
    fn block(&mut self, block: &mut Block, level: u32) {
        let mut written: Vec<Option<Statement>> = Vec::with_capacity(block.statements.len());
        for mut statement in block.statements.drain(..) {
            blocks_mut(&mut statement.operation).for_each(|inner| self.block(inner, level + 1));
            if let Some(select) = self.as_select(&statement) {
                statement.operation = Operation::Value(select);
            }
            for operand in operands_mut(&mut statement.operation) {
                self.join(operand, level, &mut written);
            }
            if let (Operation::Value(_), &[target]) = (&statement.operation, &statement.targets[..])
                && self.uses[target.index()] == 1
                && *self.names.type_of(target) == Type::Int
            {
                self.places[target.index()] = Some((level, written.len() as u32));
            }
            written.push(Some(statement));
        }
        block.results.iter_mut().for_each(|result| self.join(result, level, &mut written));
        block.statements.extend(written.into_iter().flatten());
    }

    fn as_select(&self, statement: &Statement) -> Option<Expression> {
        let (Operation::If { condition, then, otherwise }, &[target]) =
            (&statement.operation, &statement.targets[..])
        else {
            return None;
        };
        let parts = [condition, &then.results[0], &otherwise.results[0]];
        let fits = then.statements.is_empty()
            && otherwise.statements.is_empty()
            && *self.names.type_of(target) == Type::Int
            && parts.into_iter().map(expression_size).sum::<usize>() < MAX_SELECT_SIZE;
        fits.then(|| {
            let [condition, then, otherwise] = parts.map(Expression::clone);
            fold::select(&self.ranges, condition, then, otherwise)
        })
    }

    fn join(&self, expression: &mut Expression, level: u32, written: &mut [Option<Statement>]) {
        let mut room = match is_leaf(expression) {
            true => usize::MAX,
            false => MAX_JOINED_SIZE.saturating_sub(expression_size(expression)),
        };
        self.join_within(expression, level, written, &mut room);
    }

    /// Returns whether the expression changed.
    fn join_within(
        &self,
        expression: &mut Expression,
        level: u32,
        written: &mut [Option<Statement>],
        room: &mut usize,
    ) -> bool {
        let take = |part: &mut Expression| std::mem::replace(part, Expression::number(0));
        let mut join = |part: &mut Expression| self.join_within(part, level, written, room);
        *expression = match expression {
            Expression::Number(_) => return false,
            Expression::Variable(name) => {
                let place = self.places[name.index()].filter(|place| place.0 == level);
                let Some(slot) = place.map(|place| &mut written[place.1 as usize]) else {
                    return false;
                };
                let Some(Statement { operation: Operation::Value(value), .. }) = slot else {
                    return false;
                };
                let Some(left) = room.checked_sub(expression_size(value) - 1) else { return false };
                *room = left;
                let value = take(value);
                *slot = None;
                value
            }
            Expression::Binary(operator, left, right) => {
                if !(join(left) | join(right)) {
                    return false;
                }
                fold::binary(&self.ranges, *operator, take(left), take(right))
            }
            Expression::Select(parts) => {
                if !parts.iter_mut().fold(false, |changed, part| join(part) | changed) {
                    return false;
                }
                let [condition, then, otherwise] = parts.each_mut().map(take);
                fold::select(&self.ranges, condition, then, otherwise)
            }
        };
        true
    }
}
