//! From the checked tree to the call-by-name tree. An explicit substitution is a `let` there.

use loopc_systemt::{Domain, Name};

use super::tree::{File, Form, Written, variable_of};
use crate::by_name::{Program, Term};
use crate::lambda::{Binding, Kind};

pub(super) fn by_name(file: &File, domain: Domain) -> Program {
    let (names, variables) = file.core_names();
    let converter = Converter { variables };
    let term = converter.bindings(file.before_entry(), &file.entry);
    Program { names, domain, term, binders: file.binders.iter().map(|it| it.span).collect() }
}

struct Converter {
    variables: Vec<Name>,
}

impl Converter {
    fn bindings(&self, bindings: &[Binding<Form>], body: &Written) -> Term {
        let converted = bindings.iter().map(|Binding { pattern, value }| {
            (self.variables[variable_of(pattern).index()], self.term(value))
        });
        Term::let_in(converted.collect(), self.term(body))
    }

    fn term(&self, term: &Written) -> Term {
        match &term.kind {
            Kind::Variable(variable) => Term::Variable(self.variables[variable.index()]),
            Kind::Number(number) => Term::Number(number.clone()),
            Kind::Lambda(parameter, body) => {
                Term::lambda(vec![self.variables[variable_of(parameter).index()]], self.term(body))
            }
            Kind::Apply(function, arguments) => Term::apply(
                self.term(function),
                arguments.iter().map(|each| self.term(each)).collect(),
            ),
            Kind::Let(bindings, body) | Kind::Substituted(bindings, body) => {
                self.bindings(bindings, body)
            }
            Kind::Chain(first, rest) => {
                rest.iter().fold(self.term(first), |left, (operator, right)| {
                    Term::binary(*operator, left, self.term(right))
                })
            }
            Kind::Form { form, operands, .. } => {
                let operand = |index: usize| self.term(&operands[index]);
                match form {
                    Form::Succ => Term::successor(operand(0)),
                    Form::Pred => Term::predecessor(operand(0)),
                    Form::IfZero => Term::if_zero(operand(0), operand(1), operand(2)),
                    Form::Fix => Term::fix(operand(0)),
                }
            }
            Kind::Name(_) | Kind::Annotated(..) => unreachable!("a checked term has none"),
        }
    }
}
