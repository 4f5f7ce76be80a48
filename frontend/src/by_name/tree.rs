//! The typed call-by-name tree that Idealized Algol and PCF are converted into.

use dashu_int::IBig;
use loopc_syntax::Span;
use loopc_systemt::{Binary, Domain, Name, Names, Type};

/// A closed, well-typed term in which no name is bound twice.
///
/// It borrows the core's names and types: `Type::Int`, curried `Type::function`s, and for Algol
/// `Type::unit()` as `comm` and `Type::Cell` as `int ref`. There are no other tuples.
#[derive(Clone, Debug)]
pub struct Program {
    pub names: Names,
    pub domain: Domain,
    pub term: Term,
    /// Where each name is written, by its index. The names after these are not in the text.
    pub binders: Vec<Span>,
}

/// Build applications, functions and operators with the constructors below, which keep them flat.
#[derive(Clone, Debug)]
pub enum Term {
    Variable(Name),
    Number(IBig),
    /// A first operand, then each further operator and operand, grouped to the left.
    Operators(Box<Term>, Vec<(Binary, Term)>),
    /// The test, the term for 0, and the term for any other number. It may have any type.
    IfZero(Box<[Term; 3]>),
    /// Curried.
    Lambda(Vec<Name>, Box<Term>),
    Apply(Box<Term>, Vec<Term>),
    /// By name and not recursive. Each binding is in scope of those after it.
    Let(Vec<(Name, Term)>, Box<Term>),
    /// The fixed point of a function: Algol's `rec` and PCF's `fix`.
    Fix(Box<Term>),
    /// Stops the run.
    Omega(Type),

    Skip,
    /// Commands, then a term of any type.
    Begin(Vec<Term>, Box<Term>),
    /// A variable, its first value, and its block.
    New(Name, Box<Term>, Box<Term>),
    Get(Box<Term>),
    Set(Box<Term>, Box<Term>),
    /// Repeats the command while the test is not 0.
    While(Box<Term>, Box<Term>),
    /// A statement that has notes at its start, or needs an origin.
    Noted(Span, Box<Term>),
}

impl Term {
    pub fn binary(operator: Binary, left: Term, right: Term) -> Term {
        match left {
            Term::Operators(first, mut rest) => {
                rest.push((operator, right));
                Term::Operators(first, rest)
            }
            left => Term::Operators(Box::new(left), vec![(operator, right)]),
        }
    }

    pub fn successor(operand: Term) -> Term {
        Term::binary(Binary::Add, operand, Term::Number(IBig::ONE))
    }

    pub fn predecessor(operand: Term) -> Term {
        Term::binary(Binary::Subtract, operand, Term::Number(IBig::ONE))
    }

    pub fn if_zero(test: Term, zero: Term, otherwise: Term) -> Term {
        Term::IfZero(Box::new([test, zero, otherwise]))
    }

    pub fn lambda(mut parameters: Vec<Name>, body: Term) -> Term {
        match body {
            body if parameters.is_empty() => body,
            Term::Lambda(inner, body) => {
                parameters.extend(inner);
                Term::Lambda(parameters, body)
            }
            body => Term::Lambda(parameters, Box::new(body)),
        }
    }

    pub fn apply(function: Term, arguments: Vec<Term>) -> Term {
        match function {
            function if arguments.is_empty() => function,
            Term::Apply(function, mut earlier) => {
                earlier.extend(arguments);
                Term::Apply(function, earlier)
            }
            function => Term::Apply(Box::new(function), arguments),
        }
    }

    pub fn let_in(bindings: Vec<(Name, Term)>, body: Term) -> Term {
        if bindings.is_empty() { body } else { Term::Let(bindings, Box::new(body)) }
    }

    pub fn fix(function: Term) -> Term {
        Term::Fix(Box::new(function))
    }

    /// The name by which a procedure calls itself, if it has one, and the parameters written next.
    pub(super) fn binders(&self) -> (Option<Name>, &[Name]) {
        match self {
            Term::Lambda(parameters, _) => (None, parameters),
            Term::Fix(function) if let Term::Lambda(binders, _) = &**function => {
                (Some(binders[0]), &binders[1..])
            }
            _ => (None, &[]),
        }
    }

    /// The immediate subterms, from left to right.
    pub(super) fn children(&self) -> Vec<&Term> {
        match self {
            Term::Variable(_) | Term::Number(_) | Term::Skip | Term::Omega(_) => Vec::new(),
            Term::Operators(first, rest) => {
                std::iter::once(&**first).chain(rest.iter().map(|(_, operand)| operand)).collect()
            }
            Term::IfZero(parts) => parts.iter().collect(),
            Term::Lambda(_, only) | Term::Fix(only) | Term::Get(only) | Term::Noted(_, only) => {
                vec![only]
            }
            Term::Apply(function, arguments) => {
                [&**function].into_iter().chain(arguments).collect()
            }
            Term::Let(bindings, body) => {
                bindings.iter().map(|(_, value)| value).chain([&**body]).collect()
            }
            Term::Begin(commands, last) => commands.iter().chain([&**last]).collect(),
            Term::New(_, first, second) | Term::Set(first, second) | Term::While(first, second) => {
                vec![first, second]
            }
        }
    }

    /// Only the path to the result is visited.
    pub fn type_in(&self, names: &Names) -> Type {
        match self {
            Term::Variable(name) => names.type_of(*name).clone(),
            Term::Omega(its_type) => its_type.clone(),
            Term::Number(_) | Term::Operators(..) | Term::Get(_) => Type::Int,
            Term::Skip | Term::Set(..) | Term::While(..) => Type::unit(),
            Term::IfZero(parts) => parts[1].type_in(names),
            Term::Let(_, body)
            | Term::Begin(_, body)
            | Term::New(_, _, body)
            | Term::Noted(_, body) => body.type_in(names),
            Term::Lambda(parameters, body) => {
                parameters.iter().rfold(body.type_in(names), |result, &parameter| {
                    Type::function(names.type_of(parameter).clone(), result)
                })
            }
            Term::Apply(function, arguments) => {
                result_type(&function.type_in(names), arguments.len()).clone()
            }
            Term::Fix(function) => result_type(&function.type_in(names), 1).clone(),
        }
    }
}

/// The types of all the arguments that a term of this type can take.
pub(super) fn parameter_types(mut function: &Type) -> impl Iterator<Item = &Type> {
    std::iter::from_fn(move || {
        let (parameter, result) = function.as_function()?;
        function = result;
        Some(parameter)
    })
}

/// The type that is left after this many arguments.
pub(super) fn result_type(function: &Type, arguments: usize) -> &Type {
    (0..arguments).fold(function, |rest, _| rest.as_function().expect("the term is well typed").1)
}
