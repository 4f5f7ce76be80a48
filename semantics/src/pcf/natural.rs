//! The two big-step semantics, with the pending premises on the heap. They differ in `β_v` alone:
//! Figure 1 extends the substitution, and Figure 5 substitutes, so that its own stays empty.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_memory::make_room;
use loopc_systemt::{Binary, Domain, Limit, MAX_CALL_DEPTH};

use super::show::show;
use super::substitute::substitute;
use super::term::{Closed, Head, Term};
use crate::arithmetic;
use crate::census::Census;
use crate::derivation::{Derivation, innermost, numeral_text};
use crate::environment::{Environment, Holder};
use crate::execution::{Execution, Step};

#[derive(Clone, Copy, PartialEq)]
pub enum Semantics {
    /// Figure 1, for EPCF.
    Closures,
    /// Figure 5, for terms without explicit substitutions.
    Substitution,
}

pub(super) enum Value {
    Number(IBig),
    /// Its term is a `Lambda`.
    Function(Closure),
}

/// The paper's `(σ, M)`.
#[derive(Clone)]
pub(super) struct Closure {
    pub substitution: Environment<Assignment>,
    pub term: Term,
}

pub(super) struct Assignment {
    name: Arc<str>,
    pub value: Closure,
    _member: Census,
}

impl Holder for Assignment {
    fn release(&mut self, garbage: &mut Vec<Environment<Assignment>>) {
        self.value.substitution.discard(garbage);
    }
}

pub(super) fn evaluate(
    program: &Closed,
    semantics: Semantics,
    domain: Domain,
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    Derivation::record(execution, |derivation| {
        let (stack, census) = Default::default();
        let mut interpreter =
            Interpreter { program, semantics, domain, derivation, stack, census, depth: 0 };
        let mut next = Next::Derive(Closure::closed(program.term.clone()));
        loop {
            next = match next {
                Next::Derive(subject) => interpreter.derive(subject)?,
                Next::Conclude(value) => {
                    interpreter.derivation.close(interpreter.stack.len(), || match &value {
                        Value::Number(number) => numeral_text(number),
                        Value::Function(function) => show(program, &function.term, 8),
                    });
                    let Some((wait, depth)) = interpreter.stack.pop() else { return Ok(value) };
                    interpreter.depth = depth;
                    interpreter.resume(wait, value)?
                }
            };
        }
    })
}

struct Interpreter<'a, 'x, 'e> {
    program: &'a Closed,
    semantics: Semantics,
    domain: Domain,
    derivation: &'a mut Derivation<'x, 'e>,
    /// With the depth of each node's premises.
    stack: Vec<(Wait, usize)>,
    census: Census,
    /// Of the next node.
    depth: usize,
}

enum Next {
    Derive(Closure),
    Conclude(Value),
}

/// A node that waits for the value of a premise.
enum Wait {
    /// For the function to apply to this argument.
    Function(Closure),
    Succ,
    Pred,
    /// For the test of this `ifz`.
    Test(Closure),
    /// For the left operand, before this right one.
    Left(Binary, Closure),
    Right(Binary, IBig),
}

impl Closure {
    fn closed(term: Term) -> Closure {
        Closure { substitution: Environment::default(), term }
    }

    fn part(&self, index: usize) -> Closure {
        Closure { substitution: self.substitution.clone(), term: self.term.parts[index].clone() }
    }
}

