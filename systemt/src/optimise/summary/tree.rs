//! Writes the product of a matrix that changes with the round as a balanced tree, so that the few
//! long multiplications have operands of one size. A factorial is the case of one entry.
//!
//! The tree is a nest of loops. Recursion would cost a generated library a large stack on each call.

use super::atoms::{Algebra, Atom, Condition};
use super::matrix::{Matrix, Square, column, dot, in_binomials};
use super::polynomial::{AtomId, Polynomial};
use super::write::Writer;
use crate::arithmetic::Binary;
use crate::flat::{Expression, Operation, Statement};
use crate::names::Name;
use crate::optimise::walk::fresh_copies;

const BRANCHES: usize = 4;
/// Enough that the leaves of the longest factorial within the size limit are not most of its work.
const LEVELS: u32 = 6;
/// Fewer rounds leave the leaves nearly empty, and take milliseconds as they are.
pub const LEAST_ROUNDS: usize = 10_000;
/// Every level repeats a product of matrices.
const MAX_SIZE: usize = 4;

/// Whether the rounds keep multiplying some variable. Small numbers gain nothing from a tree.
pub fn is_worthwhile(algebra: &mut Algebra, matrix: &Matrix, round: AtomId) -> bool {
    let (size, reaches) = (matrix.start.len(), matrix.reaches());
    size <= MAX_SIZE
        && !matrix.entries.iter().flatten().any(|it| turns(algebra, it, round))
        && (0..size * size).map(|it| (it / size, it % size)).any(|(row, column)| {
            let entry = &matrix.entries[row][column];
            reaches[column][row] && grows(algebra, entry)
        })
}

/// Whether an entry turns at some round. Its phases are better taken apart, as one may be idle.
fn turns(algebra: &Algebra, entry: &Polynomial, round: AtomId) -> bool {
    entry.atoms().any(|id| match &*algebra.get(id) {
        Atom::Positive(tested) | Atom::Select(Condition::Above(tested), ..) => {
            in_binomials(algebra, tested, round).is_some_and(|weights| weights.len() > 1)
        }
        _ => false,
    })
}

/// Whether a factor may be larger than 1 in size, and is not chosen to be 0 in some rounds.
pub fn grows(algebra: &mut Algebra, factor: &Polynomial) -> bool {
    let mut pending = vec![factor.clone()];
    let mut may_grow = false;
    while let Some(value) = pending.pop() {
        if value.is_zero() || !algebra.spend(value.weight()) {
            return false;
        }
        let choice = value.atoms().find_map(|id| match &*algebra.get(id) {
            Atom::Select(_, then, otherwise) => Some((id, [then.clone(), otherwise.clone()])),
            _ => None,
        });
        match choice {
            Some((id, cases)) => pending.extend(cases.map(|case| value.with(id, &case))),
            None => may_grow |= !value.is(1) && !value.is(-1),
        }
    }
    may_grow
}

/// The first `wanted` parts of the vector, after at least one round.
pub fn write(
    writer: &mut Writer<'_>,
    matrix: &Matrix,
    round: AtomId,
    rounds: &Polynomial,
    wanted: usize,
) -> Option<Vec<Expression>> {
    let (size, varying) = (matrix.start.len(), matrix.varying_entries());
    let is_given = |&(row, column): &(usize, usize)| {
        varying[row][column] || row == column && matrix.entries[row][row].is_zero()
    };
    let places = (0..size * size).map(|it| (it / size, it % size)).filter(is_given).collect();
    let rounds = matrix.rounds_needed(writer.algebra, rounds);
    let rounds = writer.value(&rounds).map(|it| writer.named("rounds", it))?;
    let short = Expression::binary(
        Binary::Divide,
        rounds.clone(),
        Expression::number(BRANCHES.pow(LEVELS)),
    );
    let width =
        writer.named("width", Expression::binary(Binary::Add, short, Expression::number(1)));
    let tree = Tree { matrix, round, places, rounds, width };
    let whole = tree.node(writer, LEVELS, Expression::number(0), Expression::number(BRANCHES))?;
    let start: Vec<_> = matrix.start.iter().map(|it| writer.value(it)).collect::<Option<_>>()?;
    Some(whole[..wanted].iter().map(|row| dot(writer, row, &start)).collect())
}

