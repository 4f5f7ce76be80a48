//! From the checked tree to the paper's terms. `let x = M in N` is `(λx. N) M`.

use std::sync::Arc;

use loopc_frontend::lambda::{Kind, Pattern};
use loopc_frontend::pcf::tree::{File, Form, Written, variable_of};

use super::term::{Closed, Head, Term};

pub(super) fn convert(file: &File) -> Closed {
    let mut definitions: Vec<(Arc<str>, Term)> = Vec::new();
    for (position, definition) in file.before_entry().iter().enumerate() {
        let converter = Converter { file, definition_count: position };
        let mut term = converter.term(&definition.value, position);
        // Following a chain of aliases would take time but no steps.
        if let Head::Defined(other) = term.head {
            term = definitions[other].1.clone();
        }
        definitions.push((converter.spelling(&definition.pattern), term));
    }
    let converter = Converter { file, definition_count: definitions.len() };
    Closed { term: converter.term(&file.entry, definitions.len()), definitions }
}

struct Converter<'a> {
    file: &'a File,
    /// The definitions take up the first levels.
    definition_count: usize,
}

impl Converter<'_> {
    fn spelling(&self, pattern: &Pattern) -> Arc<str> {
        self.file.binders[variable_of(pattern).index()].spelling.clone()
    }

    /// `scope` is the number of variables in scope.
    fn term(&self, term: &Written, scope: usize) -> Term {
        let node = |head, parts| Term::new(head, parts, term.span);
        match &term.kind {
            Kind::Variable(variable) => {
                let binder = &self.file.binders[variable.index()];
                let head = match binder.level < self.definition_count {
                    true => Head::Defined(binder.level),
                    false => Head::Variable(scope - 1 - binder.level, binder.spelling.clone()),
                };
                node(head, Vec::new())
            }
            Kind::Number(number) => Term::numeral(number.clone(), term.span),
            Kind::Lambda(parameter, body) => {
                node(Head::Lambda(self.spelling(parameter)), vec![self.term(body, scope + 1)])
            }
            Kind::Apply(function, arguments) => (arguments.iter())
                .fold(self.term(function, scope), |so_far, next| {
                    self.pair(Head::Apply, so_far, next, scope)
                }),
            Kind::Chain(first, rest) => {
                rest.iter().fold(self.term(first, scope), |so_far, (operator, next)| {
                    self.pair(Head::Operator(*operator), so_far, next, scope)
                })
            }
            Kind::Let(bindings, body) => {
                let body = self.term(body, scope + bindings.len());
                bindings.iter().enumerate().rfold(body, |rest, (index, binding)| {
                    let span = binding.pattern.span.to(rest.span);
                    let function =
                        Term::new(Head::Lambda(self.spelling(&binding.pattern)), vec![rest], span);
                    function.applied_to(self.term(&binding.value, scope + index))
                })
            }
            Kind::Substituted(bindings, body) => {
                let names = bindings.iter().map(|binding| self.spelling(&binding.pattern));
                let values = bindings.iter().map(|binding| self.term(&binding.value, scope));
                let parts = values.chain([self.term(body, scope + bindings.len())]);
                node(Head::Substituted(names.collect()), parts.collect())
            }
            Kind::Form { form, operands, .. } => {
                let head = match form {
                    Form::Succ => Head::Succ,
                    Form::Pred => Head::Pred,
                    Form::IfZero => Head::IfZero,
                    Form::Fix => Head::Fix(0),
                };
                node(head, operands.iter().map(|operand| self.term(operand, scope)).collect())
            }
            Kind::Name(_) | Kind::Annotated(..) => unreachable!("a checked term has none"),
        }
    }

    fn pair(&self, head: Head, left: Term, right: &Written, scope: usize) -> Term {
        let span = left.span.to(right.span);
        Term::new(head, vec![left, self.term(right, scope)], span)
    }
}