impl Interpreter<'_, '_, '_> {
    fn derive(&mut self, subject: Closure) -> Result<Next, Error> {
        let rule = match (&subject.term.head, self.semantics) {
            (Head::Defined(position), _) => {
                let (_, term) = &self.program.definitions[*position];
                return Ok(Next::Derive(Closure::closed(term.clone())));
            }
            (Head::Substituted(names), _) => {
                return Ok(Next::Derive(self.extend(&subject, names)?));
            }
            (Head::Number(_) | Head::Lambda(_), Semantics::Substitution) => "val",
            (Head::Number(_), _) => "nat",
            (Head::Lambda(_), _) => "fun",
            (Head::Variable(..), _) => "var",
            (Head::Apply, _) => "β_v",
            (Head::Succ, _) => "sc",
            (Head::Pred, _) => "pr",
            (Head::IfZero, _) => "ifz",
            (Head::Fix(_), _) => "fix",
            (Head::Operator(_), _) => "operator",
        };
        let (program, depth) = (self.program, self.depth);
        self.derivation.open(self.stack.len(), || judgement(program, rule, &subject, depth))?;
        self.depth += 1;
        let Closure { substitution, term } = &subject;
        match &term.head {
            Head::Number(number) => Ok(Next::Conclude(Value::Number(number.clone()))),
            Head::Variable(index, _) => Ok(Next::Derive(substitution.back(*index).value.clone())),
            Head::Fix(unfoldings) if self.derivation.execution.fuel == Some(*unfoldings) => {
                Err(Limit::Fuel.into())
            }
            Head::Fix(unfoldings) => {
                let function = term.parts[0].clone();
                let again = Term::new(Head::Fix(unfoldings + 1), vec![function.clone()], term.span);
                Ok(Next::Derive(Closure { term: function.applied_to(again), ..subject }))
            }
            Head::Apply => self.premise(subject.part(0), Wait::Function(subject.part(1))),
            Head::Succ => self.premise(subject.part(0), Wait::Succ),
            Head::Pred => self.premise(subject.part(0), Wait::Pred),
            Head::IfZero => self.premise(subject.part(0), Wait::Test(subject)),
            Head::Operator(operator) => {
                self.premise(subject.part(0), Wait::Left(*operator, subject.part(1)))
            }
            _ => Ok(Next::Conclude(Value::Function(subject))),
        }
    }

    /// `(σ, M⟨ρ⟩)` is `(σ + ρ, M)`.
    fn extend(&self, subject: &Closure, names: &[Arc<str>]) -> Result<Closure, Error> {
        let mut body = subject.part(names.len());
        for (name, value) in names.iter().zip(&subject.term.parts) {
            body.substitution.push(self.assignment(name, Closure::closed(value.clone()))?);
        }
        Ok(body)
    }

    fn assignment(&self, name: &Arc<str>, value: Closure) -> Result<Assignment, Error> {
        Ok(Assignment { name: name.clone(), value, _member: self.census.member()? })
    }

    fn premise(&mut self, subject: Closure, wait: Wait) -> Result<Next, Error> {
        if self.stack.len() == MAX_CALL_DEPTH {
            return Err(Limit::Depth.into());
        }
        make_room(&mut self.stack, 1)?;
        self.stack.push((wait, self.depth));
        Ok(Next::Derive(subject))
    }

    fn resume(&mut self, wait: Wait, value: Value) -> Result<Next, Error> {
        let number = match (wait, value) {
            (Wait::Function(argument), Value::Function(function)) => {
                return Ok(Next::Derive(self.beta(function, argument)?));
            }
            (Wait::Test(subject), Value::Number(test)) => {
                let (rule, branch) = match test.cmp(&IBig::ZERO) {
                    Ordering::Equal => ("ifz_0", 1),
                    Ordering::Greater => ("ifz_>0", 2),
                    Ordering::Less => ("ifz_<0", 2),
                };
                self.derivation.rename(rule);
                return Ok(Next::Derive(subject.part(branch)));
            }
            (Wait::Left(operator, right), Value::Number(left)) => {
                return self.premise(right, Wait::Right(operator, left));
            }
            (Wait::Right(operator, left), Value::Number(right)) => {
                arithmetic::apply(operator, self.domain, &left, &right)?
            }
            (Wait::Succ, Value::Number(number)) => number + 1,
            (Wait::Pred, Value::Number(number))
                if number.is_zero() && self.domain == Domain::Natural =>
            {
                self.derivation.rename("pr_0");
                number
            }
            (Wait::Pred, Value::Number(number)) => number - 1,
            _ => unreachable!("the term is well typed"),
        };
        Ok(Next::Conclude(Value::Number(number)))
    }

    /// The second premise of `β_v`.
    fn beta(&self, function: Closure, argument: Closure) -> Result<Closure, Error> {
        let Closure { mut substitution, term } = function;
        let Head::Lambda(parameter) = &term.head else { unreachable!("it is a value") };
        let body = &term.parts[0];
        Ok(match self.semantics {
            Semantics::Closures => {
                substitution.push(self.assignment(parameter, argument)?);
                Closure { substitution, term: body.clone() }
            }
            Semantics::Substitution => {
                Closure::closed(substitute(body, &[argument.term], &self.census)?)
            }
        })
    }
}

fn judgement(program: &Closed, rule: &str, subject: &Closure, depth: usize) -> Step {
    let store = innermost(&subject.substitution, |Assignment { name, value, .. }| {
        (name.to_string(), show(program, &value.term, 8))
    });
    let focus = show(program, &subject.term, 32);
    Step { rule: rule.into(), depth, span: Some(subject.term.span), focus, store, term: None }
}
