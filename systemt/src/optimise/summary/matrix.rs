//! Affine recurrences in several variables, run by repeated squaring of their matrix.

use super::atoms::Algebra;
use super::polynomial::Polynomial;
use super::recurrence::Recurrence;
use super::write::Writer;
use crate::arithmetic::{Binary, Domain};
use crate::flat::{Expression, Operation, Statement};
use crate::limit::MAX_NUMBER_BITS;
use crate::names::Name;
use crate::optimise::walk::{giving, variables};

const MAX_VARIABLES: usize = 8;

/// One round takes a vector to `entries · vector`. The vector holds some of the loop's variables,
/// then the round if they read it, then 1 if anything is added.
pub struct Matrix {
    /// Where its variables stand in the loop's state.
    pub positions: Vec<usize>,
    entries: Vec<Vec<Polynomial>>,
    start: Vec<Polynomial>,
}

type Square = Vec<Vec<Expression>>;

impl Matrix {
    /// For these variables and all that they depend on.
    pub fn of(
        algebra: &mut Algebra,
        recurrence: &Recurrence,
        mut positions: Vec<usize>,
    ) -> Option<Matrix> {
        for place in 0..=MAX_VARIABLES {
            let Some(&position) = positions.get(place) else { break };
            let inputs = recurrence.inputs_of(algebra, position).into_iter();
            positions.extend(inputs.filter(|it| !positions.contains(it)).collect::<Vec<_>>());
        }
        (positions.len() <= MAX_VARIABLES).then_some(())?;
        positions.sort_unstable();
        let pick = |all: &[Polynomial]| positions.iter().map(|&it| all[it].clone()).collect();
        let (mut next, mut start): (Vec<_>, Vec<_>) =
            (pick(&recurrence.next), pick(&recurrence.initial));
        let mut unknowns: Vec<_> = positions.iter().map(|&it| recurrence.state[it]).collect();
        if next.iter().any(|value| algebra.mentions(value, &[recurrence.round])) {
            unknowns.push(recurrence.round);
            next.push(&Polynomial::atom(recurrence.round) + 1);
            start.push(Polynomial::zero());
        }
        let mut entries = Vec::new();
        for mut rest in next {
            let mut row = Vec::new();
            for &unknown in &unknowns {
                let line = algebra.line(&rest, unknown)?;
                (!algebra.mentions(&line.slope, &unknowns)).then_some(())?;
                row.push(line.slope);
                rest = line.offset;
            }
            row.push(rest);
            entries.push(row);
        }
        if entries.iter().all(|row| row[unknowns.len()].is_zero()) {
            entries.iter_mut().for_each(|row| row.truncate(unknowns.len()));
        } else {
            let columns = 0..=unknowns.len();
            entries.push(columns.map(|it| Polynomial::constant(it == unknowns.len())).collect());
            start.push(Polynomial::one());
        }
        Some(Matrix { positions, entries, start })
    }

    /// Below this many rounds, the loop as written does less work than the squarings.
    pub fn least_rounds(&self) -> usize {
        8 * self.start.len().pow(2)
    }

