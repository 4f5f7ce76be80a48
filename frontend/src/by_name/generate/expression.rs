//! Expressions. Each emits bindings for whatever has an effect or takes time, in order, and returns
//! its values as terms that have neither, so those can be used at any later point.

use loopc_systemt::typing::type_of;
use loopc_systemt::{Binary, Name, Term, Type, Unary};

use super::generator::{Generator, Goal};
use crate::by_name::analysis::Shape;
use crate::by_name::convention::value_type;
use crate::by_name::residual::{Expression, Item};
use crate::by_name::tree::result_type;

/// A longer chain of operators is named in pieces, so that it is not a deep term.
const LONGEST_CHAIN: usize = 16;

impl Generator<'_> {
    pub fn values(&mut self, expression: &Expression, goal: Goal) -> Vec<Term> {
        match (expression, goal) {
            (Expression::IfZero(parts), _) => self.choice(parts, goal),
            (Expression::Block(items, last), _) => {
                let outer = self.output.origin;
                items.iter().for_each(|item| self.item(item));
                let values = match (self.plan.loops.ending(items), &**last) {
                    (Some((name, body)), Expression::Call(_, arguments)) => {
                        let initial = self.arguments(name, arguments);
                        self.repeat(name, body, initial, goal)
                    }
                    _ => self.values(last, goal),
                };
                self.output.origin = outer;
                values
            }
            (Expression::Call(called, arguments), Goal::Round(name, shape)) if *called == name => {
                let arguments = self.arguments(name, arguments);
                if shape == Shape::Flagged { self.going_on(name, arguments) } else { arguments }
            }
            _ => {
                let values = self.evaluate(expression);
                self.ending_with(values, goal)
            }
        }
    }

    /// For anything but a command.
    fn value(&mut self, expression: &Expression) -> Term {
        Term::tuple(self.values(expression, Goal::Value))
    }

    fn evaluate(&mut self, expression: &Expression) -> Vec<Term> {
        let to_run = match expression {
            Expression::IfZero(_) | Expression::Block(..) => unreachable!("`values` handles these"),
            Expression::Skip => return Vec::new(),
            Expression::Note(span) => {
                self.output.comment(self.notes.of_statement(span.range().start));
                self.output.origin = self.lowering.origin(*span);
                return Vec::new();
            }
            Expression::Halt(halt, its_type) => Term::Halt(*halt, value_type(its_type)),
            Expression::Number(number) => return vec![Term::Number(number.clone())],
            Expression::Location(name) => return vec![self.variable(*name)],
            Expression::Use(name) if self.plan.passing.is_value(*name) => {
                let is_command = *self.residual.names.type_of(*name) == Type::unit();
                return if is_command { Vec::new() } else { vec![self.variable(*name)] };
            }
            Expression::Use(name) => Term::apply(self.variable(*name), Term::tuple([])),
            Expression::Operators(first, rest) => return vec![self.operators(first, rest)],
            Expression::Get(target) => match self.threaded(target) {
                Some(variable) => return vec![self.variable(variable)],
                None => Term::Get(Box::new(self.value(target))),
            },
            Expression::Set(target, value) => match self.threaded(target) {
                Some(variable) => {
                    let value = self.value(value);
                    self.assign(variable, value);
                    return Vec::new();
                }
                None => Term::Set(Box::new(self.value(target)), Box::new(self.value(value))),
            },
            Expression::Call(name, arguments) => {
                Term::apply(self.variable(*name), Term::tuple(self.arguments(*name, arguments)))
            }
            Expression::Apply(procedure, arguments) => {
                let procedure = self.value(procedure);
                let arguments = arguments.iter().map(|argument| self.by_name(argument));
                Term::apply(procedure, Term::tuple(arguments))
            }
            Expression::Procedure(parameters, body) => return vec![self.closure(parameters, body)],
        };
        self.output.run(to_run)
    }

    fn operators(&mut self, first: &Expression, rest: &[(Binary, Expression)]) -> Term {
        let mut left = self.value(first);
        for (position, (operator, right)) in rest.iter().enumerate() {
            if position % LONGEST_CHAIN == LONGEST_CHAIN - 1 {
                left = Term::tuple(self.output.run(left));
            }
            left = Term::binary(*operator, left, self.value(right));
        }
        left
    }

    fn choice(&mut self, parts: &[Expression; 3], goal: Goal) -> Vec<Term> {
        let test = self.value(&parts[0]);
        let state = self.assigned(&[&parts[1], &parts[2]]);
        let mut types = Vec::new();
        let [zero, otherwise] = [&parts[1], &parts[2]].map(|branch| {
            self.threading(&state, |this| {
                let values = this.values(branch, goal);
                types = values.iter().map(|value| type_of(&this.output.names, value)).collect();
                values
            })
        });
        self.output.bind_results(Term::if_else(test, otherwise, zero), types, &state)
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Do(command) => drop(self.values(command, Goal::Value)),
            Item::New(variable, first) => {
                let first = self.value(first);
                let is_cell = self.plan.cells.contains(variable);
                self.assign(*variable, if is_cell { Term::New(Box::new(first)) } else { first });
            }
            Item::Let(name, value) => {
                self.comment_on(*name);
                let is_value = self.plan.passing.is_value(*name);
                let value = if is_value { self.value(value) } else { self.thunk(value) };
                self.assign(*name, value);
            }
            Item::Define(name, _) if self.plan.loops.is_in_place(*name) => self.comment_on(*name),
            Item::Define(name, body) => self.define(*name, body),
        }
    }

    /// A procedure that captures nothing becomes a definition of the program.
    fn define(&mut self, name: Name, body: &Expression) {
        let heading = self.notes.heading(self.notes_of(name));
        let parameters = self.residual.parameters_of(name);
        let result = value_type(result_type(self.residual.names.type_of(name), parameters.len()));
        let bound = self.declare(parameters);
        let its_type = Type::function(self.output.names.pattern_type(&bound), result);
        let own = self.output.names.fresh(self.residual.names.spelling(name), its_type);
        self.output.set_current(name, own);
        let function = if self.plan.loops.shape(name).is_some() {
            let initial = self.output.current_terms(parameters);
            let body = self.nested(|this| this.repeat(name, body, initial, Goal::Value));
            Term::lambda(bound, body)
        } else if self.plan.loops.is_recursive(name) {
            Term::Fix { name: own, parameters: bound, body: Box::new(self.whole(body)) }
        } else {
            Term::lambda(bound, self.whole(body))
        };
        let outer = self.output.renew(&[name]);
        self.output.names.set_heading(outer[0], heading);
        let captures = self.residual.captures(name, body);
        if captures.iter().all(|mention| self.top_level.contains(&mention.name())) {
            self.top_level.insert(name);
            self.definitions.push((outer[0], function));
        } else {
            self.output.bind(outer, function);
        }
    }

    fn closure(&mut self, parameters: &[Name], body: &Expression) -> Term {
        let passes_on = |name: Name, arguments: &[Expression]| {
            let expected = self.residual.parameters_of(name);
            arguments.len() == parameters.len()
                && arguments.iter().zip(parameters).zip(expected).all(
                    |((argument, own), theirs)| {
                        matches!(argument, Expression::Use(used) if used == own)
                            && self.plan.passing.is_value(*own)
                                == self.plan.passing.is_value(*theirs)
                    },
                )
        };
        match body {
            Expression::Call(name, arguments) if passes_on(*name, arguments) => {
                self.variable(*name)
            }
            _ => Term::lambda(self.declare(parameters), self.whole(body)),
        }
    }

    fn arguments(&mut self, procedure: Name, arguments: &[Expression]) -> Vec<Term> {
        let pairs = self.residual.parameters_of(procedure).iter().zip(arguments);
        let passed =
            pairs.map(|(&parameter, argument)| match self.plan.passing.is_value(parameter) {
                true => self.value(argument),
                false => self.thunk(argument),
            });
        passed.collect()
    }

    /// An argument of an unknown procedure.
    fn by_name(&mut self, argument: &Expression) -> Term {
        match argument {
            Expression::Procedure(..) => self.value(argument),
            Expression::Use(name) if self.residual.names.type_of(*name).as_function().is_some() => {
                self.value(argument)
            }
            _ => self.thunk(argument),
        }
    }

    fn thunk(&mut self, expression: &Expression) -> Term {
        match expression {
            Expression::Use(name) if !self.plan.passing.is_value(*name) => self.variable(*name),
            Expression::Call(name, arguments)
                if arguments.is_empty() && self.is_effectful(*name) =>
            {
                self.variable(*name)
            }
            Expression::Number(_) | Expression::Skip | Expression::Use(_) => {
                Term::lambda(Vec::new(), self.whole(expression))
            }
            _ if self.plan.passing.is_pure(self.residual, expression) => {
                Term::Delay(Box::new(self.whole(expression)))
            }
            _ => Term::lambda(Vec::new(), self.whole(expression)),
        }
    }

    fn is_effectful(&self, procedure: Name) -> bool {
        !self.plan.passing.is_pure(self.residual, &Expression::Call(procedure, Vec::new()))
    }

    /// The inputs and the body of the entry.
    pub fn entry(&mut self) -> (Vec<Name>, Term) {
        (self.declare(&self.residual.inputs), self.whole(&self.residual.body))
    }

    /// Runs a loop from these arguments, and then gives its result to the goal.
    fn repeat(
        &mut self,
        name: Name,
        body: &Expression,
        initial: Vec<Term>,
        goal: Goal,
    ) -> Vec<Term> {
        let shape = self.plan.loops.shape(name).expect("the procedure is a loop");
        let parameters = self.residual.parameters_of(name);
        let outer = self.enter_loop(name);
        let Some([test, again, exit]) = shape.parts(body) else {
            let result = self.flagged(name, body, initial);
            self.output.origin = outer;
            return self.ending_with(result, goal);
        };
        let assigned = self.assigned(&[again]);
        let initial = Term::tuple(initial.into_iter().chain(self.output.current_terms(&assigned)));
        let state = [self.declare(parameters), self.output.renew(&assigned)].concat();
        let condition = self.nested(|this| match (this.value(test), shape) {
            (test, Shape::Tested { repeats_on_zero: true }) => vec![Term::unary(Unary::Not, test)],
            (test, _) => vec![test],
        });
        let round = self.threading(&assigned, |this| this.values(again, Goal::Round(name, shape)));
        let last = self.output.renew(&[parameters, &assigned].concat());
        self.output.bind(last, Term::while_loop(state, initial, condition, round));
        self.output.origin = outer;
        self.values(exit, goal)
    }

    fn flagged(&mut self, name: Name, body: &Expression, arguments: Vec<Term>) -> Vec<Term> {
        let parameters = self.residual.parameters_of(name);
        let (goal, assigned) = (Goal::Round(name, Shape::Flagged), self.assigned(&[body]));
        // Fuel pays for a loop's tests but for a recursion's calls. With the first round before
        // the loop, there are as many of one as of the other.
        let initial = if self.plan.has_fuel {
            let pattern = self.declare(parameters);
            self.output.bind(pattern, Term::tuple(arguments));
            self.values(body, goal)
        } else {
            self.going_on(name, arguments)
        };
        let has_result = initial.len() > parameters.len() + 1;
        let initial = Term::tuple(initial.into_iter().chain(self.output.current_terms(&assigned)));
        let state_names = |this: &mut Self| {
            let mut names = vec![this.output.names.fresh("again", Type::Int)];
            names.extend(this.declare(parameters));
            names.extend(has_result.then(|| this.output.names.fresh("result", Type::Int)));
            names.extend(this.output.renew(&assigned));
            names
        };
        let state = state_names(self);
        let round = self.threading(&assigned, |this| this.values(body, goal));
        let (last, condition) = (state_names(self), Term::Variable(state[0]));
        let result = has_result.then(|| Term::Variable(last[parameters.len() + 1]));
        self.output.bind(last, Term::while_loop(state, initial, condition, round));
        result.into_iter().collect()
    }

    /// The body of a closure.
    fn whole(&mut self, expression: &Expression) -> Term {
        self.nested(|this| this.values(expression, Goal::Value))
    }
}
