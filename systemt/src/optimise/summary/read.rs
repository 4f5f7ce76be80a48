//! Runs flat code on symbolic values, through calls and inner loops. It gives up at an effect, at
//! a procedure that it does not know, and at a loop that has no closed form.

use loopc_memory::FxHashMap;

use super::atoms::{Algebra, Atom};
use super::countdown::{Countdown, Duration};
use super::polynomial::{AtomId, Polynomial};
use super::recurrence::Recurrence;
use crate::arithmetic::Domain;
use crate::flat::{Block, Expression, Function, Operation};
use crate::names::{Name, Names};
use crate::types::Type;

pub struct Reader<'a> {
    algebra: &'a mut Algebra,
    names: &'a Names,
    functions: &'a FxHashMap<Name, &'a Function>,
    values: FxHashMap<Name, Polynomial>,
    open_calls: Vec<Name>,
}

impl<'a> Reader<'a> {
    pub fn new(
        algebra: &'a mut Algebra,
        names: &'a Names,
        functions: &'a FxHashMap<Name, &'a Function>,
    ) -> Self {
        Reader { algebra, names, functions, values: FxHashMap::default(), open_calls: Vec::new() }
    }

    /// The equations of a `for`, or of a `while` whose number of rounds can be told.
    pub fn recurrence(&mut self, operation: &Operation) -> Option<Recurrence> {
        let (Operation::For { state: names, initial, body, .. }
        | Operation::While { state: names, initial, body, .. }) = operation
        else {
            return None;
        };
        let initial = self.expressions(initial)?;
        let is_natural = self.algebra.domain == Domain::Natural;
        let state: Vec<AtomId> = names.iter().map(|_| self.algebra.unknown(is_natural)).collect();
        self.values.extend(names.iter().copied().zip(state.iter().copied().map(Polynomial::atom)));
        let round = self.algebra.unknown(true);
        let (next, duration) = match operation {
            Operation::For { count, index, .. } => {
                let count = self.expression(count)?;
                let rounds = if is_natural { count } else { self.algebra.positive(&count) };
                self.values.insert(*index, &Polynomial::atom(round) + 1);
                (self.round(body, &state, &initial)?, Duration { ends: Polynomial::one(), rounds })
            }
            Operation::While { test, .. } => {
                let truth = self.block(test)?.remove(0);
                let countdown = Countdown::of_test(self.algebra, &truth)?;
                let next = self.round(body, &state, &initial)?;
                let duration = self.duration(&countdown, &state, &initial, &next)?;
                (next, duration)
            }
            _ => return None,
        };
        Some(Recurrence { state, round, initial, next, duration })
    }

    /// The next state. A variable that every round leaves at its first constant, as a program
    /// does with scratch space, is read as that constant.
    fn round(
        &mut self,
        body: &Block,
        state: &[AtomId],
        initial: &[Polynomial],
    ) -> Option<Vec<Polynomial>> {
        let next = self.block(body)?;
        let mut fixed = Vec::new();
        for ((&variable, first), later) in state.iter().zip(initial).zip(&next) {
            if first.as_constant().is_some()
                && self.algebra.substitute(later, &[(variable, first)]) == *first
            {
                fixed.push((variable, first));
            }
        }
        Some(next.iter().map(|later| self.algebra.substitute(later, &fixed)).collect())
    }

    fn duration(
        &mut self,
        countdown: &Countdown,
        state: &[AtomId],
        initial: &[Polynomial],
        next: &[Polynomial],
    ) -> Option<Duration> {
        let [first, later] = [initial, next].map(|values| {
            let pairs: Vec<_> = state.iter().copied().zip(values).collect();
            self.algebra.substitute(&countdown.gap, &pairs)
        });
        // The gap of the next round may be cut off at 0, where the loop ends all the same.
        let later = match self.algebra.as_atom(&later).as_deref() {
            Some(Atom::Positive(uncut)) if !countdown.must_hit_zero => uncut.clone(),
            _ => later,
        };
        let pace = &countdown.gap - &countdown.assume(self.algebra, &later, true);
        if self.algebra.mentions(&pace, state) {
            return None;
        }
        countdown.duration(self.algebra, &first, &pace)
    }

    fn block(&mut self, block: &Block) -> Option<Vec<Polynomial>> {
        for statement in &block.statements {
            let results = self.operation(&statement.operation)?;
            self.values.extend(statement.targets.iter().copied().zip(results));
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
                let (then, otherwise) = (self.block(then)?, self.block(otherwise)?);
                let pairs = then.iter().zip(&otherwise);
                Some(
                    pairs.map(|(first, second)| self.algebra.when(&truth, first, second)).collect(),
                )
            }
            Operation::For { .. } | Operation::While { .. } => {
                let recurrence = self.recurrence(operation).filter(|it| it.duration.ends.is(1))?;
                recurrence.solve(self.algebra).into_iter().collect()
            }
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
        self.values.extend(function.parameters.iter().copied().zip(arguments));
        self.open_calls.push(callee);
        let results = self.block(&function.body);
        self.open_calls.pop();
        results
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
