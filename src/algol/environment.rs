//! Substitution done lazily: a term is kept together with what its names stand for.

use std::rc::Rc;

use dashu_int::IBig;
use loopc_systemt::Limit;

use super::census::Census;
use super::store::Location;
use super::tree::{Form, Term, Tree};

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

#[derive(Clone, Default)]
pub(super) struct Environment<'a>(Option<Rc<Link<'a>>>);

struct Link<'a> {
    phrase: Phrase<'a>,
    outer: Environment<'a>,
    _census: Census,
}

impl<'a> Environment<'a> {
    pub fn with(self, phrase: Phrase<'a>, census: &Census) -> Self {
        Environment(Some(Rc::new(Link { phrase, outer: self, _census: census.clone() })))
    }

    /// A term of this environment. A name is replaced at once, so passing it on costs no space.
    pub fn phrase(&self, term: &'a Term, tree: &'a Tree) -> Phrase<'a> {
        match term.form {
            Form::Local(_, distance) => {
                let mut links =
                    std::iter::successors(self.0.as_ref(), |link| link.outer.0.as_ref());
                links.nth(distance).expect("the reader resolved the name").phrase.clone()
            }
            Form::Defined(index) => {
                Phrase::Term(&tree.definitions[index].1, Environment::default())
            }
            _ => Phrase::Term(term, self.clone()),
        }
    }
}

/// A chain of arguments can be millions long, so it is not dropped by recursion.
impl Drop for Environment<'_> {
    fn drop(&mut self) {
        let (mut next, mut others) = (self.0.take(), Vec::new());
        while let Some(link) = next.take().or_else(|| others.pop()) {
            let Some(mut link) = Rc::into_inner(link) else { continue };
            next = link.outer.0.take();
            if let Phrase::Term(_, inner) | Phrase::Recursion(_, inner, _) = &mut link.phrase {
                others.extend(inner.0.take());
            }
        }
    }
}
