//! Variables that have no closed form, with all that they read, and a quick way to run them.

use super::atoms::{Algebra, Condition};
use super::facts::Facts;
use super::matrix::{MAX_VARIABLES, Matrix, in_binomials};
use super::polynomial::{AtomId, Polynomial};
use super::recurrence::Recurrence;
use super::write::Writer;
use super::{squaring, tree};
use crate::arithmetic::{Binary, Domain};
use crate::flat::Expression;

/// The largest word of OCaml, which has the smallest.
const LEAST_WORD_LIMIT: u64 = (1 << 62) - 1;

pub struct Group {
    /// Where its variables stand in the loop's state.
    pub positions: Vec<usize>,
    matrix: Matrix,
    method: Method,
}

enum Method {
    Squaring,
    /// Gives each variable only modulo this.
    Modular(Polynomial),
    /// For a matrix that reads this round.
    Tree(AtomId),
}

/// A recurrence, and what is known of it.
pub struct System<'a> {
    pub algebra: &'a mut Algebra,
    pub recurrence: &'a Recurrence,
    /// The closed forms, for any round.
    pub forms: Vec<Option<Polynomial>>,
    pub facts: Facts,
}

impl Group {
    pub fn modulus(&self) -> Option<&Polynomial> {
        match &self.method {
            Method::Modular(modulus) => Some(modulus),
            _ => None,
        }
    }

    /// Below this many rounds, the loop as written does less work.
    pub fn least_rounds(&self) -> usize {
        match self.method {
            Method::Tree(_) => tree::LEAST_ROUNDS,
            _ => 8 * self.matrix.start.len().pow(2),
        }
    }

    /// The values of its variables after at least one round.
    pub fn write(&self, writer: &mut Writer<'_>, rounds: &Polynomial) -> Option<Vec<Expression>> {
        let wanted = self.positions.len();
        match self.method {
            Method::Tree(round) => tree::write(writer, &self.matrix, round, rounds, wanted),
            _ => squaring::write(writer, &self.matrix, self.modulus(), rounds, wanted),
        }
    }
}

