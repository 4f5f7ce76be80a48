//! Affine recurrences in several variables, as matrices.

use dashu_int::IBig;

use super::atoms::Algebra;
use super::polynomial::{AtomId, Polynomial, power_in_binomials};
use super::recurrence::Recurrence;
use super::write::Writer;
use crate::arithmetic::Binary;
use crate::flat::Expression;

pub const MAX_VARIABLES: usize = 8;
const MAX_SIZE: usize = MAX_VARIABLES + 2;

/// One round takes a vector to `entries · vector`. The vector holds some of the loop's variables,
/// then whatever they add: binomial coefficients of the round, and 1.
#[derive(Clone)]
pub struct Matrix {
    pub entries: Vec<Vec<Polynomial>>,
    pub start: Vec<Polynomial>,
}

pub type Square = Vec<Vec<Expression>>;

impl Matrix {
    /// For the variables at these positions, with these next values. Entries may read the round.
    pub fn of(
        algebra: &mut Algebra,
        recurrence: &Recurrence,
        positions: &[usize],
        next: &[Polynomial],
    ) -> Option<Matrix> {
        let mut entries = Vec::new();
        for mut rest in next.iter().cloned() {
            let mut row = Vec::new();
            for &position in positions {
                let line = algebra.line(&rest, recurrence.state[position])?;
                (!algebra.mentions(&line.slope, &recurrence.state)).then_some(())?;
                row.push(line.slope);
                rest = line.offset;
            }
            row.push(rest);
            entries.push(row);
        }
        let size = positions.len();
        let mut start: Vec<_> =
            positions.iter().map(|&it| recurrence.initial[it].clone()).collect();
        if entries.iter().all(|row| row[size].is_zero()) {
            entries.iter_mut().for_each(|row| row.truncate(size));
        } else {
            entries.push((0..=size).map(|it| Polynomial::constant(it == size)).collect());
            start.push(Polynomial::one());
        }
        Some(Matrix { entries, start })
    }

    /// The same for `variables` of them with entries that do not read the round, if all that does
    /// is a polynomial that is added. `C(r + 1, k) = C(r, k) + C(r, k − 1)` keeps that affine.
    pub fn steady(
        mut self,
        algebra: &mut Algebra,
        variables: usize,
        round: AtomId,
    ) -> Option<Matrix> {
        let mut added = Vec::new();
        for row in &mut self.entries[..variables] {
            (!row[..variables].iter().any(|it| algebra.mentions(it, &[round]))).then_some(())?;
            added.push(
                row.get(variables)
                    .map_or(Some(Vec::new()), |it| in_binomials(algebra, it, round))?,
            );
        }
        let degree = added.iter().map(Vec::len).max()?.saturating_sub(1);
        if degree == 0 {
            return Some(self);
        }
        let size = Some(variables + degree + 1).filter(|&it| it <= MAX_SIZE)?;
        self.entries.truncate(variables);
        for (row, mut weights) in self.entries.iter_mut().zip(added) {
            weights.resize(degree + 1, Polynomial::zero());
            row.splice(variables.., weights.into_iter().rev());
        }
        for own in variables..size {
            self.entries.push(
                (0..size).map(|it| Polynomial::constant(it == own || it == own + 1)).collect(),
            );
        }
        self.start.splice(variables..variables, vec![Polynomial::zero(); degree]);
        Some(self)
    }

    /// Whether the variable of each column has a part in that of each row, after some rounds.
    pub fn reaches(&self) -> Vec<Vec<bool>> {
        let size = self.start.len();
        let is_set = |row: &Vec<Polynomial>| row.iter().map(|entry| !entry.is_zero()).collect();
        let mut reaches: Vec<Vec<bool>> = self.entries.iter().map(is_set).collect();
        for middle in 0..size {
            for (row, column) in (0..size * size).map(|it| (it / size, it % size)) {
                reaches[row][column] |= reaches[row][middle] && reaches[middle][column];
            }
        }
        reaches
    }

    /// The others are 0 or 1 in every power of the matrix.
    pub fn varying_entries(&self) -> Vec<Vec<bool>> {
        let (size, mut reaches) = (self.start.len(), self.reaches());
        let is_on_cycle: Vec<bool> = (0..size)
            .map(|own| (0..size).any(|it| it != own && reaches[own][it] && reaches[it][own]))
            .collect();
        for (own, row) in reaches.iter_mut().enumerate() {
            row[own] &= is_on_cycle[own] || !self.entries[own][own].is(1);
        }
        reaches
    }

    /// A vector of zeros stays so however large the matrix would grow, and one round shows it.
    pub fn rounds_needed(&self, algebra: &mut Algebra, rounds: &Polynomial) -> Polynomial {
        self.start.iter().fold(Polynomial::one(), |none, value| algebra.when(value, rounds, &none))
    }
}

/// The weights `w` with `value = Σ w[k] · C(round, k)`, if it is a polynomial of a low degree.
pub fn in_binomials(
    algebra: &Algebra,
    value: &Polynomial,
    round: AtomId,
) -> Option<Vec<Polynomial>> {
    let mut weights = Vec::new();
    for (atoms, coefficient) in value.grouped(&|id| algebra.atom_mentions(id, &[round])) {
        (atoms.len() < MAX_SIZE && atoms.iter().all(|&id| id == round)).then_some(())?;
        weights.resize(weights.len().max(atoms.len() + 1), Polynomial::zero());
        for (weight, factor) in weights.iter_mut().zip(power_in_binomials(atoms.len())) {
            *weight = &*weight + &coefficient.scaled(&factor, &IBig::ONE);
        }
    }
    Some(weights)
}

pub fn dot(writer: &mut Writer<'_>, row: &[Expression], column: &[Expression]) -> Expression {
    row.iter().zip(column).fold(Expression::number(0), |total, (left, right)| {
        let product = writer.binary(Binary::Multiply, left.clone(), right.clone());
        writer.binary(Binary::Add, total, product)
    })
}

pub fn column(square: &Square, column: usize) -> Vec<Expression> {
    square.iter().map(|row| row[column].clone()).collect()
}
