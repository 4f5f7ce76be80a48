//! Runs flat code on symbolic values, through calls and inner loops. It gives up at an effect, at
//! a procedure that it does not know, and at a loop that has no closed form, unless it is asked
//! for one [`Round`]: that notes on which paths they lie.

use loopc_memory::FxHashMap;

use super::atoms::{Algebra, Atom, Condition};
use super::countdown::{Countdown, Duration};
use super::polynomial::{AtomId, Polynomial};
use super::recurrence::Recurrence;
use super::reduced;
use super::round::Round;
use crate::arithmetic::Domain;
use crate::flat::{Block, Expression, Function, Operation, Statement};
use crate::names::{Name, Names};
use crate::types::Type;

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

/// What could not be read.
struct Gaps {
    /// The unknowns that stand for its results.
    unread: Vec<AtomId>,
    /// Not 0 where the current block has had an effect, or might not have ended.
    acts: Polynomial,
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

    /// `count` stands for the count of a `for`.
    pub fn any_round(mut self, operation: &Operation, count: Option<&Expression>) -> Option<Round> {
        let (Operation::For { state: names, initial, body, .. }
        | Operation::While { state: names, initial, body, .. }) = operation
        else {
            return None;
        };
        let mut state = self.unknown_state(names);
        self.gaps = Some(Gaps { unread: Vec::new(), acts: Polynomial::zero() });
        let (mut goes_on, mut left, mut counted) = (Polynomial::one(), None, None);
        match operation {
            Operation::For { index, .. } => {
                state.push(self.algebra.unknown(true));
                let done = Polynomial::atom(*state.last()?);
                left = Some(&self.expression(count?)? - &done);
                self.define(&[*index], vec![counted.insert(&done + 1).clone()]);
            }
            Operation::While { test, .. } => goes_on = self.block(test)?.remove(0),
            _ => return None,
        }
        let next = self.block(body)?.into_iter().chain(counted).collect();
        let initial = self.expressions(initial)?;
        let Gaps { unread, acts } = self.gaps?;
        let goes_on = self.algebra.test(Condition::Zero(goes_on), false);
        let is_plain = self.algebra.when(&acts, &Polynomial::zero(), &goes_on);
        let mut round = Round { state, next, is_plain, unread, left };
        round.tie_counters(self.algebra, &initial);
        Some(round)
    }

    fn unknown_state(&mut self, names: &[Name]) -> Vec<AtomId> {
        let is_natural = self.algebra.domain == Domain::Natural;
        let state: Vec<AtomId> = names.iter().map(|_| self.algebra.unknown(is_natural)).collect();
        self.define(names, state.iter().copied().map(Polynomial::atom).collect());
        state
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
        let state = self.unknown_state(names);
        let round = self.algebra.unknown(true);
        let (next, duration) = match operation {
            Operation::For { count, index, .. } => {
                let count = self.expression(count)?;
                let rounds = if is_natural { count } else { self.algebra.positive(&count) };
                self.define(&[*index], vec![&Polynomial::atom(round) + 1]);
                (self.round(body, &state, &initial)?, Duration { ends: Polynomial::one(), rounds })
            }
            Operation::While { test, .. } => {
                let truth = self.block(test)?.remove(0);
                let next = self.round(body, &state, &initial)?;
                let truth = self.algebra.without_derived(&truth, &state, &initial, &next);
                let countdown = Countdown::of_test(self.algebra, &truth)?;
                let duration = self.duration(&countdown, &state, &initial, &next)?;
                (next, duration)
            }
            _ => return None,
        };
        Some(Recurrence { state, round, initial, next, duration })
    }

