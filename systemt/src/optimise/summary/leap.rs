//! All the rounds of a recurrence at once: closed forms, and code for the variables that have none.

use super::atoms::Algebra;
use super::matrix::Matrix;
use super::polynomial::Polynomial;
use super::recurrence::Recurrence;
use super::write::Writer;
use crate::flat::Expression;
use loopc_memory::FxHashMap;

pub struct Leap {
    /// The last value of each variable, where a formula gives it.
    forms: Vec<Option<Polynomial>>,
    matrix: Option<Matrix>,
    rounds: Polynomial,
    precondition: Polynomial,
}

impl Leap {
    /// `forms` is what [`Recurrence::solve`] gave.
    pub fn of(
        algebra: &mut Algebra,
        recurrence: &Recurrence,
        forms: Vec<Option<Polynomial>>,
    ) -> Option<Leap> {
        let unsolved: Vec<usize> = (0..forms.len()).filter(|&it| forms[it].is_none()).collect();
        let matrix = match unsolved.is_empty() {
            true => None,
            false => Some(Matrix::of(algebra, recurrence, unsolved)?),
        };
        let rounds = recurrence.duration.rounds.clone();
        let precondition = Polynomial::one();
        (!algebra.is_exhausted()).then_some(Leap { forms, matrix, rounds, precondition })
    }

    /// 1 where [`Leap::write`] is right, else 0. It reads the first state, but not the count.
    pub fn precondition(&self) -> &Polynomial {
        &self.precondition
    }

    /// If its code has a loop: below this many rounds, the loop as written does less work.
    pub fn least_rounds(&self) -> Option<usize> {
        self.matrix.as_ref().map(Matrix::least_rounds)
    }

    /// The last state. Code with a loop needs at least one round.
    pub fn write(&self, writer: &mut Writer<'_>) -> Option<Vec<Expression>> {
        let mut squared = FxHashMap::default();
        if let Some(matrix) = &self.matrix {
            squared.extend(matrix.positions.iter().zip(matrix.write(writer, &self.rounds)?));
        }
        let result = |(position, form): (usize, &Option<Polynomial>)| match form {
            Some(form) => writer.value(form),
            None => squared.remove(&position),
        };
        self.forms.iter().enumerate().map(result).collect()
    }
}
