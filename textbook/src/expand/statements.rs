//! Statements, other than calls.

use loopc_memory::deeper;
use loopc_systemt::flat::{Block, Expression, Operation, Statement};
use loopc_systemt::{Halt, Name, Type};

use super::{Expander, Value};
use crate::Dialect;
use crate::code::{Atom, Command, Test, assign, step, when, while_nonzero};
use crate::refusal::Refusal;
use crate::variables::Variable;

/// For each name of a loop's state, its variable, unless no round changes it.
type State = Vec<Option<Variable>>;

impl Expander<'_> {
    pub(super) fn statements(&mut self, block: &Block) -> Result<(), Refusal> {
        self.spend(1)?;
        deeper(|| {
            block.statements.iter().try_for_each(|statement| {
                self.statement(statement)?;
                self.spend(0)
            })
        })
    }

    fn statement(&mut self, Statement { targets, operation }: &Statement) -> Result<(), Refusal> {
        let before = self.size;
        match operation {
            Operation::Value(Expression::Variable(name)) => self.rebind(targets[0], *name),
            Operation::Value(expression) => {
                let value = self.remarked(Some(targets[0]), expression);
                self.bind(targets[0], value);
            }
            Operation::Function(_) => self.define(targets[0]),
            Operation::Call { callee, arguments } => self.call(targets, *callee, arguments)?,
            Operation::If { condition, then, otherwise } => {
                self.choice(targets, condition, [then, otherwise])?;
            }
            Operation::For { count, index, state, initial, body } => {
                self.bounded_loop(count, *index, state, initial, body)?;
                targets.iter().zip(state).for_each(|(&target, &last)| self.rebind(target, last));
            }
            Operation::While { state, initial, test, body } => {
                self.while_loop(state, initial, test, body)?;
                targets.iter().zip(state).for_each(|(&target, &last)| self.rebind(target, last));
            }
            Operation::NewCell(content) => {
                let (content, cell) = (self.atom(content), self.variable_for(targets[0]));
                self.variables.cells.push(cell);
                self.emit(assign(cell, content));
                self.frame.values.insert(targets[0], Value::Cell(cell));
            }
            Operation::Get(cell) => {
                let content = self.variable_for(targets[0]);
                let source = self.cell(*cell).map_or(Atom::ZERO, Atom::from);
                self.emit(assign(content, source));
                self.frame.values.insert(targets[0], Value::Number(content.into()));
            }
            Operation::Set(cell, content) => {
                let content = self.atom(content);
                self.emit_all(self.cell(*cell).map(|cell| assign(cell, content)));
            }
            Operation::Print(values) => {
                let values = self.values(values).into_iter().filter_map(Value::number).collect();
                self.emit(Command::Print(values));
            }
            Operation::Halt(halt) => {
                self.halt(*halt);
                self.frame.values.extend(targets.iter().map(|&target| (target, Value::Never)));
            }
            Operation::Comment(_) => {}
        }
        // One that writes nothing still takes time.
        self.size = self.size.max(before + 1);
        Ok(())
    }

    fn cell(&self, name: Name) -> Option<Variable> {
        match self.frame.values[&name] {
            Value::Cell(cell) => Some(cell),
            _ => None,
        }
    }

    fn halt(&mut self, halt: Halt) {
        if halt == Halt::OutOfFuel || self.request.fuel.is_some() {
            return self.emit(Command::Halt);
        }
        let always = self.variables.temporary();
        let remark = Command::Comment("Ω".into());
        self.emit_all([remark, assign(always, Atom::ONE), while_nonzero(always, Vec::new())]);
    }

    fn choice(
        &mut self,
        targets: &[Name],
        condition: &Expression,
        [then, otherwise]: [&Block; 2],
    ) -> Result<(), Refusal> {
        self.remark_on_condition("if", condition);
        let test = self.test(condition);
        let mut branch = |block: &Block| {
            self.nested(|this| this.statements(block).map(|()| this.values(&block.results)))
        };
        let ((mut then, firsts), (mut otherwise, seconds)) = (branch(then)?, branch(otherwise)?);
        for ((&target, first), second) in targets.iter().zip(firsts).zip(seconds) {
            let value = match (first, second) {
                (first, second) if first == second => first,
                (Value::Never, only) | (only, Value::Never) if !self.is_number(target) => only,
                (first, second) => {
                    let (Some(first), Some(second)) = (first.number(), second.number()) else {
                        return Err(self.higher_order(target));
                    };
                    let variable = self.variable_for(target);
                    then.push(assign(variable, first));
                    otherwise.push(assign(variable, second));
                    Value::Number(variable.into())
                }
            };
            self.frame.values.insert(target, value);
        }
        self.emit(Command::If { test, then, otherwise });
        Ok(())
    }

    fn bounded_loop(
        &mut self,
        count: &Expression,
        index: Name,
        names: &[Name],
        initial: &[Expression],
        body: &Block,
    ) -> Result<(), Refusal> {
        let mut rounds = self.remarked(None, count).number().expect("a count is a number");
        let state = self.enter(names, initial)?;
        // Reading the count from its copy lets the two be one register.
        let copy = initial.iter().zip(&state).find(|(value, it)| *value == count && it.is_some());
        if let (Atom::Variable(_), Some((_, Some(copy)))) = (&rounds, copy) {
            rounds = (*copy).into();
        }
        let counter = self.survey.is_read[index.index()].then(|| self.variable_for(index));
        self.emit_all(counter.map(|counter| assign(counter, Atom::ZERO)));
        self.frame.values.extend(counter.map(|counter| (index, Value::Number(counter.into()))));
        let invocations = self.invocations;
        let (mut body, ()) = self.nested(|this| {
            this.emit_all(counter.map(|counter| step(counter, 1)));
            this.round(&state, body)
        })?;
        if !self.has_invoked_since(invocations)? {
            self.emit(Command::Loop { count: rounds, body, is_written: true });
            return Ok(());
        }
        // The rounds that are left must go on the stack like any variable.
        let left = self.variables.temporary();
        body.insert(0, step(left, -1));
        self.emit_all([assign(left, rounds), while_nonzero(left, body)]);
        Ok(())
    }

    fn while_loop(
        &mut self,
        names: &[Name],
        initial: &[Expression],
        condition: &Block,
        body: &Block,
    ) -> Result<(), Refusal> {
        let state = self.enter(names, initial)?;
        self.remark_on_condition("as long as", &condition.results[0]);
        let fuel = self.counted_fuel().map(|fuel| (self.variables.temporary(), fuel));
        self.emit_all(fuel.map(|(left, fuel)| assign(left, Atom::Number(fuel.into()))));
        let invocations = self.invocations;
        let (before, test) = self.nested(|this| {
            if let Some((left, _)) = fuel {
                let is_spent = Test::nonzero(left).negated();
                this.emit_all([when(is_spent, vec![Command::Halt]), step(left, -1)]);
            }
            this.statements(condition)?;
            Ok(match this.request.dialect {
                Dialect::While => this.nonzero_test(&condition.results[0]),
                Dialect::Loop | Dialect::Goto => this.test(&condition.results[0]),
            })
        })?;
        let (body, ()) = self.nested(|this| this.round(&state, body))?;
        self.has_invoked_since(invocations)?;
        self.emit(Command::While { before, test, body });
        Ok(())
    }

    /// In LOOP, no count of rounds is known to be enough for a recursion that calls from a loop.
    fn has_invoked_since(&self, invocations: usize) -> Result<bool, Refusal> {
        match self.invocations > invocations {
            true if self.request.dialect == Dialect::Loop => Err(Refusal::MustUnroll),
            has_invoked => Ok(has_invoked),
        }
    }

    fn enter(&mut self, names: &[Name], initial: &[Expression]) -> Result<State, Refusal> {
        let mut state = Vec::new();
        for (&name, value) in names.iter().zip(self.values(initial)) {
            if self.survey.is_unchanged[name.index()] {
                self.frame.values.insert(name, value);
                state.push(None);
                continue;
            }
            let first = value.number().filter(|_| self.is_number(name));
            let first = first.ok_or_else(|| self.higher_order(name))?;
            let variable = self.variable_for(name);
            self.emit(assign(variable, first));
            self.frame.values.insert(name, Value::Number(variable.into()));
            state.push(Some(variable));
        }
        Ok(state)
    }

    fn round(&mut self, state: &State, body: &Block) -> Result<(), Refusal> {
        self.statements(body)?;
        let next = state.iter().zip(self.values(&body.results));
        self.assign_all(next.filter_map(|(variable, value)| Some(((*variable)?, value))).collect())
    }

    pub(super) fn is_number(&self, name: Name) -> bool {
        *self.program.names.type_of(name) == Type::Int
    }

    pub(super) fn higher_order(&self, name: Name) -> Refusal {
        Refusal::HigherOrder((!self.is_invented(name)).then(|| self.spelling(name).to_owned()))
    }
}
