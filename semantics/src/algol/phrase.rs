//! Substitution done lazily: a term is kept together with what its names stand for.

use dashu_int::IBig;
use loopc_frontend::algol::tree::{Form, Term, Tree};
use loopc_systemt::Limit;

use super::store::Location;
use crate::census::Census;
use crate::environment::{self, Holder};

/// What a name stands for.
#[derive(Clone)]
pub(super) enum Phrase<'a> {
    Term(&'a Term, Environment<'a>),
    /// `(rec M)`, given as M, with what is left of its fuel.
    Recursion(&'a Term, Environment<'a>, Fuel),
    Location(Location),
    Number(IBig),
}

/// How many more times a recursion may be unfolded, if there is a bound.
#[derive(Clone, Copy)]
pub(super) struct Fuel(pub Option<u64>);

impl Fuel {
    pub fn spend(self) -> Result<Fuel, Limit> {
        self.0.map(|left| left.checked_sub(1).ok_or(Limit::Fuel)).transpose().map(Fuel)
    }
}

pub(super) type Environment<'a> = environment::Environment<Argument<'a>>;

pub(super) struct Argument<'a> {
    phrase: Phrase<'a>,
    _member: Census,
}

impl<'a> Environment<'a> {
    pub(super) fn with(mut self, phrase: Phrase<'a>, census: &Census) -> Self {
        self.push(Argument { phrase, _member: census.clone() });
        self
    }

    /// A term of this environment. A name is replaced at once, so passing it on costs no space.
    pub(super) fn phrase(&self, term: &'a Term, tree: &'a Tree) -> Phrase<'a> {
        match term.form {
            Form::Local(_, distance) => self.back(distance).phrase.clone(),
            Form::Defined(index) => {
                Phrase::Term(&tree.definitions[index].1, Environment::default())
            }
            _ => Phrase::Term(term, self.clone()),
        }
    }
}

impl Holder for Argument<'_> {
    fn release(&mut self, garbage: &mut Vec<environment::Environment<Self>>) {
        if let Phrase::Term(_, inner) | Phrase::Recursion(_, inner, _) = &mut self.phrase {
            inner.discard(garbage);
        }
    }
}
