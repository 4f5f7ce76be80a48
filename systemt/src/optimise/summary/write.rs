//! Writes symbolic values as flat code.

use std::collections::BTreeMap;

use dashu_int::IBig;
use loopc_memory::FxHashMap;

use super::atoms::{Algebra, Atom, Condition};
use super::polynomial::{AtomId, Monomial, Polynomial};
use crate::arithmetic::{Binary, Domain};
use crate::flat::{Block, Expression, Operation, Statement};
use crate::names::{Name, Names};
use crate::optimise::fold::opposite;
use crate::optimise::walk::{is_leaf, is_number, value_statement};
use crate::types::Type;

/// A longer summary would be no use to a reader, and slow to compile.
const MAX_ATOMS: usize = 120;
const MAX_DEPTH: usize = 8;
const MAX_REPEATED_FACTORS: usize = 3;

pub struct Writer<'a> {
    pub algebra: &'a mut Algebra,
    pub names: &'a mut Names,
    /// Those of the block being written.
    pub statements: Vec<Statement>,
    /// The atoms computed so far that are in scope.
    known: FxHashMap<AtomId, Expression>,
    room: usize,
}

impl<'a> Writer<'a> {
    pub fn new(algebra: &'a mut Algebra, names: &'a mut Names) -> Self {
        let (statements, known) = (Vec::new(), FxHashMap::default());
        Writer { algebra, names, statements, known, room: MAX_ATOMS }
    }

    pub fn block(
        &mut self,
        write: impl FnOnce(&mut Self) -> Option<Vec<Expression>>,
    ) -> Option<Block> {
        let (outer, known) = (std::mem::take(&mut self.statements), self.known.clone());
        let results = write(self);
        self.known = known;
        Some(Block {
            statements: std::mem::replace(&mut self.statements, outer),
            results: results?,
        })
    }

    pub fn fresh(&mut self, spelling: &str) -> Name {
        self.names.fresh(spelling, Type::Int)
    }

    /// Says what an unknown stands for, until the current block ends.
    pub fn bind(&mut self, unknown: AtomId, value: Expression) {
        self.known.insert(unknown, value);
    }

    /// A variable or a number for the expression.
    pub fn named(&mut self, spelling: &str, value: Expression) -> Expression {
        if is_leaf(&value) {
            return value;
        }
        let name = self.fresh(spelling);
        self.statements.push(value_statement(name, value));
        Expression::Variable(name)
    }

    /// Among naturals, a negative value comes out as 0.
    pub fn value(&mut self, value: &Polynomial) -> Option<Expression> {
        let mut powers = value.grouped(&|id| self.algebra.atom_has_power(id));
        powers.remove(&[][..]);
        self.guarded(value, &powers.into_iter().collect::<Vec<_>>())
    }

    /// Zero times a power is zero however large the power, so such a term is skipped.
    fn guarded(
        &mut self,
        value: &Polynomial,
        powers: &[(Monomial, Polynomial)],
    ) -> Option<Expression> {
        let Some(((atoms, coefficient), others)) = powers.split_first() else {
            return self.fraction(value);
        };
        // Of two different factors, either could be the zero that makes the other needless.
        if atoms.first() != atoms.last() && atoms.iter().any(|&id| self.may_be_zero(id)) {
            return None;
        }
        let is_zero = self.algebra.test(Condition::Zero(coefficient.clone()), true);
        if is_zero.is(0) {
            return self.guarded(value, others);
        }
        let term = coefficient.times(&Polynomial::new([(atoms.clone(), IBig::ONE)], IBig::ONE));
        self.branch(
            &Condition::Zero(coefficient.primitive()),
            |writer| writer.guarded(&(value - &term), others),
            |writer| writer.guarded(value, others),
        )
    }

    fn may_be_zero(&self, id: AtomId) -> bool {
        !matches!(&*self.algebra.get(id), Atom::Operator(Binary::Power, base, _)
            if base.as_constant().is_some_and(|base| !base.is_zero()))
    }

    fn fraction(&mut self, value: &Polynomial) -> Option<Expression> {
        let denominator = value.denominator();
        let (whole, rest) = value.partition(|_, coefficient| {
            *coefficient > IBig::ZERO && (coefficient % denominator).is_zero()
        });
        let can_stand_alone =
            self.algebra.domain == Domain::Signed || self.algebra.is_natural(&rest);
        if !denominator.is_one() && !whole.is_zero() && can_stand_alone {
            let (whole, rest) = (self.sum(&whole)?, self.fraction(&rest)?);
            return Some(self.binary(Binary::Add, whole, rest));
        }
        let (added, taken) = sides(&value.scaled(denominator, &IBig::ONE));
        let (added, taken) = (self.sum(&added)?, self.sum(&taken)?);
        let numerator = self.binary(Binary::Subtract, added, taken);
        Some(self.binary(Binary::Divide, numerator, Expression::Number(denominator.clone())))
    }

