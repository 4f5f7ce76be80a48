//! Big-step evaluation of the tree as it is written: call by value, from left to right, with the
//! pending premises on the heap.

use std::cell::RefCell;
use std::rc::Rc;

use dashu_int::IBig;
use loopc_frontend::lambda::{Binding, Kind, Pattern};
use loopc_frontend::t_text::Program;
use loopc_frontend::t_text::interface::assemble;
use loopc_frontend::t_text::tree::{File, Form, Term, loop_parts, opened};
use loopc_frontend::{Error, ErrorKind, Recursor};
use loopc_memory::make_room;
use loopc_systemt::vocabulary::Primitive;
use loopc_systemt::{Binary, Domain, Limit, MAX_CALL_DEPTH, Unary};

use super::judgement::describe;
use super::value::{Bound, Delayed, Environment, Value};
use crate::arithmetic;
use crate::census::Census;
use crate::derivation::Derivation;
use crate::execution::Execution;

pub fn run(
    &Program { ref file, domain, entry: ref interface, .. }: &Program,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<loopc_systemt::Value, Error> {
    Derivation::record(execution, |derivation| {
        let (stack, census, forcing) = Default::default();
        let (environment, depth, cells) = (Environment::default(), 0, 0);
        let mut interpreter = Interpreter {
            file,
            domain,
            derivation,
            stack,
            environment,
            depth,
            census,
            cells,
            forcing,
        };
        let mut leaves = inputs.iter().cloned().map(Value::Number);
        let arguments: Vec<_> = interface
            .arguments
            .iter()
            .map(|each| assemble(each, &mut leaves, Value::tuple))
            .collect();
        for argument in arguments.into_iter().rev() {
            interpreter.wait(Wait::ApplyTo(argument))?;
        }
        let mut next = interpreter.bindings(file.before_entry(), &file.entry)?;
        loop {
            next = match next {
                Next::Evaluate(term) => interpreter.evaluate(term)?,
                Next::Return(value) => {
                    interpreter.derivation.close(interpreter.stack.len(), || value.brief(2));
                    let Some(frame) = interpreter.stack.pop() else { return Ok(value.result()) };
                    (interpreter.environment, interpreter.depth) = (frame.environment, frame.depth);
                    interpreter.resume(frame.wait, value)?
                }
            };
        }
    })
}

struct Interpreter<'a, 'd, 'x, 'e> {
    file: &'a File,
    domain: Domain,
    derivation: &'d mut Derivation<'x, 'e>,
    stack: Vec<Frame<'a>>,
    environment: Environment<'a>,
    /// Of the next node of the derivation.
    depth: usize,
    census: Census,
    /// How many cells have been made.
    cells: u64,
    /// That count at the start of each `delay` that is being evaluated.
    forcing: Vec<u64>,
}

enum Next<'a> {
    Evaluate(&'a Term),
    Return(Value<'a>),
}

struct Frame<'a> {
    wait: Wait<'a>,
    environment: Environment<'a>,
    depth: usize,
}

/// What is to be done with the value of a premise.
enum Wait<'a> {
    /// It is a function, for these arguments.
    Callee(&'a [Term]),
    Argument(Value<'a>),
    ApplyTo(Value<'a>),
    /// It is the value of the first of these bindings.
    Bind(&'a [Binding<Form>], &'a Term),
    Left(&'a [(Binary, Term)]),
    Right(Binary, Value<'a>),
    /// It is the next operand of a form, after those that are known.
    Operand(Form, &'a [Term], Vec<Value<'a>>),
    Branch(&'a [Term]),
    /// It is the state of a `rec` with this step function, after some rounds out of a count.
    Round(Recursor, Box<(Value<'a>, IBig, IBig)>),
    /// It is the state of a `while`, after this many rounds.
    State(&'a Term, u64),
    Condition(&'a Term, u64, Value<'a>),
    Remember(Rc<RefCell<Delayed<'a>>>),
}

type Outcome<'a> = Result<Next<'a>, Error>;

impl<'a> Interpreter<'a, '_, '_, '_> {
    fn wait(&mut self, wait: Wait<'a>) -> Result<(), Limit> {
        if self.stack.len() == MAX_CALL_DEPTH {
            return Err(Limit::Depth);
        }
        make_room(&mut self.stack, 1)?;
        self.stack.push(Frame { wait, environment: self.environment.clone(), depth: self.depth });
        Ok(())
    }

    fn premise(&mut self, term: &'a Term, wait: Wait<'a>) -> Outcome<'a> {
        self.wait(wait)?;
        Ok(Next::Evaluate(term))
    }

    fn evaluate(&mut self, term: &'a Term) -> Outcome<'a> {
        let (file, environment, depth) = (self.file, &self.environment, self.depth);
        self.derivation.open(self.stack.len(), || describe(file, term, environment, depth))?;
        self.depth += 1;
        let value = match &term.kind {
            Kind::Variable(variable) => {
                environment.at(file.binders[variable.index()].level).value.clone()
            }
            Kind::Number(number) => Value::Number(number.clone()),
            Kind::Lambda(..) => Value::Closure(term, environment.clone()),
            Kind::Apply(function, arguments) => {
                return self.premise(function, Wait::Callee(arguments));
            }
            Kind::Let(bindings, body) => return self.bindings(bindings, body),
            Kind::Chain(first, rest) => return self.premise(first, Wait::Left(rest)),
            Kind::Form { form, operands, .. } => match form {
                Form::If => return self.premise(&operands[0], Wait::Branch(&operands[1..])),
                Form::While => return self.premise(&operands[0], Wait::State(&operands[1], 0)),
                Form::Projection(position) => Value::Projection(*position),
                Form::Fix => Value::Recursive(&operands[0], environment.clone(), 0),
                Form::Primitive(Primitive::Delay) => {
                    let waiting = Delayed::Waiting(&operands[0], environment.clone());
                    Value::Delayed(Rc::new(RefCell::new(waiting)))
                }
                _ => return self.operands(*form, operands, Vec::new()),
            },
            Kind::Name(_) | Kind::Annotated(..) | Kind::Substituted(..) => {
                unreachable!("a checked System T term has none")
            }
        };
        Ok(Next::Return(value))
    }

    fn resume(&mut self, wait: Wait<'a>, value: Value<'a>) -> Outcome<'a> {
        match wait {
            Wait::Callee([]) | Wait::Left([]) => Ok(Next::Return(value)),
            Wait::Callee([argument, rest @ ..]) => {
                // The last call is a tail call.
                if !rest.is_empty() {
                    self.wait(Wait::Callee(rest))?;
                }
                self.premise(argument, Wait::Argument(value))
            }
            Wait::Argument(function) => self.apply(function, value),
            Wait::ApplyTo(argument) => self.apply(value, argument),
            Wait::Bind(bindings, body) => {
                self.bind(&bindings[0].pattern, value)?;
                self.bindings(&bindings[1..], body)
            }
            Wait::Left([(operator, operand), rest @ ..]) => {
                if !rest.is_empty() {
                    self.wait(Wait::Left(rest))?;
                }
                self.premise(operand, Wait::Right(*operator, value))
            }
            Wait::Right(operator, left) => self.compute(operator, left.number(), value.number()),
            Wait::Operand(form, operands, mut known) => {
                known.push(value);
                self.operands(form, operands, known)
            }
            Wait::Branch(branches) => {
                Ok(Next::Evaluate(&branches[usize::from(value.number().is_zero())]))
            }
            Wait::Round(_, progress) if progress.1 >= progress.2 => Ok(Next::Return(value)),
            Wait::Round(recursor, mut progress) => {
                let step = progress.0.clone();
                let index = Value::Number(&progress.1 + u8::from(!recursor.is_from_zero));
                progress.1 += 1;
                self.wait(Wait::Round(recursor, progress))?;
                let (first, second) =
                    if recursor.is_value_first { (value, index) } else { (index, value) };
                self.wait(Wait::ApplyTo(second))?;
                self.apply(step, first)
            }
            Wait::State(round, rounds) => {
                self.require_fuel(rounds)?;
                let (state, condition, _) = loop_parts(round);
                self.wait(Wait::Condition(round, rounds, value.clone()))?;
                self.bind(state, value)?;
                Ok(Next::Evaluate(condition))
            }
            Wait::Condition(_, _, current) if value.number().is_zero() => Ok(Next::Return(current)),
            Wait::Condition(round, rounds, current) => {
                let (state, _, body) = loop_parts(round);
                self.wait(Wait::State(round, rounds + 1))?;
                self.bind(state, current)?;
                Ok(Next::Evaluate(body))
            }
            Wait::Remember(delayed) => {
                self.forcing.pop();
                delayed.replace(Delayed::Known(value.clone()));
                Ok(Next::Return(value))
            }
        }
    }

    fn bindings(&mut self, bindings: &'a [Binding<Form>], body: &'a Term) -> Outcome<'a> {
        match bindings.first() {
            Some(first) => self.premise(&first.value, Wait::Bind(bindings, body)),
            None => Ok(Next::Evaluate(body)),
        }
    }

    fn bind(&mut self, pattern: &Pattern, value: Value<'a>) -> Result<(), Error> {
        if let Some(variable) = pattern.as_variable() {
            self.environment.push(Bound { variable, value, _member: self.census.member()? });
        } else if let Value::Tuple(parts) = value {
            for (component, part) in pattern.components().iter().zip(parts.iter()) {
                self.bind(component, part.clone())?;
            }
        }
        Ok(())
    }

    fn apply(&mut self, function: Value<'a>, argument: Value<'a>) -> Outcome<'a> {
        let lambda = match function {
            Value::Closure(lambda, environment) => {
                self.environment = environment;
                lambda
            }
            Value::Recursive(functional, environment, unfoldings) => {
                self.require_fuel(unfoldings)?;
                let (itself, lambda) = opened(functional);
                self.environment = environment.clone();
                self.bind(itself, Value::Recursive(functional, environment, unfoldings + 1))?;
                lambda
            }
            Value::Projection(position) if let Value::Tuple(components) = &argument => {
                return Ok(Next::Return(components[position].clone()));
            }
            Value::Delayed(delayed) => return self.force(delayed),
            _ => unreachable!("the term is well typed"),
        };
        let (parameter, body) = opened(lambda);
        self.bind(parameter, argument)?;
        Ok(Next::Evaluate(body))
    }

    fn force(&mut self, delayed: Rc<RefCell<Delayed<'a>>>) -> Outcome<'a> {
        let state = delayed.borrow().clone();
        match state {
            Delayed::Known(value) => Ok(Next::Return(value)),
            Delayed::Waiting(body, environment) => {
                self.wait(Wait::Remember(delayed))?;
                self.forcing.push(self.cells);
                self.environment = environment;
                Ok(Next::Evaluate(body))
            }
        }
    }

    fn require_fuel(&self, spent: u64) -> Result<(), Limit> {
        if self.derivation.execution.fuel == Some(spent) { Err(Limit::Fuel) } else { Ok(()) }
    }

    fn compute(&self, operator: Binary, left: &IBig, right: &IBig) -> Outcome<'a> {
        let number = arithmetic::apply(operator, self.domain, left, right)?;
        Ok(Next::Return(Value::Number(number)))
    }

    /// Goes on with a form that needs the values of all its operands.
    fn operands(&mut self, form: Form, operands: &'a [Term], known: Vec<Value<'a>>) -> Outcome<'a> {
        if let Some(next) = operands.get(known.len()) {
            return self.premise(next, Wait::Operand(form, operands, known));
        }
        match (form, &known[..]) {
            (Form::Rec(recursor), [count, base, step]) => {
                let progress = (step.clone(), IBig::ZERO, count.number().clone());
                self.resume(Wait::Round(recursor, Box::new(progress)), base.clone())
            }
            (Form::Primitive(primitive), values) => self.primitive(primitive, values),
            _ => Ok(Next::Return(Value::tuple(known))),
        }
    }

    fn primitive(&mut self, primitive: Primitive, values: &[Value<'a>]) -> Outcome<'a> {
        let number = |index: usize| values[index].number();
        let value = match (primitive, values) {
            (Primitive::Unary(Unary::NextNumeral | Unary::Successor), _) => {
                return self.compute(Binary::Add, number(0), &IBig::ONE);
            }
            (Primitive::Unary(Unary::Predecessor), _) => {
                return self.compute(Binary::Subtract, number(0), &IBig::ONE);
            }
            (Primitive::Unary(Unary::Not), _) => Value::Number(number(0).is_zero().into()),
            (Primitive::Binary(operator), _) => {
                return self.compute(operator, number(0), number(1));
            }
            (Primitive::Halt(halt), _) => return Err(Limit::from(halt).into()),
            (Primitive::New, _) => {
                self.cells += 1;
                Value::Cell(Rc::new(RefCell::new(number(0).clone())), self.cells - 1)
            }
            (Primitive::Print, _) => {
                let numbers = Vec::from_iter(values.iter().map(|value| value.number().clone()));
                self.derivation.execution.meter.print(&numbers)?;
                Value::tuple(Vec::new())
            }
            (_, [Value::Cell(_, older), ..]) if self.forcing.last() > Some(older) => {
                let message = "the body of a `delay` uses a cell that was made outside it\n\
                               hint: write `\\(). t`, which does not remember its result";
                return Err(Error::new(ErrorKind::Rejected, message));
            }
            (Primitive::Get, [Value::Cell(content, _)]) => Value::Number(content.borrow().clone()),
            (Primitive::Set, [Value::Cell(content, _), _]) => {
                content.replace(number(1).clone());
                Value::tuple(Vec::new())
            }
            _ => unreachable!("the term is well typed"),
        };
        Ok(Next::Return(value))
    }
}
