//! Runs flat code on symbolic values, through calls and inner loops. It gives up at an effect, at
//! a procedure that it does not know, and at a loop that has no closed form, unless it is asked
//! for any one round: then [`gaps`] notes on which paths they lie.

mod gaps;
mod loops;

use loopc_memory::FxHashMap;

use super::atoms::{Algebra, Atom};
use super::polynomial::{AtomId, Polynomial};
use crate::arithmetic::Domain;
use crate::flat::{Block, Expression, Function, Operation};
use crate::names::{Name, Names};
use crate::types::Type;
use gaps::Gaps;

pub struct Reader<'a> {
    algebra: &'a mut Algebra,
    names: &'a Names,
    functions: &'a FxHashMap<Name, &'a Function>,
    values: FxHashMap<Name, Polynomial>,
    /// What to put back after a call, whose callee may be the function that the loop is in.
    overwritten: Vec<(Name, Option<Polynomial>)>,
    open_calls: Vec<Name>,
    gaps: Option<Gaps>,
    /// If they are allowed: values that must not be negative for the inner loops to be read right.
    provisos: Option<Vec<Polynomial>>,
}

impl<'a> Reader<'a> {
    pub fn new(
        algebra: &'a mut Algebra,
        names: &'a Names,
        functions: &'a FxHashMap<Name, &'a Function>,
    ) -> Self {
        let (values, overwritten, open_calls, gaps, provisos) = Default::default();
        Reader { algebra, names, functions, values, overwritten, open_calls, gaps, provisos }
    }

    /// What each name that was read stands for.
    #[cfg(feature = "explain")]
    pub fn into_values(self) -> FxHashMap<Name, Polynomial> {
        self.values
    }

    fn unknown_state(&mut self, names: &[Name]) -> Vec<AtomId> {
        let is_natural = self.algebra.domain == Domain::Natural;
        let state: Vec<AtomId> = names.iter().map(|_| self.algebra.unknown(is_natural)).collect();
        self.define(names, state.iter().copied().map(Polynomial::atom).collect());
        state
    }

    fn block(&mut self, block: &Block) -> Option<Vec<Polynomial>> {
        for statement in &block.statements {
            let results = self.operation(&statement.operation).or_else(|| self.skip(statement))?;
            self.define(&statement.targets, results);
        }
        self.expressions(&block.results)
    }

    fn operation(&mut self, operation: &Operation) -> Option<Vec<Polynomial>> {
        self.algebra.spend(1).then_some(())?;
        match operation {
            Operation::Value(value) => Some(vec![self.expression(value)?]),
            Operation::Function(_) => Some(Vec::new()),
            Operation::Call { callee, arguments } => self.call(*callee, arguments),
            Operation::If { condition, then, otherwise } => {
                let truth = self.expression(condition)?;
                if let Some(known) = truth.as_constant() {
                    return self.block(if known.is_zero() { otherwise } else { then });
                }
                let (then, then_acts) = self.branch(then)?;
                let (otherwise, otherwise_acts) = self.branch(otherwise)?;
                let acts = self.algebra.when(&truth, &then_acts, &otherwise_acts);
                self.note_acts(&acts)?;
                let pairs = then.iter().zip(&otherwise);
                Some(
                    pairs.map(|(first, second)| self.algebra.when(&truth, first, second)).collect(),
                )
            }
            Operation::For { .. } | Operation::While { .. } => self.inner_loop(operation),
            Operation::NewCell(_)
            | Operation::Get(_)
            | Operation::Set(..)
            | Operation::Print(_)
            | Operation::Halt(_)
            | Operation::Comment(_) => None,
        }
    }

    fn call(&mut self, callee: Name, arguments: &[Expression]) -> Option<Vec<Polynomial>> {
        let function =
            *self.functions.get(&callee).filter(|_| !self.open_calls.contains(&callee))?;
        let arguments = self.expressions(arguments)?;
        let mark = self.overwritten.len();
        self.define(&function.parameters, arguments);
        self.open_calls.push(callee);
        let results = self.block(&function.body);
        self.open_calls.pop();
        for (name, old) in self.overwritten.drain(mark..).rev() {
            self.values.remove(&name);
            self.values.extend(old.map(|old| (name, old)));
        }
        results
    }

    fn define(&mut self, names: &[Name], values: Vec<Polynomial>) {
        for (&name, value) in names.iter().zip(values) {
            self.overwritten.push((name, self.values.insert(name, value)));
        }
    }

    fn expressions(&mut self, expressions: &[Expression]) -> Option<Vec<Polynomial>> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    fn expression(&mut self, expression: &Expression) -> Option<Polynomial> {
        let value = match expression {
            Expression::Variable(name) if *self.names.type_of(*name) != Type::Int => return None,
            Expression::Variable(name) => match self.values.get(name) {
                Some(value) => value.clone(),
                None => self.algebra.intern(Atom::Variable(*name)),
            },
            Expression::Number(number) => Polynomial::constant(number.clone()),
            Expression::Binary(operator, left, right) => {
                let (left, right) = (self.expression(left)?, self.expression(right)?);
                self.algebra.binary(*operator, &left, &right)
            }
            Expression::Select(parts) => {
                let parts = self.expressions(&parts[..])?;
                self.algebra.when(&parts[0], &parts[1], &parts[2])
            }
        };
        self.algebra.spend(value.weight()).then_some(value)
    }
}