    /// Like [`Reader::recurrence`], with values that must not be negative in any round.
    pub fn recurrence_provided(
        &mut self,
        operation: &Operation,
    ) -> Option<(Recurrence, Vec<Polynomial>)> {
        let outer = self.provisos.replace(Vec::new());
        let recurrence = self.recurrence(operation);
        recurrence.zip(std::mem::replace(&mut self.provisos, outer))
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
            Operation::For { .. } | Operation::While { .. } if self.provisos.is_some() => {
                let (recurrence, provisos) = self.recurrence_provided(operation)?;
                let (values, left) = reduced::last_state(self.algebra, &recurrence, &provisos)?;
                self.provisos.as_mut()?.extend(left);
                Some(values)
            }
            Operation::For { .. } | Operation::While { .. } => {
                let gaps = self.gaps.take();
                let recurrence = self.recurrence(operation);
                self.gaps = gaps;
                match recurrence {
                    Some(recurrence) => self.last_state(&recurrence),
                    None => self.at_most_once(operation),
                }
            }
            Operation::NewCell(_)
            | Operation::Get(_)
            | Operation::Set(..)
            | Operation::Print(_)
            | Operation::Halt(_)
            | Operation::Comment(_) => None,
        }
    }

    fn last_state(&mut self, recurrence: &Recurrence) -> Option<Vec<Polynomial>> {
        let Duration { ends, rounds } = &recurrence.duration;
        let is_endless = self.algebra.test(Condition::Zero(ends.clone()), true);
        self.note_acts(&is_endless)?;
        let forms = recurrence.solve(self.algebra).into_iter().zip(&recurrence.initial);
        let last = |(form, first): (Option<Polynomial>, &Polynomial)| {
            let value = form.or_else(|| self.unread_if(rounds, first))?;
            Some(self.algebra.when(ends, &value, first))
        };
        forms.map(last).collect()
    }

    /// A `while` that stops after one round is how the strict language says `if`.
    fn at_most_once(&mut self, operation: &Operation) -> Option<Vec<Polynomial>> {
        let Operation::While { state, test, body, .. } = operation else { return None };
        let (runs, initial) = self.entry_of(operation)?;
        let (next, acts) = self.branch(body)?;
        self.define(state, next.clone());
        let (again, test_acts) = self.branch(test)?;
        let is_more = self.algebra.when(&acts, &Polynomial::one(), &test_acts);
        let is_more = self.algebra.when(&is_more, &Polynomial::one(), &again[0]);
        let acts = self.algebra.when(&runs, &is_more, &Polynomial::zero());
        self.note_acts(&acts)?;
        let pairs = next.iter().zip(&initial);
        Some(pairs.map(|(next, first)| self.algebra.when(&runs, next, first)).collect())
    }

    /// The results of a block, and where it acts.
    fn branch(&mut self, block: &Block) -> Option<(Vec<Polynomial>, Polynomial)> {
        let exchange = |gaps: &mut Option<Gaps>, acts| match gaps {
            Some(gaps) => std::mem::replace(&mut gaps.acts, acts),
            None => acts,
        };
        let earlier = exchange(&mut self.gaps, Polynomial::zero());
        let results = self.block(block);
        let acts = exchange(&mut self.gaps, earlier);
        Some((results?, acts))
    }

    fn note_acts(&mut self, acts: &Polynomial) -> Option<()> {
        if !acts.is_zero() {
            let gaps = self.gaps.as_mut()?;
            gaps.acts = self.algebra.when(&gaps.acts, &Polynomial::one(), acts);
        }
        Some(())
    }

    /// Unknown results for a statement that cannot be read. A loop of no rounds is harmless.
    fn skip(&mut self, Statement { targets, operation }: &Statement) -> Option<Vec<Polynomial>> {
        let gaps = self.gaps.take()?;
        let entered = self.entry_of(operation);
        self.gaps = Some(gaps);
        let (runs, initial) =
            entered.unwrap_or_else(|| (Polynomial::one(), vec![Polynomial::zero(); targets.len()]));
        self.algebra.spend(targets.len()).then_some(())?;
        self.note_acts(&runs)?;
        initial.iter().map(|first| self.unread_if(&runs, first)).collect()
    }

    /// Whether a loop runs at all, and its first state.
    fn entry_of(&mut self, operation: &Operation) -> Option<(Polynomial, Vec<Polynomial>)> {
        match operation {
            Operation::For { count, initial, .. } => {
                let count = self.expression(count)?;
                Some((self.algebra.test(Condition::Above(count), true), self.expressions(initial)?))
            }
            Operation::While { state, initial, test, .. } => {
                let initial = self.expressions(initial)?;
                self.define(state, initial.clone());
                Some((self.block(test)?.remove(0), initial))
            }
            _ => None,
        }
    }

    fn unread_if(&mut self, truth: &Polynomial, otherwise: &Polynomial) -> Option<Polynomial> {
        let gaps = self.gaps.as_mut()?;
        let unknown = self.algebra.unknown(self.algebra.domain == Domain::Natural);
        gaps.unread.push(unknown);
        Some(self.algebra.when(truth, &Polynomial::atom(unknown), otherwise))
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
