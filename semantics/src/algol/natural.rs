//! The direct interpreter: big steps, call by name. The premises still to be derived are kept on
//! the heap, so a deep derivation costs no stack.

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::algol::tree::{Binder, Form, Term, Tree};
use loopc_systemt::{Binary, Domain, Limit};

use super::phrase::{Environment, Fuel, Phrase};
use super::store::{Location, Store};
use crate::arithmetic;
use crate::census::Census;
use crate::execution::{Execution, Step};

pub fn run(
    tree: &Tree,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<loopc_systemt::Value, Error> {
    let arguments =
        inputs.iter().rev().map(|input| Pending::Argument(Phrase::Number(input.clone())));
    let mut interpreter = Interpreter {
        tree,
        fuel: Fuel(execution.fuel),
        store: Store::new(tree),
        census: Census::default(),
        pending: arguments.map(|argument| (argument, 0)).collect(),
        depth: 0,
    };
    let mut state = State::Evaluate(Phrase::Term(&tree.body, Environment::default()));
    loop {
        state = match state {
            State::Evaluate(phrase) => interpreter.evaluate(phrase, execution)?,
            State::Return(value) => match interpreter.pending.pop() {
                Some((pending, depth)) => {
                    interpreter.depth = depth;
                    interpreter.resume(pending, value)?
                }
                None => return Ok(value.result()),
            },
        };
    }
}

enum State<'a> {
    Evaluate(Phrase<'a>),
    Return(Value),
}

enum Value {
    Number(IBig),
    Location(Location),
    Done,
}

/// What a rule still has to do once its current premise has a value.
enum Pending<'a> {
    /// It waits for a procedure, which takes it without returning.
    Argument(Phrase<'a>),
    RightOperand(Binary, Phrase<'a>),
    Operate(Binary, IBig),
    Choose(&'a [Term; 3], Environment<'a>),
    Sequence(&'a [Term], Environment<'a>),
    Read,
    AssignedValue(Phrase<'a>),
    Assign(Location),
    Enter(Binder, &'a Term, Environment<'a>),
    Leave,
    Round(&'a [Term; 2], Environment<'a>, Fuel),
    Test(&'a [Term; 2], Environment<'a>, Fuel),
}

struct Interpreter<'a> {
    tree: &'a Tree,
    fuel: Fuel,
    store: Store<'a>,
    census: Census,
    /// Each with the depth of its premises in the derivation.
    pending: Vec<(Pending<'a>, usize)>,
    depth: usize,
}

impl<'a> Interpreter<'a> {
    fn evaluate(
        &mut self,
        phrase: Phrase<'a>,
        execution: &mut Execution<'_>,
    ) -> Result<State<'a>, Error> {
        self.census.check(&mut self.pending)?;
        match phrase {
            Phrase::Number(number) => Ok(State::Return(Value::Number(number))),
            Phrase::Location(location) => Ok(State::Return(Value::Location(location))),
            Phrase::Recursion(function, environment, fuel) => {
                self.report("fix", function, execution)?;
                Ok(self.unfold(function, environment, fuel)?)
            }
            Phrase::Term(term, environment) => {
                self.report(rule(&term.form), term, execution)?;
                Ok(self.term(term, environment)?)
            }
        }
    }

    fn report(
        &mut self,
        rule: &str,
        term: &Term,
        execution: &mut Execution<'_>,
    ) -> Result<(), Error> {
        self.depth += 1;
        execution.step(|| Step {
            rule: rule.to_owned(),
            depth: self.depth - 1,
            span: Some(term.span),
            focus: self.tree.excerpt(term.span),
            store: self.store.shown(),
            term: None,
        })
    }

    fn term(&mut self, term: &'a Term, environment: Environment<'a>) -> Result<State<'a>, Limit> {
        let tree = self.tree;
        let phrase = |term| environment.phrase(term, tree);
        Ok(match &term.form {
            Form::Number(number) => State::Return(Value::Number(number.clone())),
            Form::Skip => State::Return(Value::Done),
            Form::Omega(_) => return Err(Limit::Divergence),
            Form::Local(..) | Form::Defined(_) => State::Evaluate(phrase(term)),
            Form::Operator(operator) => {
                let (left, right) = (self.argument(), self.argument());
                self.premise(left, Pending::RightOperand(*operator, right))
            }
            Form::Apply(function, arguments) => {
                let arguments =
                    arguments.iter().rev().map(|argument| Pending::Argument(phrase(argument)));
                self.pending.extend(arguments.map(|argument| (argument, 0)));
                State::Evaluate(phrase(function))
            }
            Form::Lambda(parameters, body) => {
                let bind = |inner: Environment<'a>, _| inner.with(self.argument(), &self.census);
                State::Evaluate(parameters.iter().fold(environment, bind).phrase(body, tree))
            }
            Form::Rec(function) => self.unfold(function, environment, self.fuel)?,
            Form::IfZero(parts) => {
                self.premise(phrase(&parts[0]), Pending::Choose(parts, environment))
            }
            Form::Begin(terms) => self.sequence(terms, environment),
            Form::Deref(variable) => self.premise(phrase(variable), Pending::Read),
            Form::SetRef(parts) => {
                self.premise(phrase(&parts[0]), Pending::AssignedValue(phrase(&parts[1])))
            }
            Form::New(binder, parts) => {
                self.premise(phrase(&parts[0]), Pending::Enter(*binder, &parts[1], environment))
            }
            Form::While(parts) => {
                self.resume(Pending::Test(parts, environment, self.fuel), Value::Done)?
            }
        })
    }

    fn resume(&mut self, pending: Pending<'a>, value: Value) -> Result<State<'a>, Limit> {
        let tree = self.tree;
        Ok(match pending {
            Pending::Argument(_) => unreachable!("the program is well typed"),
            Pending::RightOperand(operator, right) => {
                self.premise(right, Pending::Operate(operator, value.number()))
            }
            Pending::Operate(operator, left) => State::Return(Value::Number(arithmetic::apply(
                operator,
                Domain::Signed,
                &left,
                &value.number(),
            )?)),
            Pending::Choose([_, zero, otherwise], environment) => {
                let branch = if value.number().is_zero() { zero } else { otherwise };
                State::Evaluate(environment.phrase(branch, tree))
            }
            Pending::Sequence(terms, environment) => self.sequence(terms, environment),
            Pending::Read => State::Return(Value::Number(self.store.get(value.location()))),
            Pending::AssignedValue(phrase) => {
                self.premise(phrase, Pending::Assign(value.location()))
            }
            Pending::Assign(location) => {
                self.store.set(location, value.number());
                State::Return(Value::Done)
            }
            Pending::Enter(binder, body, environment) => {
                let variable = Phrase::Location(self.store.push(binder, value.number()));
                self.premise(
                    environment.with(variable, &self.census).phrase(body, tree),
                    Pending::Leave,
                )
            }
            Pending::Leave => {
                self.store.pop();
                State::Return(value)
            }
            Pending::Test(parts, environment, fuel) => {
                let test = Phrase::Term(&parts[0], environment.clone());
                self.premise(test, Pending::Round(parts, environment, fuel.spend()?))
            }
            Pending::Round(..) if value.number().is_zero() => State::Return(Value::Done),
            Pending::Round(parts, environment, fuel) => self.premise(
                environment.phrase(&parts[1], tree),
                Pending::Test(parts, environment, fuel),
            ),
        })
    }

    fn unfold(
        &mut self,
        function: &'a Term,
        environment: Environment<'a>,
        fuel: Fuel,
    ) -> Result<State<'a>, Limit> {
        let itself = Phrase::Recursion(function, environment.clone(), fuel.spend()?);
        Ok(self.premise(environment.phrase(function, self.tree), Pending::Argument(itself)))
    }

    fn sequence(&mut self, terms: &'a [Term], environment: Environment<'a>) -> State<'a> {
        let first = environment.phrase(&terms[0], self.tree);
        match &terms[1..] {
            [] => State::Evaluate(first),
            rest => self.premise(first, Pending::Sequence(rest, environment)),
        }
    }

    fn premise(&mut self, phrase: Phrase<'a>, then: Pending<'a>) -> State<'a> {
        self.pending.push((then, self.depth));
        State::Evaluate(phrase)
    }

    fn argument(&mut self) -> Phrase<'a> {
        match self.pending.pop() {
            Some((Pending::Argument(argument), _)) => argument,
            _ => unreachable!("a procedure is only evaluated with all its arguments"),
        }
    }
}

fn rule(form: &Form) -> &'static str {
    match form {
        Form::Number(_) => "numeral",
        Form::Local(..) | Form::Defined(_) => "name",
        Form::Operator(_) => "δ",
        Form::Skip => "skip",
        Form::Omega(_) => "Ω",
        Form::Apply(..) => "call",
        Form::IfZero(_) => "if0",
        Form::Begin(_) => "begin",
        Form::Deref(_) => "deref",
        Form::SetRef(_) => "setref!",
        Form::Rec(_) => "fix",
        Form::Lambda(..) => "β",
        Form::New(..) => "new",
        Form::While(_) => "while",
    }
}

impl Value {
    fn result(&self) -> loopc_systemt::Value {
        match self {
            Value::Done => loopc_systemt::Value::Tuple(Vec::new()),
            number => loopc_systemt::Value::Number(number.number()),
        }
    }

    fn number(&self) -> IBig {
        let Value::Number(number) = self else { unreachable!("the program is well typed") };
        number.clone()
    }

    fn location(&self) -> Location {
        let Value::Location(location) = self else { unreachable!("the program is well typed") };
        *location
    }
}
