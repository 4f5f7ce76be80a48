//! The data of a reduction: values, and the frames of an evaluation context.

use std::cell::RefCell;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use loopc_systemt::{Binary, Binding, Domain, Limit, Term};

use super::symbolic::Shifted;
use crate::arithmetic;
use crate::environment::{Environment, Holder};

/// A symbolic run forgets a longer number, so that its budget of steps bounds its time.
const LONGEST_SYMBOLIC_BITS: usize = 1 << 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Beta,
    /// The β-step that a `let` abbreviates.
    Let,
    Successor,
    Predecessor,
    RecZero,
    RecSuccessor,
    Operator,
    If,
    While,
    Fix,
    New,
    Get,
    Set,
    Print,
}

/// Why there is no next step although the term is not a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop<'p> {
    Limit(Limit),
    /// A symbolic run has reached this `rec`, and its count is an input.
    Recursion(&'p Term, Box<Shifted>),
    /// A symbolic run must choose by a number that it does not know.
    Undecided,
}

/// One component of the value of a symbolic run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Number(IBig),
    Input(Shifted),
    Other,
}

pub(super) type Scope<'p> = Environment<Value<'p>>;

#[derive(Clone)]
pub(super) enum Value<'p> {
    Number(IBig),
    Tuple(Rc<[Value<'p>]>),
    Function(Closure<'p>),
    Delay(Rc<RefCell<Suspension<'p>>>),
    Cell(Rc<Cell<'p>>),
    /// Only in a symbolic run: an input, give or take a constant.
    Input(Rc<Shifted>),
    /// Only in a symbolic run: any other number that it does not know.
    Unknown,
}

#[derive(Clone)]
pub(super) struct Closure<'p> {
    /// A `Lambda` or a `Fix`.
    pub term: &'p Term,
    pub scope: Scope<'p>,
    /// How many more times a `Fix` may unfold.
    pub fuel: u64,
}

pub(super) enum Suspension<'p> {
    Waiting(&'p Term, Scope<'p>),
    Known(Value<'p>),
}

pub(super) struct Cell<'p> {
    pub number: u64,
    pub content: RefCell<Value<'p>>,
}

pub(super) enum Control<'p> {
    Evaluate(&'p Term, Scope<'p>),
    Return(Value<'p>),
}

/// One layer of the context. `[]` stands for the hole.
pub(super) enum Frame<'p> {
    /// The hole is operand number `done` of the term. Those before it are on the operand stack.
    /// In `print()`, which has none, the hole holds `()`.
    Operand {
        term: &'p Term,
        scope: Scope<'p>,
        done: usize,
    },
    /// The hole is the value of the first binding.
    Let {
        bindings: &'p [Binding],
        body: &'p Term,
        scope: Scope<'p>,
    },
    /// `f []`, with `f` on the operand stack.
    Call,
    /// `rec(reached, [], step)` inside the pending rounds.
    Unfolding(Box<Recursion<'p>>),
    /// The pending rounds alone.
    Rounds(Box<Recursion<'p>>),
    /// `[] rec(reached, b, step)`, with `b` on the operand stack.
    Round(Box<Recursion<'p>>),
    While {
        term: &'p Term,
        scope: Scope<'p>,
        tests: u64,
        phase: Phase,
    },
    /// No part of the term: it stores the value of a `Delay`.
    Remember(Rc<RefCell<Suspension<'p>>>),
}

/// The pending rounds are `t[last/i] (… (t[reached + 1/i] []))`, where `step` is `λi.t`.
pub(super) struct Recursion<'p> {
    pub step: Closure<'p>,
    pub reached: IBig,
    pub last: IBig,
}

#[derive(Clone, Copy)]
pub(super) enum Phase {
    /// `while x = []; c do b`
    Start,
    /// `if [] then (let x = b[v/x] in while x = x; c do b) else v`, with `v` on the operand stack.
    Test,
    /// `let x = [] in while x = x; c do b`
    Body,
}

/// The subterms that are evaluated before the term itself is a redex or a value.
pub(super) fn operand(term: &Term, position: usize) -> Option<&Term> {
    match term {
        Term::Tuple(components) | Term::Print(components) => components.get(position),
        Term::Unary(_, only)
        | Term::If { condition: only, .. }
        | Term::New(only)
        | Term::Get(only) => (position == 0).then_some(only),
        Term::Apply(left, right) | Term::Binary(_, left, right) | Term::Set(left, right) => {
            [left, right].get(position).map(|found| &***found)
        }
        Term::Rec { count, base, step } => [count, base, step].get(position).map(|found| &***found),
        _ => None,
    }
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Rule::Beta => "β",
            Rule::Let => "let",
            Rule::Successor => "succ",
            Rule::Predecessor => "pred",
            Rule::RecZero => "rec-0",
            Rule::RecSuccessor => "rec-S",
            Rule::Operator => "δ",
            Rule::If => "if",
            Rule::While => "while",
            Rule::Fix => "fix",
            Rule::New => "new",
            Rule::Get => "get",
            Rule::Set => "set",
            Rule::Print => "print",
        }
    }
}

impl From<Limit> for Stop<'_> {
    fn from(limit: Limit) -> Self {
        Stop::Limit(limit)
    }
}

impl<'p> Value<'p> {
    pub fn operate(
        &self,
        operator: Binary,
        right: &Value<'p>,
        domain: Domain,
        is_symbolic: bool,
    ) -> Result<Value<'p>, Limit> {
        Ok(match (self, operator, right) {
            (Value::Number(left), _, Value::Number(right)) => {
                let is_long = |number: &IBig| number.bit_len() > LONGEST_SYMBOLIC_BITS;
                let is_steep = || operator == Binary::Power && right.bit_len() > 8;
                if is_symbolic && (is_long(left) || is_long(right) || is_steep()) {
                    return Ok(Value::Unknown);
                }
                Value::Number(arithmetic::apply(operator, domain, left, right)?)
            }
            (Value::Input(input), Binary::Add, Value::Number(distance))
            | (Value::Number(distance), Binary::Add, Value::Input(input)) => {
                Value::Input(input.moved(distance).into())
            }
            (Value::Input(input), Binary::Subtract, Value::Number(distance)) => {
                Value::Input(input.moved(&-distance).into())
            }
            _ => Value::Unknown,
        })
    }

    pub fn is_true(&self) -> Result<bool, Stop<'p>> {
        match self {
            Value::Number(number) => Ok(!number.is_zero()),
            Value::Input(input) if !input.plus.is_zero() => Ok(true),
            _ => Err(Stop::Undecided),
        }
    }

    pub fn result(&self) -> loopc_systemt::Value {
        match self {
            Value::Number(number) => loopc_systemt::Value::Number(number.clone()),
            Value::Tuple(parts) => {
                loopc_systemt::Value::Tuple(parts.iter().map(Value::result).collect())
            }
            _ => loopc_systemt::Value::Procedure,
        }
    }

    pub fn outcomes(&self) -> Vec<Outcome> {
        match self {
            Value::Number(number) => vec![Outcome::Number(number.clone())],
            Value::Input(input) => vec![Outcome::Input(Shifted::clone(input))],
            Value::Tuple(parts) => parts.iter().flat_map(Value::outcomes).collect(),
            _ => vec![Outcome::Other],
        }
    }
}

impl<'p> Holder for Value<'p> {
    fn release(&mut self, garbage: &mut Vec<Scope<'p>>) {
        match self {
            Value::Function(closure) => closure.scope.discard(garbage),
            Value::Tuple(parts) => {
                Rc::get_mut(parts).into_iter().flatten().for_each(|part| part.release(garbage));
            }
            Value::Delay(suspension) => match Rc::get_mut(suspension).map(RefCell::get_mut) {
                Some(Suspension::Waiting(_, scope)) => scope.discard(garbage),
                Some(Suspension::Known(value)) => value.release(garbage),
                None => {}
            },
            Value::Number(_) | Value::Cell(_) | Value::Input(_) | Value::Unknown => {}
        }
        // A shared part must be let go now: its other holder may be the next to be released.
        *self = Value::Unknown;
    }
}