struct Tree<'a> {
    matrix: &'a Matrix,
    round: AtomId,
    /// The rows and columns of the entries that are computed. The others are the identity's.
    places: Vec<(usize, usize)>,
    rounds: Expression,
    /// The rounds of a leaf, unless it is among the last.
    width: Expression,
}

impl Tree<'_> {
    /// The product of `count` parts of the level below, after the first `before` of them.
    fn node(
        &self,
        writer: &mut Writer<'_>,
        level: u32,
        before: Expression,
        count: Expression,
    ) -> Option<Square> {
        let index = writer.fresh(if level == 0 { "step" } else { "branch" });
        let spelling = |&(row, column): &(usize, usize)| match self.places.len() {
            1 => "part".to_owned(),
            _ => format!("part{row}{column}"),
        };
        let state: Vec<Name> = self.places.iter().map(|it| writer.fresh(&spelling(it))).collect();
        let early = self.square(&state);
        let body = writer.block(|writer| {
            let reached = writer.binary(Binary::Add, before, Expression::Variable(index));
            let late = match level {
                0 => self.step(writer, reached)?,
                _ => self.branch(writer, level - 1, reached, &early)?,
            };
            let entry =
                |&(row, place): &(usize, usize)| dot(writer, &column(&early, place), &late[row]);
            Some(self.places.iter().map(entry).collect())
        })?;
        let initial =
            self.places.iter().map(|(row, column)| Expression::number(row == column)).collect();
        let targets = fresh_copies(writer.names, &state);
        let product = self.square(&targets);
        writer.statements.push(Statement {
            targets,
            operation: Operation::For { count, index, state, initial, body },
        });
        Some(product)
    }

    /// The node of this level that is `reached`, counting from 1.
    fn branch(
        &self,
        writer: &mut Writer<'_>,
        level: u32,
        reached: Expression,
        early: &Square,
    ) -> Option<Square> {
        let mut count = if level == 0 { self.width.clone() } else { Expression::number(BRANCHES) };
        let passed = writer.binary(Binary::Subtract, reached, Expression::number(1));
        let before =
            writer.named("before", Expression::binary(Binary::Multiply, passed, count.clone()));
        if level == 0 {
            let left = Expression::binary(Binary::Subtract, self.rounds.clone(), before.clone());
            count = Expression::binary(Binary::Minimum, count, left);
        }
        // After a factor of 0 the others are not needed, and might pass the size limit.
        if let [only] = &early[..] {
            count = Expression::select(only[0].clone(), count, Expression::number(0));
        }
        self.node(writer, level, before, count)
    }

    /// The matrix of the round that is `reached`, counting from 1 as most factors do.
    fn step(&self, writer: &mut Writer<'_>, reached: Expression) -> Option<Square> {
        let (reached, unknown) = (writer.named("reached", reached), writer.algebra.unknown(true));
        writer.bind(unknown, reached);
        let round = &Polynomial::atom(unknown) - 1;
        let mut entry = |value| {
            let value = writer.algebra.substitute(value, &[(self.round, &round)]);
            writer.value(&value).map(|it| writer.named("factor", it))
        };
        self.matrix.entries.iter().map(|row| row.iter().map(&mut entry).collect()).collect()
    }

    fn square(&self, entries: &[Name]) -> Square {
        let size = self.matrix.start.len();
        let entry = |row, column| match self.places.iter().position(|&it| it == (row, column)) {
            Some(place) => Expression::Variable(entries[place]),
            None => Expression::number(row == column),
        };
        (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect()
    }
}