    /// For whole, positive coefficients. The commonest atom is factored out first.
    fn sum(&mut self, value: &Polynomial) -> Option<Expression> {
        self.algebra.spend(value.weight()).then_some(())?;
        let mut counts = BTreeMap::<AtomId, usize>::new();
        for (atoms, _) in value.terms() {
            atoms.chunk_by(PartialEq::eq).for_each(|run| *counts.entry(run[0]).or_default() += 1);
        }
        let Some((&id, _)) = counts.iter().max_by_key(|(_, count)| **count) else {
            return value.as_constant().map(Expression::Number);
        };
        let (with, without) = value.partition(|atoms, _| atoms.contains(&id));
        let exponent_in = |atoms: &Monomial| atoms.iter().filter(|&&it| it == id).count();
        let least = with.terms().map(|(atoms, _)| exponent_in(atoms)).min()?;
        let exponent = if least > MAX_REPEATED_FACTORS { least } else { 1 };
        let lowered = with.terms().map(|(atoms, coefficient)| {
            let start = atoms.partition_point(|&it| it < id);
            ([&atoms[..start], &atoms[start + exponent..]].concat(), coefficient.clone())
        });
        let (rest, cofactor) = (self.sum(&without)?, Polynomial::new(lowered, IBig::ONE));
        let (cofactor, atom) = (self.sum(&cofactor)?, self.atom(id)?);
        let power = self.binary(Binary::Power, atom, Expression::number(exponent));
        let product = self.binary(Binary::Multiply, cofactor, power);
        Some(match rest {
            Expression::Number(_) => self.binary(Binary::Add, product, rest),
            _ => self.binary(Binary::Add, rest, product),
        })
    }

    /// Leaves out what changes nothing, and keeps the expression shallow.
    pub fn binary(&mut self, operator: Binary, left: Expression, right: Expression) -> Expression {
        let result = match operator {
            Binary::Add | Binary::Subtract if is_number(&right, 0) => left,
            Binary::Add if is_number(&left, 0) => right,
            Binary::Multiply | Binary::Divide | Binary::Power if is_number(&right, 1) => left,
            Binary::Multiply if is_number(&left, 1) || is_number(&right, 0) => right,
            Binary::Multiply if is_number(&left, 0) => left,
            _ => Expression::binary(operator, left, right),
        };
        if result.depth() > MAX_DEPTH { self.named("part", result) } else { result }
    }

    fn atom(&mut self, id: AtomId) -> Option<Expression> {
        if let Some(known) = self.known.get(&id) {
            return Some(known.clone());
        }
        self.room = self.room.checked_sub(1)?;
        let (spelling, value) = match &*self.algebra.get(id) {
            Atom::Variable(name) => ("", Expression::Variable(*name)),
            Atom::Unknown(_) => unreachable!("the unknowns of a closed form are bound"),
            Atom::Positive(inner) => {
                let inner = self.value(inner)?;
                match self.algebra.domain {
                    Domain::Natural => ("excess", inner),
                    Domain::Signed => {
                        ("excess", self.binary(Binary::Maximum, inner, Expression::number(0)))
                    }
                }
            }
            Atom::Operator(operator, left, right) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                let spelling = match operator {
                    Binary::Divide => "quotient",
                    Binary::Remainder => "remainder",
                    _ => "power",
                };
                (spelling, self.binary(*operator, left, right))
            }
            Atom::Select(condition, then, otherwise) => {
                ("", self.branch(condition, |it| it.value(then), |it| it.value(otherwise))?)
            }
        };
        let value = self.named(spelling, value);
        self.known.insert(id, value.clone());
        Some(value)
    }

    fn branch(
        &mut self,
        condition: &Condition,
        then: impl FnOnce(&mut Self) -> Option<Expression>,
        otherwise: impl FnOnce(&mut Self) -> Option<Expression>,
    ) -> Option<Expression> {
        self.room = self.room.checked_sub(1)?;
        let condition = self.condition(condition, true)?;
        let then = self.block(|writer| Some(vec![then(writer)?]))?;
        let otherwise = self.block(|writer| Some(vec![otherwise(writer)?]))?;
        let target = self.fresh("choice");
        let operation = Operation::If { condition, then, otherwise };
        self.statements.push(Statement { targets: vec![target], operation });
        Some(Expression::Variable(target))
    }

    /// For a value that is 1 or 0. `&&` and `||` compute both sides, so no power stands in them.
    pub fn truth(&mut self, value: &Polynomial) -> Option<Expression> {
        let atom = self.algebra.as_atom(value).filter(|_| !self.algebra.has_power(value));
        let Some(Atom::Select(condition, then, otherwise)) = atom.as_deref() else {
            return self.value(value);
        };
        let (operator, holds, rest) = match (then, otherwise) {
            (rest, zero) if zero.is(0) => (Binary::And, true, rest),
            (zero, rest) if zero.is(0) => (Binary::And, false, rest),
            (one, rest) if one.is(1) => (Binary::Or, true, rest),
            (rest, one) if one.is(1) => (Binary::Or, false, rest),
            _ => return self.value(value),
        };
        let first = self.condition(condition, holds)?;
        if rest.is(1) {
            return Some(first);
        }
        let rest = self.truth(rest)?;
        Some(self.chained(operator, first, rest))
    }

    /// Groups to the left, which needs no brackets.
    fn chained(&mut self, operator: Binary, first: Expression, rest: Expression) -> Expression {
        match rest {
            Expression::Binary(inner, middle, last) if inner == operator => {
                let start = self.chained(operator, first, *middle);
                self.binary(operator, start, *last)
            }
            _ => self.binary(operator, first, rest),
        }
    }

    fn condition(&mut self, condition: &Condition, holds: bool) -> Option<Expression> {
        let (operator, value) = match condition {
            Condition::Zero(value) => (Binary::Equal, value.clone()),
            Condition::Above(value) if value.partition(|atoms, _| atoms.is_empty()).0.is(1) => {
                (Binary::GreaterOrEqual, value - 1)
            }
            Condition::Above(value) => (Binary::Greater, value.clone()),
        };
        let (left, right) = sides(&value);
        let (left, right) = (self.value(&left)?, self.value(&right)?);
        Some(self.binary(if holds { operator } else { opposite(operator) }, left, right))
    }
}

/// Two polynomials with positive coefficients whose difference is this one.
fn sides(value: &Polynomial) -> (Polynomial, Polynomial) {
    let (added, taken) = value.partition(|_, coefficient| *coefficient > IBig::ZERO);
    (added, -&taken)
}
