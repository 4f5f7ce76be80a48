//! The terms of the calculus, which share their parts, and substitution.

use std::rc::Rc;

use dashu_int::IBig;
use loopc_frontend::algol::tree::{self, Binder, Form, Tree};
use loopc_memory::deeper;
use loopc_syntax::Span;
use loopc_systemt::Binary;
use loopc_systemt::Limit;

use crate::algol::phrase::Fuel;
use crate::algol::store::Location;
use crate::census::Census;

pub(super) struct Term {
    pub kind: Kind,
    pub parts: Vec<Rc<Term>>,
    pub span: Span,
    /// How many binders outside it the term refers to. Substitution skips a term with none.
    reach: usize,
    census: Census,
}

#[derive(Clone)]
pub(super) enum Kind {
    Number(IBig),
    /// With the number of binders between it and its own.
    Bound(Name, usize),
    /// The variable of a block that is being evaluated.
    Variable(Location),
    Operator(Binary),
    /// An operator with both its operands.
    Operation(Binary),
    Skip,
    Omega,
    Apply,
    IfZero,
    Begin,
    Deref,
    SetRef,
    Rec(Fuel),
    Lambda(Name),
    New(Binder),
}

#[derive(Clone, Copy)]
pub(super) enum Name {
    Written(Binder),
    /// A parameter of the procedure that `while` abbreviates.
    Implied(&'static str),
}

impl Term {
    pub fn new(kind: Kind, parts: Vec<Rc<Term>>, span: Span, census: &Census) -> Rc<Term> {
        let reaches = parts.iter().enumerate();
        let reach = match kind {
            Kind::Bound(_, distance) => Some(distance + 1),
            _ => reaches.map(|(at, part)| part.reach.saturating_sub(kind.binders_over(at))).max(),
        };
        Rc::new(Term { kind, parts, span, reach: reach.unwrap_or(0), census: census.clone() })
    }

    /// A term that comes from the same place as this one.
    pub fn derive(&self, kind: Kind, parts: Vec<Rc<Term>>) -> Rc<Term> {
        Term::new(kind, parts, self.span, &self.census)
    }

    /// Replaces the name that is bound `distance` binders up by a closed term.
    pub fn substitute(
        self: &Rc<Self>,
        distance: usize,
        value: &Rc<Term>,
    ) -> Result<Rc<Term>, Limit> {
        Ok(match self.kind {
            _ if self.reach <= distance => self.clone(),
            Kind::Bound(..) => value.clone(),
            _ => {
                let parts = self.parts.iter().enumerate();
                let parts = parts.map(|(at, part)| {
                    part.substitute(distance + self.kind.binders_over(at), value)
                });
                // Each argument and parameter is a level here, so terms nest deeper than the text.
                let parts = deeper(|| parts.collect::<Result<_, _>>())?;
                self.derive(self.kind.clone(), parts)
            }
        })
    }
}

impl Kind {
    fn binders_over(&self, position: usize) -> usize {
        matches!((self, position), (Kind::Lambda(_), 0) | (Kind::New(_), 1)).into()
    }
}

/// Substitution can nest a term millions deep, so it is not dropped by recursion.
impl Drop for Term {
    fn drop(&mut self) {
        while let Some(part) = self.parts.pop() {
            if let Some(mut part) = Rc::into_inner(part) {
                self.parts.append(&mut part.parts);
            }
        }
    }
}

/// The program applied to its inputs, with its definitions substituted.
pub(super) fn program(tree: &Tree, inputs: &[IBig], fuel: Fuel, census: &Census) -> Rc<Term> {
    let mut builder = Builder { definitions: Vec::new(), fuel, census };
    for (_, value) in &tree.definitions {
        builder.definitions.push(builder.term(value));
    }
    inputs.iter().fold(builder.term(&tree.body), |function, input| {
        let input = function.derive(Kind::Number(input.clone()), Vec::new());
        function.derive(Kind::Apply, vec![function.clone(), input])
    })
}

struct Builder<'a> {
    definitions: Vec<Rc<Term>>,
    fuel: Fuel,
    census: &'a Census,
}

impl Builder<'_> {
    fn term(&self, term: &tree::Term) -> Rc<Term> {
        let make = |kind, parts| Term::new(kind, parts, term.span, self.census);
        let apply = |function, argument| make(Kind::Apply, vec![function, argument]);
        let all =
            |terms: &[tree::Term]| terms.iter().map(|part| self.term(part)).collect::<Vec<_>>();
        match &term.form {
            Form::Number(number) => make(Kind::Number(number.clone()), Vec::new()),
            Form::Local(binder, distance) => {
                make(Kind::Bound(Name::Written(*binder), *distance), Vec::new())
            }
            Form::Defined(index) => self.definitions[*index].clone(),
            Form::Operator(operator) => make(Kind::Operator(*operator), Vec::new()),
            Form::Skip => make(Kind::Skip, Vec::new()),
            Form::Omega(_) => make(Kind::Omega, Vec::new()),
            Form::Apply(function, arguments) => {
                all(arguments).into_iter().fold(self.term(function), apply)
            }
            Form::IfZero(parts) => make(Kind::IfZero, all(&**parts)),
            Form::Begin(terms) if terms.len() == 1 => self.term(&terms[0]),
            Form::Begin(terms) => make(Kind::Begin, all(terms)),
            Form::Deref(variable) => make(Kind::Deref, vec![self.term(variable)]),
            Form::SetRef(parts) => make(Kind::SetRef, all(&**parts)),
            Form::Rec(function) => make(Kind::Rec(self.fuel), vec![self.term(function)]),
            Form::Lambda(parameters, body) => {
                parameters.iter().rfold(self.term(body), |body, binder| {
                    make(Kind::Lambda(Name::Written(*binder)), vec![body])
                })
            }
            Form::New(binder, parts) => make(Kind::New(*binder), all(&**parts)),
            Form::While(parts) => {
                let names = ["body", "test", "repeat"].map(Name::Implied);
                let [body, test, itself] =
                    [0, 1, 2].map(|at| make(Kind::Bound(names[at], at), Vec::new()));
                let again = apply(apply(itself, test.clone()), body.clone());
                let round = make(Kind::Begin, vec![body, again]);
                let choice = make(Kind::IfZero, vec![test, make(Kind::Skip, Vec::new()), round]);
                let function =
                    names.iter().fold(choice, |body, name| make(Kind::Lambda(*name), vec![body]));
                all(&**parts).into_iter().fold(make(Kind::Rec(self.fuel), vec![function]), apply)
            }
        }
    }
}
