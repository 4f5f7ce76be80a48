//! Terms of PCF and System T on one line, with their shorthand written out.

use std::fmt::{self, Display, Formatter, from_fn};

use loopc_frontend::lambda::{Binding, File, Kind, Pattern, Term};
use loopc_systemt::Binary;
use loopc_systemt::vocabulary::{Precedence, infix};

use super::forms::Rules;
use super::judgement::separated;
use crate::derivation::numeral_text;

#[derive(Clone, Copy)]
pub(super) struct Text<'a, F>(pub &'a File<F>);

impl<F: Rules> Text<'_, F> {
    pub fn term(self, term: &Term<F>) -> impl Display {
        from_fn(move |to| self.write(term, to))
    }

    pub fn pattern(self, pattern: &Pattern) -> impl Display {
        from_fn(move |to| self.write_pattern(pattern, to))
    }

    pub fn call(self, word: &str, operands: &[Term<F>]) -> impl Display {
        let operands = separated(operands.iter().map(move |operand| self.term(operand)), ", ");
        from_fn(move |to| write!(to, "{word}({operands})"))
    }

    pub fn application(self, function: &Term<F>, arguments: &[Term<F>]) -> impl Display {
        from_fn(move |to| {
            self.operand(function, Precedence::Call, to)?;
            arguments.iter().try_for_each(|argument| match precedence(argument) {
                Some(_) => write!(to, " ({})", self.term(argument)),
                None => write!(to, " {}", self.term(argument)),
            })
        })
    }

    pub fn chain(self, first: &Term<F>, rest: &[(Binary, Term<F>)]) -> impl Display {
        from_fn(move |to| {
            self.operand(first, operator(rest[0].0).1.tighter(), to)?;
            rest.iter().try_for_each(|(next, operand)| {
                let (symbol, level) = operator(*next);
                write!(to, " {symbol} ")?;
                self.operand(operand, level.tighter(), to)
            })
        })
    }

    pub fn let_in(self, bindings: &[Binding<F>], body: &Term<F>) -> impl Display {
        from_fn(move |to| {
            for Binding { pattern, value } in bindings {
                write!(to, "let {} = {} in ", self.pattern(pattern), self.term(value))?;
            }
            self.write(body, to)
        })
    }

    pub fn substitution(self, bindings: &[Binding<F>]) -> impl Display {
        let entries = bindings.iter().map(move |Binding { pattern, value }| {
            from_fn(move |to| write!(to, "{} <- {}", self.pattern(pattern), self.term(value)))
        });
        from_fn(move |to| write!(to, "<{}>", separated(entries.clone(), ", ")))
    }

    fn write(self, term: &Term<F>, to: &mut Formatter) -> fmt::Result {
        match &term.kind {
            Kind::Variable(variable) => to.write_str(&self.0.binders[variable.index()].spelling),
            Kind::Number(number) => to.write_str(&numeral_text(number)),
            Kind::Lambda(parameter, body) => {
                write!(to, "λ{}. {}", self.pattern(parameter), self.term(body))
            }
            Kind::Apply(function, arguments) => self.application(function, arguments).fmt(to),
            Kind::Let(bindings, body) => self.let_in(bindings, body).fmt(to),
            Kind::Substituted(bindings, body) => {
                self.operand(body, Precedence::Or, to)?;
                write!(to, " {}", self.substitution(bindings))
            }
            Kind::Chain(first, rest) => self.chain(first, rest).fmt(to),
            Kind::Form { form, operands, .. } => form.write(self, operands, to),
            Kind::Name(_) | Kind::Annotated(..) => unreachable!("a checked term has none"),
        }
    }

    fn write_pattern(self, pattern: &Pattern, to: &mut Formatter) -> fmt::Result {
        let components = pattern.components().iter().map(|each| self.pattern(each));
        match pattern.as_variable() {
            Some(variable) => to.write_str(&self.0.binders[variable.index()].spelling),
            None => write!(to, "({})", separated(components, ", ")),
        }
    }

    fn operand(self, term: &Term<F>, loosest: Precedence, to: &mut Formatter) -> fmt::Result {
        match precedence(term) {
            Some(own) if own < loosest => write!(to, "({})", self.term(term)),
            _ => self.write(term, to),
        }
    }
}

/// None for a term that never needs brackets.
fn precedence<F: Rules>(term: &Term<F>) -> Option<Precedence> {
    match &term.kind {
        Kind::Lambda(..) | Kind::Let(..) | Kind::Substituted(..) => Some(Precedence::Open),
        Kind::Form { form, .. } => form.is_open().then_some(Precedence::Open),
        Kind::Chain(_, rest) => rest.last().map(|(last, _)| operator(*last).1),
        Kind::Number(number) => (*number < 0.into()).then_some(Precedence::Sum),
        Kind::Apply(..) => Some(Precedence::Call),
        _ => None,
    }
}

fn operator(operator: Binary) -> (&'static str, Precedence) {
    infix(operator).expect("a chain has only infix operators")
}
