//! Writes many rounds of one matrix by repeated squaring, exactly or modulo a number.

use super::matrix::{Matrix, Square, column, dot};
use super::polynomial::Polynomial;
use super::write::Writer;
use crate::arithmetic::{Binary, Domain};
use crate::flat::{Expression, Operation, Statement};
use crate::limit::MAX_NUMBER_BITS;
use crate::names::Name;
use crate::optimise::walk::{giving, is_leaf, variables};

/// The first `wanted` parts of the vector, after at least one round.
pub fn write(
    writer: &mut Writer<'_>,
    matrix: &Matrix,
    modulus: Option<&Polynomial>,
    rounds: &Polynomial,
    wanted: usize,
) -> Option<Vec<Expression>> {
    let modulus = match modulus {
        Some(modulus) => Some(writer.value(modulus).map(|it| writer.named("modulus", it))?),
        None => None,
    };
    let rounds = matrix.rounds_needed(writer.algebra, rounds);
    let mut state = vec![writer.fresh("rounds")];
    let mut initial = vec![writer.value(&rounds)?];
    let mut carry = |writer: &mut Writer<'_>, spelling: &str, value: &Polynomial| {
        initial.push(writer.value(value)?);
        state.push(writer.fresh(spelling));
        state.last().copied().map(Expression::Variable)
    };
    let (mut vector, mut square) = (Vec::new(), Square::new());
    for (row, can_vary) in matrix.varying_entries().iter().enumerate() {
        vector.push(carry(writer, &format!("v{row}"), &matrix.start[row])?);
        let entry = |(column, value): (usize, &Polynomial)| match can_vary[column] {
            true => carry(writer, &format!("m{row}{column}"), value),
            false => value.as_constant().map(Expression::Number),
        };
        square.push(matrix.entries[row].iter().enumerate().map(entry).collect::<Option<_>>()?);
    }
    let left = Expression::Variable(state[0]);
    let body = writer.block(|writer| halve(writer, &left, &vector, &square, modulus.as_ref()))?;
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
    let last = |row: &Vec<Expression>| reduce(dot(writer, row, &vector), modulus.as_ref());
    Some(square[..wanted].iter().map(last).collect())
}

fn reduce(value: Expression, modulus: Option<&Expression>) -> Expression {
    match modulus {
        Some(modulus) => Expression::binary(Binary::Remainder, value, modulus.clone()),
        None => value,
    }
}

/// The next state: half as many rounds of the squared matrix, after the odd one out.
fn halve(
    writer: &mut Writer<'_>,
    rounds: &Expression,
    vector: &[Expression],
    square: &Square,
    modulus: Option<&Expression>,
) -> Option<Vec<Expression>> {
    let by_two = |operator| Expression::binary(operator, rounds.clone(), Expression::number(2));
    let times = |writer: &mut Writer<'_>, row: &[Expression], column: &[Expression]| {
        let product = dot(writer, row, column);
        let modulus = modulus.filter(|_| !is_leaf(&product));
        reduce(product, modulus)
    };
    let then = writer
        .block(|writer| Some(square.iter().map(|row| times(writer, row, vector)).collect()))?;
    let moved: Vec<Name> = (0..vector.len()).map(|row| writer.fresh(&format!("v{row}"))).collect();
    let (condition, otherwise) = (by_two(Binary::Remainder), giving(vector.to_vec()));
    let operation = Operation::If { condition, then, otherwise };
    writer.statements.push(Statement { targets: moved.clone(), operation });
    let only_grows = modulus.is_none() && writer.algebra.domain == Domain::Natural;
    let mut next = vec![by_two(Binary::Divide)];
    for (row, entries) in square.iter().enumerate() {
        next.push(Expression::Variable(moved[row]));
        for (place, entry) in entries.iter().enumerate() {
            if matches!(entry, Expression::Variable(_)) {
                let product = times(writer, entries, &column(square, place));
                let can_foresee = row == place && only_grows;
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
