//! From blocks of the flat form to statements over mutable variables.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::{Halt, Name, Names, flat};

use super::lifting::Lifting;
use super::locals::Locals;
use super::tree::{Call, Expression, Function, Program, Statement, Target};

mod control;
mod functions;

/// What the earlier passes found out.
#[derive(Clone, Copy)]
pub struct Findings<'a> {
    pub parts: &'a FxHashSet<Name>,
    pub lifting: &'a Lifting,
    pub lifetimes: &'a flat::Lifetimes,
    pub nested: &'a FxHashSet<Name>,
}

pub fn lower(program: &flat::Program, findings: Findings<'_>) -> Program {
    let mut lowerer = Lowerer {
        source: &program.names,
        findings,
        locals: Locals::new(&program.names, findings.lifetimes),
        statements: Vec::new(),
        waiting: FxHashMap::default(),
        functions: Vec::new(),
        lifted: FxHashMap::default(),
        unfinished: FxHashSet::default(),
        needs_stack_guard: false,
    };
    program.definitions.iter().for_each(|(name, function)| lowerer.lift(*name, function));
    let Lowerer { locals, mut functions, lifted, .. } = lowerer;
    for function in &mut functions {
        // What nothing mentions is entered once, from outside.
        function.routine.needs_stack_guard &= locals.facts[function.name.index()].is_read;
    }
    let mut exports = program.exports.clone();
    exports.iter_mut().for_each(|export| export.function = lifted[&export.function]);
    let Locals { variables: names, facts, .. } = locals;
    Program { names, domain: program.domain, functions, exports, facts }
}

struct Lowerer<'a> {
    source: &'a Names,
    findings: Findings<'a>,
    locals: Locals<'a>,
    /// Those of the block being built.
    statements: Vec<Statement>,
    /// The values of nested results, until their one use.
    waiting: FxHashMap<Name, Expression>,
    functions: Vec<Function>,
    /// The top-level function for each lifted or outlined one.
    lifted: FxHashMap<Name, Name>,
    /// The lifted functions that we are inside, so that a call of one is recursive.
    unfinished: FxHashSet<Name>,
    /// Of the routine being built.
    needs_stack_guard: bool,
}

impl Lowerer<'_> {
    fn statement(&mut self, flat::Statement { targets, operation }: &flat::Statement) {
        let mut origin = None;
        let value = match operation {
            flat::Operation::Value(value) => {
                value.for_each_use(&mut |name| origin = origin.or(Some(name)));
                self.expression(value)
            }
            flat::Operation::Function(function) => match self.function(targets[0], function) {
                Some(closure) => closure,
                None => return,
            },
            flat::Operation::Call { callee, arguments } => {
                let call = self.call(*callee, arguments);
                if !matches!(targets[..], [only] if self.is_used(only)) {
                    return self.call_statement(targets, call);
                }
                Expression::Call(call)
            }
            flat::Operation::If { condition, then, otherwise } => {
                return self.if_statement(targets, condition, [then, otherwise]);
            }
            flat::Operation::For { count, index, state, initial, body } => {
                return self.for_loop(targets, count, *index, state, initial, body);
            }
            flat::Operation::While { state, initial, test, body } => {
                return self.while_loop(targets, state, initial, test, body);
            }
            flat::Operation::NewCell(value) => Expression::NewCell(self.expression(value).into()),
            flat::Operation::Get(cell) => Expression::Get(self.locals.read(*cell)),
            flat::Operation::Print(numbers) => {
                let statement = Statement::Print(self.expressions(numbers));
                return self.statements.push(statement);
            }
            flat::Operation::Set(cell, value) => {
                let statement = Statement::Set(self.locals.read(*cell), self.expression(value));
                return self.statements.push(statement);
            }
            flat::Operation::Halt(halt) => return self.halt(*halt, targets),
            flat::Operation::Comment(text) => {
                return self.statements.push(Statement::Comment(text.clone()));
            }
        };
        self.define(targets[0], origin, value);
    }

    fn is_used(&self, name: Name) -> bool {
        self.findings.lifetimes.use_count(name) > 0
    }

    fn define(&mut self, name: Name, origin: Option<Name>, value: Expression) {
        if self.findings.nested.contains(&name) {
            self.waiting.insert(name, value);
            return;
        }
        let target = self.choose(name, origin, &mut FxHashSet::default());
        self.settle(target, name);
        match target {
            Target::Declare(variable) => self.statements.push(Statement::Let(variable, value)),
            Target::Assign(variable) if value.as_variable() != Some(variable) => {
                self.locals.facts[variable.index()].is_mutable = true;
                self.statements.push(Statement::Assign(variable, value));
            }
            _ => {}
        }
    }

    /// A name that a closure captures gets a variable to itself, which saves a copy.
    fn choose(&mut self, name: Name, origin: Option<Name>, taken: &mut FxHashSet<Name>) -> Target {
        if !self.is_used(name) {
            Target::Discard
        } else if self.findings.lifting.is_captured(name) {
            Target::Declare(self.locals.fresh(name))
        } else {
            self.locals.choose(name, origin, taken)
        }
    }

    fn choose_all(&mut self, names: &[Name]) -> Vec<Target> {
        let mut taken = FxHashSet::default();
        names.iter().map(|&name| self.choose(name, None, &mut taken)).collect()
    }

    fn settle(&mut self, target: Target, name: Name) {
        if let Target::Declare(variable) | Target::Assign(variable) = target {
            self.locals.occupy(variable, name);
        }
    }

    fn call_statement(&mut self, names: &[Name], call: Call) {
        let targets = self.choose_all(names);
        for (&target, &name) in targets.iter().zip(names) {
            self.settle(target, name);
            if let Target::Assign(variable) = target {
                self.locals.facts[variable.index()].is_mutable = true;
            }
        }
        self.statements.push(Statement::Call(targets, call));
    }

    fn halt(&mut self, halt: Halt, targets: &[Name]) {
        let used: Vec<Name> = targets.iter().copied().filter(|&name| self.is_used(name)).collect();
        if used.is_empty() {
            self.statements.push(Statement::Halt(halt));
        }
        for name in used {
            let variable = self.locals.constant(name);
            let value = Expression::Halt(halt, self.source.type_of(name).clone());
            self.statements.push(Statement::Let(variable, value));
        }
    }

    fn expressions(&mut self, values: &[flat::Expression]) -> Vec<Expression> {
        values.iter().map(|value| self.expression(value)).collect()
    }

    fn expression(&mut self, value: &flat::Expression) -> Expression {
        match value {
            flat::Expression::Variable(name) if self.findings.lifting.lifted(*name).is_some() => {
                self.wrap(*name, false)
            }
            flat::Expression::Variable(name) => match self.waiting.remove(name) {
                Some(value) => value,
                None => Expression::variable(self.locals.read(*name)),
            },
            flat::Expression::Number(number) => Expression::Number(number.clone()),
            flat::Expression::Binary(operator, left, right) => {
                let (left, right) = (self.expression(left), self.expression(right));
                Expression::Binary(*operator, left.into(), right.into())
            }
            flat::Expression::Select(parts) => {
                Expression::Select(parts.each_ref().map(|part| self.expression(part)).into())
            }
        }
    }

    /// Runs `build` in a scope of its own, and returns the statements that it made.
    fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> (Vec<Statement>, T) {
        let mark = self.locals.enter_block();
        let outer = std::mem::take(&mut self.statements);
        let result = build(self);
        self.locals.leave(mark);
        (std::mem::replace(&mut self.statements, outer), result)
    }
}
