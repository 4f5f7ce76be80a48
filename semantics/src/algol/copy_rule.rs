//! The first of the two phases: β and fix alone, which leave a program of the procedure-free
//! language W (Definition 3.4). That program may be infinite, so it is made one node at a time.

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::algol::tree::{Binder, Form, Term, Tree};
use loopc_syntax::Span;
use loopc_systemt::{Binary, Limit};

use super::phrase::{Environment, Fuel, Phrase};
use super::store::Location;
use crate::census::Census;

/// The outermost node of a term of W. Its parts are not made yet.
pub(super) enum Node<'a> {
    /// With what it means: the program's own `Ω`, or the end of an unrolling.
    Omega(Limit),
    Number(IBig),
    Variable(Location),
    Skip,
    Operation(Binary, Code<'a>, Code<'a>),
    New(Code<'a>, Block<'a>),
    Deref(Code<'a>),
    SetRef(Code<'a>, Code<'a>),
    IfZero(Code<'a>, Code<'a>, Code<'a>),
    Begin(Code<'a>, Code<'a>),
}

/// A term of W that has not been made yet.
pub(super) struct Code<'a> {
    head: Head<'a>,
    /// What the head is applied to, the first argument last.
    arguments: Vec<Phrase<'a>>,
}

enum Head<'a> {
    Phrase(Phrase<'a>),
    Skip,
    /// The rest of a `begin`.
    Sequence(&'a [Term], Environment<'a>),
    /// A `while` before its test, and after it.
    Test(&'a [Term; 2], Environment<'a>, Fuel),
    Round(&'a [Term; 2], Environment<'a>, Fuel),
}

/// The body of a `new`, whose variable has no name yet.
pub(super) struct Block<'a> {
    pub binder: Binder,
    body: &'a Term,
    environment: Environment<'a>,
}

/// A step of the first phase.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    Beta,
    Fix,
}

pub(super) struct Copier<'a> {
    tree: &'a Tree,
    fuel: Fuel,
    pub census: Census,
    /// The source of the node last made.
    pub span: Span,
}

impl<'a> From<Head<'a>> for Code<'a> {
    fn from(head: Head<'a>) -> Self {
        Code { head, arguments: Vec::new() }
    }
}

impl<'a> From<Phrase<'a>> for Code<'a> {
    fn from(phrase: Phrase<'a>) -> Self {
        Head::Phrase(phrase).into()
    }
}

impl<'a> Copier<'a> {
    /// With fuel, the code is that of the unrolled program (Definition 3.2).
    pub fn new(tree: &'a Tree, fuel: Option<u64>) -> Self {
        Copier { tree, fuel: Fuel(fuel), census: Census::default(), span: tree.body.span }
    }

    pub fn program(&self, mut inputs: Vec<Phrase<'a>>) -> Code<'a> {
        inputs.reverse();
        let body = Phrase::Term(&self.tree.body, Environment::default());
        Code { head: Head::Phrase(body), arguments: inputs }
    }

    pub fn open(&self, block: Block<'a>, variable: Location) -> Code<'a> {
        let environment = block.environment.with(Phrase::Location(variable), &self.census);
        environment.phrase(block.body, self.tree).into()
    }

    /// Reduces the code until its outermost node is one of W, telling `observe` of each step.
    pub fn next(
        &mut self,
        code: Code<'a>,
        observe: &mut impl FnMut(Rule, Span) -> Result<(), Error>,
    ) -> Result<Node<'a>, Error> {
        let (Code { mut head, mut arguments }, tree) = (code, self.tree);
        loop {
            self.census.check(&mut arguments)?;
            let (term, environment) = match head {
                Head::Phrase(Phrase::Term(term, environment)) => (term, environment),
                Head::Phrase(Phrase::Number(number)) => return Ok(Node::Number(number)),
                Head::Phrase(Phrase::Location(variable)) => return Ok(Node::Variable(variable)),
                Head::Skip => return Ok(Node::Skip),
                Head::Phrase(Phrase::Recursion(function, environment, fuel)) => {
                    let Ok(fuel) = fuel.spend() else { return Ok(Node::Omega(Limit::Fuel)) };
                    observe(Rule::Fix, function.span)?;
                    head = Head::Phrase(environment.phrase(function, tree));
                    arguments.push(Phrase::Recursion(function, environment, fuel));
                    continue;
                }
                Head::Sequence([last], environment) => (last, environment),
                Head::Sequence(terms, environment) => {
                    let first = environment.phrase(&terms[0], tree).into();
                    let head = Head::Sequence(&terms[1..], environment);
                    return Ok(Node::Begin(first, Code { head, arguments }));
                }
                Head::Test(parts, environment, fuel) => {
                    let Ok(fuel) = fuel.spend() else { return Ok(Node::Omega(Limit::Fuel)) };
                    self.span = parts[0].span.to(parts[1].span);
                    observe(Rule::Fix, self.span)?;
                    let test = environment.phrase(&parts[0], tree).into();
                    let round = Head::Round(parts, environment, fuel).into();
                    return Ok(Node::IfZero(test, Head::Skip.into(), round));
                }
                Head::Round(parts, environment, fuel) => {
                    let body = environment.phrase(&parts[1], tree).into();
                    return Ok(Node::Begin(body, Head::Test(parts, environment, fuel).into()));
                }
            };
            self.span = term.span;
            let phrase = |term| environment.phrase(term, tree);
            let code = |term| Code::from(phrase(term));
            let mut argument = || arguments.pop().expect("the code has a ground type");
            head = match &term.form {
                Form::Local(..) | Form::Defined(_) => Head::Phrase(phrase(term)),
                Form::Apply(function, more) => {
                    arguments.extend(more.iter().rev().map(phrase));
                    Head::Phrase(phrase(function))
                }
                Form::Lambda(parameters, body) => {
                    let mut inner = environment;
                    for _ in parameters {
                        observe(Rule::Beta, term.span)?;
                        inner = inner.with(argument(), &self.census);
                    }
                    Head::Phrase(inner.phrase(body, tree))
                }
                Form::Rec(function) => {
                    Head::Phrase(Phrase::Recursion(function, environment, self.fuel))
                }
                Form::Begin(terms) => Head::Sequence(terms, environment),
                Form::While(parts) => Head::Test(parts, environment, self.fuel),
                Form::Omega(_) => return Ok(Node::Omega(Limit::Divergence)),
                Form::Number(number) => return Ok(Node::Number(number.clone())),
                Form::Skip => return Ok(Node::Skip),
                Form::Operator(operator) => {
                    return Ok(Node::Operation(*operator, argument().into(), argument().into()));
                }
                Form::Deref(variable) => return Ok(Node::Deref(code(variable))),
                Form::SetRef(parts) => return Ok(Node::SetRef(code(&parts[0]), code(&parts[1]))),
                Form::IfZero(parts) => {
                    let zero = Code { arguments: arguments.clone(), ..code(&parts[1]) };
                    let otherwise = Code { arguments, ..code(&parts[2]) };
                    return Ok(Node::IfZero(code(&parts[0]), zero, otherwise));
                }
                Form::New(binder, parts) => {
                    let first = code(&parts[0]);
                    return Ok(Node::New(
                        first,
                        Block { binder: *binder, body: &parts[1], environment },
                    ));
                }
            };
        }
    }
}
