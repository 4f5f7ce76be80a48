//! The type checker of the core. It checks the compiler, not the user: front ends have already
//! rejected ill-typed programs, so a fault here is a bug in whoever built the term.

use dashu_int::IBig;

use crate::arithmetic::Domain;
use crate::names::{Name, Names};
use crate::program::Program;
use crate::term::Term;
use crate::types::Type;

/// What is wrong with a term.
#[derive(Debug, PartialEq, Eq)]
pub struct Fault(pub String);

/// Checks types and scopes, that no name is bound twice, and the shape of the exports.
pub fn check(program: &Program) -> Result<(), Fault> {
    let mut checker = Checker::new(&program.names, program.domain);
    for (name, term) in &program.definitions {
        if !matches!(term, Term::Lambda(..) | Term::Fix { .. }) {
            return Err(checker.fault(*name, "is defined as something other than a function"));
        }
        checker.expect(term, program.names.type_of(*name))?;
        checker.bind(&[*name])?;
    }
    for export in &program.exports {
        let (_, result) = function_parts(checker.infer(&Term::Variable(export.function))?)?;
        if result.flattened() != export.signature.result_type.flattened() {
            return Err(checker.fault(export.function, "does not have its signature's result"));
        }
    }
    Ok(())
}

/// The type of a closed term, with the same checks as [`check`].
pub fn infer(names: &Names, domain: Domain, term: &Term) -> Result<Type, Fault> {
    Checker::new(names, domain).infer(term)
}

/// The type of a term that is known to be well typed, closed or not. Only the path to its
/// result is visited.
pub fn type_of(names: &Names, term: &Term) -> Type {
    match term {
        Term::Variable(name) | Term::Fix { name, .. } => names.type_of(*name).clone(),
        Term::Number(_) | Term::Unary(..) | Term::Binary(..) | Term::Get(_) => Type::Int,
        Term::Tuple(components) => Type::tuple(components.iter().map(|part| type_of(names, part))),
        Term::Lambda(parameters, body) => {
            Type::function(names.pattern_type(parameters), type_of(names, body))
        }
        Term::Apply(function, _) => {
            function_parts(type_of(names, function)).expect("it is well typed").1
        }
        Term::Let(_, same) | Term::Rec { base: same, .. } | Term::If { then: same, .. } => {
            type_of(names, same)
        }
        Term::While { state, .. } => names.pattern_type(state),
        Term::Delay(body) => Type::function(Type::unit(), type_of(names, body)),
        Term::Halt(_, value_type) => value_type.clone(),
        Term::New(_) => Type::Cell,
        Term::Set(..) | Term::Print(_) => Type::unit(),
    }
}

fn function_parts(found: Type) -> Result<(Type, Type), Fault> {
    match found.as_function() {
        Some((argument, result)) => Ok((argument.clone(), result.clone())),
        None => Err(Fault(format!("expected a function, found {found}"))),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Scope {
    NotYetBound,
    Inside,
    Left,
}

struct Checker<'a> {
    names: &'a Names,
    domain: Domain,
    scopes: Vec<Scope>,
}

impl<'a> Checker<'a> {
    fn new(names: &'a Names, domain: Domain) -> Self {
        Checker { names, domain, scopes: vec![Scope::NotYetBound; names.count()] }
    }

    fn fault(&self, name: Name, problem: &str) -> Fault {
        Fault(format!("`{}` ({name:?}) {problem}", self.names.spelling(name)))
    }

    fn bind(&mut self, pattern: &[Name]) -> Result<(), Fault> {
        for &name in pattern {
            if std::mem::replace(&mut self.scopes[name.index()], Scope::Inside)
                != Scope::NotYetBound
            {
                return Err(self.fault(name, "is bound twice"));
            }
        }
        Ok(())
    }

    fn leave(&mut self, pattern: &[Name]) {
        pattern.iter().for_each(|name| self.scopes[name.index()] = Scope::Left);
    }

    fn expect(&mut self, term: &Term, expected: &Type) -> Result<(), Fault> {
        let found = self.infer(term)?;
        if found == *expected {
            Ok(())
        } else {
            Err(Fault(format!("expected {expected}, found {found}")))
        }
    }

    fn lambda(&mut self, parameters: &[Name], body: &Term) -> Result<Type, Fault> {
        self.bind(parameters)?;
        let result = self.infer(body)?;
        self.leave(parameters);
        Ok(Type::function(self.names.pattern_type(parameters), result))
    }

    fn infer(&mut self, term: &Term) -> Result<Type, Fault> {
        Ok(match term {
            Term::Variable(name) if self.scopes[name.index()] != Scope::Inside => {
                return Err(self.fault(*name, "is out of scope"));
            }
            Term::Number(number) if self.domain == Domain::Natural && *number < IBig::ZERO => {
                return Err(Fault(format!("{number} is not a natural number")));
            }
            Term::Variable(_) | Term::Number(_) | Term::Halt(..) => type_of(self.names, term),
            Term::Unary(..) | Term::Binary(..) | Term::New(_) | Term::Print(_) => {
                term.children().try_for_each(|operand| self.expect(operand, &Type::Int))?;
                type_of(self.names, term)
            }
            Term::Tuple(components) if components.len() == 1 => {
                return Err(Fault("a tuple of one".into()));
            }
            Term::Tuple(components) => Type::tuple(
                components.iter().map(|part| self.infer(part)).collect::<Result<Vec<_>, _>>()?,
            ),
            Term::Lambda(parameters, body) => self.lambda(parameters, body)?,
            Term::Delay(body) => self.lambda(&[], body)?,
            Term::Apply(function, argument) => {
                let (parameter, result) = function_parts(self.infer(function)?)?;
                self.expect(argument, &parameter)?;
                result
            }
            Term::Let(bindings, body) => {
                for binding in bindings {
                    self.expect(&binding.value, &self.names.pattern_type(&binding.pattern))?;
                    self.bind(&binding.pattern)?;
                }
                let result = self.infer(body)?;
                bindings.iter().for_each(|binding| self.leave(&binding.pattern));
                result
            }
            Term::Rec { count, base, step } => {
                self.expect(count, &Type::Int)?;
                let state = self.infer(base)?;
                let round = Type::function(state.clone(), state.clone());
                self.expect(step, &Type::function(Type::Int, round))?;
                state
            }
            Term::If { condition, then, otherwise } => {
                self.expect(condition, &Type::Int)?;
                let result = self.infer(then)?;
                self.expect(otherwise, &result)?;
                result
            }
            Term::While { state, initial, condition, body } => {
                let state_type = self.names.pattern_type(state);
                self.expect(initial, &state_type)?;
                self.bind(state)?;
                self.expect(condition, &Type::Int)?;
                self.expect(body, &state_type)?;
                self.leave(state);
                state_type
            }
            Term::Fix { name, parameters, body } => {
                self.bind(&[*name])?;
                let found = self.lambda(parameters, body)?;
                self.leave(&[*name]);
                if found != *self.names.type_of(*name) {
                    return Err(
                        self.fault(*name, &format!("is defined with another type, {found}"))
                    );
                }
                found
            }
            Term::Get(cell) => {
                self.expect(cell, &Type::Cell)?;
                Type::Int
            }
            Term::Set(cell, value) => {
                self.expect(cell, &Type::Cell)?;
                self.expect(value, &Type::Int)?;
                Type::unit()
            }
        })
    }
}