    /// The last values of its variables, for at least one round.
    pub fn write(&self, writer: &mut Writer<'_>, rounds: &Polynomial) -> Option<Vec<Expression>> {
        // A vector of zeros stays so, however large the matrix would grow.
        let rounds = (self.start.iter())
            .fold(Polynomial::one(), |none, value| writer.algebra.when(value, rounds, &none));
        let mut state = vec![writer.fresh("rounds")];
        let mut initial = vec![writer.value(&rounds)?];
        let mut carry = |writer: &mut Writer<'_>, spelling: &str, value: &Polynomial| {
            initial.push(writer.value(value)?);
            state.push(writer.fresh(spelling));
            state.last().copied().map(Expression::Variable)
        };
        let (mut vector, mut square) = (Vec::new(), Square::new());
        for (row, can_vary) in self.varying_entries().iter().enumerate() {
            vector.push(carry(writer, &format!("v{row}"), &self.start[row])?);
            let entry = |(column, value): (usize, &Polynomial)| match can_vary[column] {
                true => carry(writer, &format!("m{row}{column}"), value),
                false => value.as_constant().map(Expression::Number),
            };
            square.push(self.entries[row].iter().enumerate().map(entry).collect::<Option<_>>()?);
        }
        let left = Expression::Variable(state[0]);
        let body = writer.block(|writer| halve(writer, &left, &vector, &square))?;
        let test = giving(vec![Expression::binary(Binary::Greater, left, Expression::number(1))]);
        // The last round is left out of the loop, which would square once more than it needs to.
        let targets: Vec<Name> = state.iter().map(|&name| writer.names.copy(name)).collect();
        let after = |value: &Expression| match variables(&state).iter().position(|it| it == value) {
            Some(place) => Expression::Variable(targets[place]),
            None => value.clone(),
        };
        let vector: Vec<_> = vector.iter().map(after).collect();
        let square: Square = square.iter().map(|row| row.iter().map(after).collect()).collect();
        let operation = Operation::While { state, initial, test, body };
        writer.statements.push(Statement { targets, operation });
        Some(square[..self.positions.len()].iter().map(|row| dot(writer, row, &vector)).collect())
    }

    /// The others are 0 or 1 in every power of the matrix.
    fn varying_entries(&self) -> Vec<Vec<bool>> {
        let size = self.start.len();
        let is_set = |row: &Vec<Polynomial>| row.iter().map(|entry| !entry.is_zero()).collect();
        let mut reaches: Vec<Vec<bool>> = self.entries.iter().map(is_set).collect();
        for middle in 0..size {
            for (row, column) in (0..size * size).map(|it| (it / size, it % size)) {
                reaches[row][column] |= reaches[row][middle] && reaches[middle][column];
            }
        }
        let is_on_cycle: Vec<bool> = (0..size)
            .map(|own| (0..size).any(|it| it != own && reaches[own][it] && reaches[it][own]))
            .collect();
        for (own, row) in reaches.iter_mut().enumerate() {
            row[own] &= is_on_cycle[own] || !self.entries[own][own].is(1);
        }
        reaches
    }
}

/// The next state: half as many rounds of the squared matrix, after the odd one out.
fn halve(
    writer: &mut Writer<'_>,
    rounds: &Expression,
    vector: &[Expression],
    square: &Square,
) -> Option<Vec<Expression>> {
    let by_two = |operator| Expression::binary(operator, rounds.clone(), Expression::number(2));
    let then =
        writer.block(|writer| Some(square.iter().map(|row| dot(writer, row, vector)).collect()))?;
    let moved: Vec<Name> = (0..vector.len()).map(|row| writer.fresh(&format!("v{row}"))).collect();
    let (condition, otherwise) = (by_two(Binary::Remainder), giving(vector.to_vec()));
    let operation = Operation::If { condition, then, otherwise };
    writer.statements.push(Statement { targets: moved.clone(), operation });
    let mut next = vec![by_two(Binary::Divide)];
    for (row, entries) in square.iter().enumerate() {
        next.push(Expression::Variable(moved[row]));
        for (column, entry) in entries.iter().enumerate() {
            if matches!(entry, Expression::Variable(_)) {
                let down: Vec<_> = square.iter().map(|it| it[column].clone()).collect();
                let product = dot(writer, entries, &down);
                let can_foresee = row == column && writer.algebra.domain == Domain::Natural;
                next.push(if can_foresee { or_refusal(entry, rounds, product) } else { product });
            }
        }
    }
    Some(next)
}

/// Among naturals a diagonal entry is at least squared each time. If that must pass the size limit,
/// asking for its power gets the refusal at once, and not after minutes of multiplying.
fn or_refusal(entry: &Expression, rounds: &Expression, product: Expression) -> Expression {
    let above = |value: &Expression, least: u64| {
        Expression::binary(Binary::Greater, value.clone(), Expression::number(least))
    };
    let many = above(rounds, 2 * MAX_NUMBER_BITS as u64);
    let is_doomed = Expression::binary(Binary::And, many, above(entry, 1));
    let power = Expression::binary(Binary::Power, entry.clone(), rounds.clone());
    Expression::select(is_doomed, power, product)
}

fn dot(writer: &mut Writer<'_>, row: &[Expression], column: &[Expression]) -> Expression {
    row.iter().zip(column).fold(Expression::number(0), |total, (left, right)| {
        let product = writer.binary(Binary::Multiply, left.clone(), right.clone());
        writer.binary(Binary::Add, total, product)
    })
}