impl System<'_> {
    /// These variables and all that they read, but for those whose closed form passes the test.
    pub fn closure(&self, roots: &[usize], is_known: &dyn Fn(&Polynomial) -> bool) -> Vec<usize> {
        let mut positions = roots.to_vec();
        for place in 0..=MAX_VARIABLES {
            let Some(&position) = positions.get(place) else { break };
            for input in self.recurrence.inputs_of(self.algebra, position) {
                if !positions.contains(&input) && !self.forms[input].as_ref().is_some_and(is_known)
                {
                    positions.push(input);
                }
            }
        }
        positions.sort_unstable();
        positions
    }

    /// The next values of these variables, with closed forms for the others.
    pub fn next_of(&mut self, positions: &[usize]) -> Vec<Polynomial> {
        let Recurrence { state, next, .. } = self.recurrence;
        let others = (0..state.len()).filter(|it| !positions.contains(it));
        let known: Vec<_> =
            others.filter_map(|it| Some((state[it], self.forms[it].as_ref()?))).collect();
        let next: Vec<_> =
            positions.iter().map(|&it| self.algebra.substitute(&next[it], &known)).collect();
        next.iter().map(|it| within_count(self.algebra, self.recurrence, it)).collect()
    }

    /// Exact values by squaring.
    pub fn squared(&mut self, roots: &[usize]) -> Option<Group> {
        let (positions, next) = self.with_steady_inputs(roots)?;
        let matrix = self.steady(&positions, &next)?;
        self.has_natural_entries(&matrix).then_some(Group {
            positions,
            matrix,
            method: Method::Squaring,
        })
    }

    /// Residues by squaring, modulo the first divisor that makes the variables affine.
    pub fn modular(&mut self, roots: &[usize]) -> Option<Group> {
        let (positions, next) = self.with_steady_inputs(roots)?;
        let changing = self.facts.changing.clone();
        let remainders = self.algebra.remainders_within(&next, &changing);
        let (modulus, mut matrix) = remainders.iter().find_map(|[_, modulus]| {
            self.facts.is_fixed(self.algebra, modulus).then_some(())?;
            let unreduced: Vec<_> =
                next.iter().map(|it| self.algebra.unreduced(it, modulus, &changing)).collect();
            Some((modulus.clone(), self.steady(&positions, &unreduced)?))
        })?;
        if self.algebra.domain == Domain::Natural {
            // Residues will stand for the variables, and must not be cut off where those are not.
            let next: Vec<_> =
                positions.iter().map(|&it| self.recurrence.next[it].clone()).collect();
            let remainders = self.algebra.remainders_within(&next, &self.recurrence.state);
            let mut values = remainders.iter().map(|[dividend, _]| dividend).chain(&next);
            values.all(|it| self.facts.secures(self.algebra, it)).then_some(())?;
        }
        if self.algebra.is_for_words {
            // A row adds up products of two residues, where the loop may only have doubled one.
            let largest =
                Polynomial::constant((LEAST_WORD_LIMIT / matrix.start.len() as u64).isqrt());
            let fits = [&largest - &modulus, &largest + &modulus];
            fits.iter().all(|it| self.facts.secures(self.algebra, it)).then_some(())?;
        }
        if !self.only_multiplies(positions[0]) || positions.len() > 1 {
            for value in matrix.entries.iter_mut().flatten().chain(&mut matrix.start) {
                *value = self.natural_residue(value, &modulus)?;
            }
        }
        Some(Group { positions, matrix, method: Method::Modular(modulus) })
    }

    /// Whether the next value is `a · x % m`. That has the sign of the whole product, as squaring
    /// gives it, whatever the signs are.
    pub fn only_multiplies(&mut self, position: usize) -> bool {
        let own = self.recurrence.state[position];
        let Some([dividend, _]) = self.algebra.as_remainder(&self.recurrence.next[position]) else {
            return false;
        };
        let line = self.algebra.line(&dividend, own);
        line.is_some_and(|it| it.offset.is_zero() && self.facts.is_fixed(self.algebra, &it.slope))
    }

    /// Exact values by a tree of products.
    pub fn multiplied(&mut self, roots: &[usize]) -> Option<Group> {
        let positions =
            Some(self.closure(roots, &|_| true)).filter(|it| it.len() <= MAX_VARIABLES)?;
        let next = self.next_of(&positions);
        let matrix = Matrix::of(self.algebra, self.recurrence, &positions, &next)?;
        let method = Method::Tree(self.recurrence.round);
        // A lone factor is negative only where the variable is 0. A word holds no long product.
        (!self.algebra.is_for_words
            && tree::is_worthwhile(self.algebra, &matrix, self.recurrence.round)
            && (matrix.start.len() == 1 || self.keeps_up_with(&matrix)))
        .then_some(Group { positions, matrix, method })
    }

    /// Whether the variables grow as the product of the matrices does, so that it is no waste:
    /// nothing is taken from them, and one round makes them all positive.
    fn keeps_up_with(&mut self, matrix: &Matrix) -> bool {
        let mut values = matrix.entries.iter().flatten().chain(&matrix.start);
        values.all(|it| self.facts.secures(self.algebra, it))
            && matrix.entries.iter().all(|row| {
                let terms = row.iter().zip(&matrix.start);
                let next = terms.fold(Polynomial::zero(), |sum, (entry, start)| {
                    self.algebra.advance(&sum, entry, start)
                });
                let first =
                    self.algebra.substitute(&next, &[(self.recurrence.round, &Polynomial::zero())]);
                self.facts.secures(self.algebra, &(&first - 1))
            })
    }

    /// An input whose closed form is no polynomial joins the matrix.
    fn with_steady_inputs(&mut self, roots: &[usize]) -> Option<(Vec<usize>, Vec<Polynomial>)> {
        let is_polynomial =
            |form: &Polynomial| in_binomials(self.algebra, form, self.recurrence.round).is_some();
        let positions =
            Some(self.closure(roots, &is_polynomial)).filter(|it| it.len() <= MAX_VARIABLES)?;
        let next = self.next_of(&positions);
        Some((positions, next))
    }

    fn steady(&mut self, positions: &[usize], next: &[Polynomial]) -> Option<Matrix> {
        let matrix = Matrix::of(self.algebra, self.recurrence, positions, next)?;
        matrix.steady(self.algebra, positions.len(), self.recurrence.round)
    }

    /// Among naturals a negative entry would be cut off.
    fn has_natural_entries(&mut self, matrix: &Matrix) -> bool {
        self.algebra.domain == Domain::Signed
            || matrix.entries.iter().flatten().all(|it| self.facts.secures(self.algebra, it))
    }

    fn natural_residue(&mut self, value: &Polynomial, modulus: &Polynomial) -> Option<Polynomial> {
        if self.facts.proves(self.algebra, value) {
            return Some(value.clone());
        }
        self.facts.secures(self.algebra, &(modulus - 1)).then_some(())?;
        let [added, taken] = [value.clone(), -value].map(|it| self.algebra.positive(&it));
        Some(&(&added + modulus) - &self.algebra.binary(Binary::Remainder, &taken, modulus))
    }
}

/// Simplifies a value for the rounds that are run, in which a countdown has not reached 0.
pub fn within_count(
    algebra: &mut Algebra,
    recurrence: &Recurrence,
    value: &Polynomial,
) -> Polynomial {
    let left = &recurrence.duration.rounds - &Polynomial::atom(recurrence.round);
    algebra.assume(value, &Condition::Above(left), true)
}
