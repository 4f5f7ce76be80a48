//! Terms: Gödel's T, then arithmetic, recursion, cells and output. Evaluation is call by value,
//! from left to right.

use std::sync::Arc;

use dashu_int::IBig;

use crate::arithmetic::{Binary, Unary};
use crate::halt::Halt;
use crate::names::{Name, Origin};
use crate::types::Type;

/// A list of names is a pattern: one name takes the whole value, and any other number of names
/// takes a tuple apart.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Variable(Name),
    Number(IBig),
    Unary(Unary, Box<Term>),
    /// Never of one element; build it with [`Term::tuple`].
    Tuple(Vec<Term>),
    Lambda(Vec<Name>, Box<Term>),
    Apply(Box<Term>, Box<Term>),
    /// Each binding is in scope of those after it.
    Let(Vec<Binding>, Box<Term>),
    /// `step count (… (step 1 base))`, where `step` has type `int -> τ -> τ`.
    Rec {
        count: Box<Term>,
        base: Box<Term>,
        step: Box<Term>,
    },

    Binary(Binary, Box<Term>, Box<Term>),
    /// Takes `then` when the condition is not 0.
    If {
        condition: Box<Term>,
        then: Box<Term>,
        otherwise: Box<Term>,
    },

    /// Starts `state` at `initial`, replaces it by `body` while `condition` is not 0, and gives
    /// the last state.
    While {
        state: Vec<Name>,
        initial: Box<Term>,
        condition: Box<Term>,
        body: Box<Term>,
    },
    /// A function that knows itself as `name`.
    Fix {
        name: Name,
        parameters: Vec<Name>,
        body: Box<Term>,
    },
    /// Means `λ(). body`, but remembers its result. The body must not print, nor touch a cell made
    /// outside it.
    Delay(Box<Term>),
    /// Stops the run. It has any type.
    Halt(Halt, Type),

    /// A fresh cell that holds this number.
    New(Box<Term>),
    Get(Box<Term>),
    /// Puts a number in a cell and gives `()`.
    Set(Box<Term>, Box<Term>),

    /// Writes these numbers on one line, with a space between two, and gives `()`.
    Print(Vec<Term>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    pub pattern: Vec<Name>,
    pub value: Term,
    /// The papers write this binding as a substitution, so once its value is known it takes no
    /// reduction step. It means the same as any other.
    pub is_substitution: bool,
    /// If there is one, this binding is `() = ()`, and only keeps the comment's place.
    pub comment: Option<Arc<str>>,
    /// The statement that it stands for, if the translation was asked for that.
    pub origin: Option<Origin>,
}

impl Binding {
    pub fn new(pattern: Vec<Name>, value: Term) -> Binding {
        Binding { pattern, value, is_substitution: false, comment: None, origin: None }
    }

    pub fn substitution(name: Name, value: Term) -> Binding {
        Binding { is_substitution: true, ..Binding::new(vec![name], value) }
    }

    /// The user's text, in lines and without comment markers.
    pub fn comment(text: impl Into<Arc<str>>) -> Binding {
        let comment = Some(text.into());
        Binding { is_substitution: true, comment, ..Binding::new(Vec::new(), Term::tuple([])) }
    }
}

/// The subterms of a term, borrowed in either way.
macro_rules! children {
    ($term:expr, $iter:ident, $($borrow:tt)+) => {{
        let (mut components, mut bindings) = Default::default();
        let boxed: [Option<$($borrow)+ Term>; 3] = match $term {
            Term::Variable(_) | Term::Number(_) | Term::Halt(..) => [None, None, None],
            Term::Unary(_, only)
            | Term::Lambda(_, only)
            | Term::Fix { body: only, .. }
            | Term::Delay(only)
            | Term::New(only)
            | Term::Get(only) => [Some(only), None, None],
            Term::Apply(left, right) | Term::Binary(_, left, right) | Term::Set(left, right) => {
                [Some(left), Some(right), None]
            }
            Term::Rec { count: first, base: second, step: third }
            | Term::If { condition: first, then: second, otherwise: third }
            | Term::While { initial: first, condition: second, body: third, .. } => {
                [Some(first), Some(second), Some(third)]
            }
            Term::Tuple(all) | Term::Print(all) => {
                components = all.$iter();
                [None, None, None]
            }
            Term::Let(all, body) => {
                bindings = all.$iter();
                [Some(body), None, None]
            }
        };
        let values = bindings.map(|binding: $($borrow)+ Binding| $($borrow)+ binding.value);
        components.chain(values).chain(boxed.into_iter().flatten())
    }};
}

impl Term {
    pub fn number(number: impl Into<IBig>) -> Term {
        Term::Number(number.into())
    }

    /// A one-element tuple is its element.
    pub fn tuple(components: impl IntoIterator<Item = Term>) -> Term {
        let components: Vec<Term> = components.into_iter().collect();
        match <[Term; 1]>::try_from(components) {
            Ok([only]) => only,
            Err(components) => Term::Tuple(components),
        }
    }

    /// The tuple of these variables.
    pub fn variables(names: &[Name]) -> Term {
        Term::tuple(names.iter().copied().map(Term::Variable))
    }

    pub fn unary(operator: Unary, operand: Term) -> Term {
        Term::Unary(operator, Box::new(operand))
    }

    pub fn binary(operator: Binary, left: Term, right: Term) -> Term {
        Term::Binary(operator, Box::new(left), Box::new(right))
    }

    pub fn lambda(parameters: Vec<Name>, body: Term) -> Term {
        Term::Lambda(parameters, Box::new(body))
    }

    pub fn apply(function: Term, argument: Term) -> Term {
        Term::Apply(Box::new(function), Box::new(argument))
    }

    /// Keeps chains flat: a body that is a `let` joins the list.
    pub fn let_in(mut bindings: Vec<Binding>, body: Term) -> Term {
        match body {
            body if bindings.is_empty() => body,
            Term::Let(inner, body) => {
                bindings.extend(inner);
                Term::Let(bindings, body)
            }
            body => Term::Let(bindings, Box::new(body)),
        }
    }

    pub fn rec(count: Term, base: Term, step: Term) -> Term {
        Term::Rec { count: Box::new(count), base: Box::new(base), step: Box::new(step) }
    }

    pub fn if_else(condition: Term, then: Term, otherwise: Term) -> Term {
        let [condition, then, otherwise] = [condition, then, otherwise].map(Box::new);
        Term::If { condition, then, otherwise }
    }

    pub fn while_loop(state: Vec<Name>, initial: Term, condition: Term, body: Term) -> Term {
        let [initial, condition, body] = [initial, condition, body].map(Box::new);
        Term::While { state, initial, condition, body }
    }

    /// The immediate subterms, from left to right.
    pub fn children(&self) -> impl Iterator<Item = &Term> {
        children!(self, iter, &)
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        children!(self, iter_mut, &mut)
    }

    /// Moves this term out, for a pass that rewrites in place.
    pub fn take(&mut self) -> Term {
        std::mem::replace(self, Term::Tuple(Vec::new()))
    }

    /// Whether this term or any inside it passes the test.
    pub fn contains(&self, test: &impl Fn(&Term) -> bool) -> bool {
        test(self) || self.children().any(|child| child.contains(test))
    }
}
