//! From a term to lines of text.

use std::cell::RefCell;

use dashu_int::IBig;
use pretty::{Arena, DocAllocator, DocBuilder};

use super::naming::Naming;
use super::type_names::TypeNames;
use crate::vocabulary::{Precedence, infix, primitive_name};
use crate::{Binding, Name, Names, Term, Type};

type Document<'a> = DocBuilder<'a, Arena<'a>>;

/// Deeper levels are not indented further, so that the text stays linear in the term.
const MOST_INDENTS: usize = 32;

#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    /// With the annotations that inference needs, and one `let` on each line.
    File(&'a RefCell<TypeNames>),
    Display,
}

#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    arena: &'a Arena<'a>,
    names: &'a Names,
    naming: &'a Naming<'a>,
    purpose: Purpose<'a>,
    indents: usize,
}

impl Layout<'_> {
    /// The term, as the definition of `defined` if there is one.
    pub fn render(
        names: &Names,
        naming: &Naming<'_>,
        purpose: Purpose<'_>,
        defined: Option<Name>,
        term: &Term,
        width: usize,
    ) -> String {
        let arena = Arena::new();
        let layout = Layout { arena: &arena, names, naming, purpose, indents: 0 };
        let document = match defined {
            Some(name) => layout.binding(&[name], term, ";"),
            None => layout.open(term),
        };
        let mut text = String::new();
        document.group().render_fmt(width, &mut text).expect("writing to a string cannot fail");
        text
    }
}

impl<'a> Layout<'a> {
    fn text(self, text: &'a str) -> Document<'a> {
        self.arena.text(text)
    }

    fn indented(self, inner: impl FnOnce(Self) -> Document<'a>) -> Document<'a> {
        let indent = if self.indents < MOST_INDENTS { 2 } else { 0 };
        inner(Layout { indents: self.indents + 1, ..self }).nest(indent)
    }

    /// After a space, or indented on the next line if the enclosing group does not fit.
    fn hanging(self, term: &'a Term) -> Document<'a> {
        self.indented(|inner| inner.arena.line() + inner.open(term))
    }

    fn list(self, items: impl Iterator<Item = Document<'a>>) -> Document<'a> {
        let items = self.arena.intersperse(items, self.text(",") + self.arena.softline());
        self.indented(|_| items).parens()
    }

    fn arguments(self, terms: impl IntoIterator<Item = &'a Term>) -> Document<'a> {
        let inner = Layout { indents: self.indents + 1, ..self };
        self.list(terms.into_iter().map(|term| inner.open(term)))
    }

    /// Inference makes an unconstrained type `int`, so only other types need saying.
    fn annotation(self, its_type: &Type) -> Option<String> {
        let Purpose::File(types) = self.purpose else { return None };
        (*its_type != Type::Int).then(|| types.borrow_mut().text(its_type))
    }

    fn pattern(self, pattern: &[Name], is_annotated: bool) -> Document<'a> {
        let written_type =
            |name: Name| is_annotated.then(|| self.annotation(self.names.type_of(name))).flatten();
        let variable = |&name: &Name| {
            self.text(self.naming.spelling(name)) + written_type(name).map(|it| format!(": {it}"))
        };
        match pattern {
            [only] if written_type(*only).is_none() => variable(only),
            _ => self.list(pattern.iter().map(variable)),
        }
    }

    fn open(self, term: &'a Term) -> Document<'a> {
        self.term(term, Precedence::Open)
    }

    /// In brackets if the term holds together less tightly than its place needs.
    fn term(self, term: &'a Term, needed: Precedence) -> Document<'a> {
        let (document, precedence) = self.bare(term);
        if precedence < needed { document.parens() } else { document }
    }

    /// A term without the bindings that are written as substitutions, if it has no others.
    fn visible(self, term: &'a Term) -> &'a Term {
        match term {
            Term::Variable(name) => self.naming.substitute(*name).unwrap_or(term),
            Term::Let(bindings, body) if !bindings.iter().any(|each| self.is_written(each)) => {
                self.visible(body)
            }
            _ => term,
        }
    }

    fn is_written(self, binding: &Binding) -> bool {
        !matches!(binding.pattern[..], [name] if self.naming.substitute(name).is_some())
    }

    fn bare(self, term: &'a Term) -> (Document<'a>, Precedence) {
        let term = self.visible(term);
        let document = match term {
            Term::Variable(name) => self.text(self.naming.spelling(*name)),
            Term::Number(number) if *number < IBig::ZERO => {
                return (self.arena.as_string(number), Precedence::Sum);
            }
            Term::Number(number) => self.arena.as_string(number),
            Term::Tuple(components) => self.arguments(components),
            Term::Apply(function, argument) => {
                let arguments = match self.visible(argument) {
                    Term::Tuple(components) => self.arguments(components),
                    only => self.arguments([only]),
                };
                self.term(function, Precedence::Call) + arguments
            }
            Term::Rec { count, base, step } => self.recursor(count, base, step),
            Term::Binary(operator, left, right) if let Some(found) = infix(*operator) => {
                return (self.operation(found, left, right), found.1);
            }
            Term::Halt(halt, result) if let Some(result) = self.annotation(result) => {
                self.arena.text(format!("({} : {result})", halt.word()))
            }
            Term::Halt(halt, _) => self.text(halt.word()),
            Term::Unary(..)
            | Term::Binary(..)
            | Term::Delay(_)
            | Term::New(_)
            | Term::Get(_)
            | Term::Set(..)
            | Term::Print(_) => {
                let name = primitive_name(term).expect("an operation has a symbol or a name");
                self.text(name) + self.arguments(term.children())
            }
            Term::Lambda(..) | Term::Fix { .. } => {
                let (binders, body) = self.binders(term, 0);
                return ((binders + self.hanging(body)).group(), Precedence::Open);
            }
            Term::Let(..) => return (self.chain(term), Precedence::Open),
            Term::If { .. } => return (self.conditional(term), Precedence::Open),
            Term::While { state, initial, condition, body } => {
                let head = self.text("while ") + self.pattern(state, false) + " = ";
                let head =
                    head + self.term(initial, Precedence::Or) + ";" + self.hanging(condition);
                return ((head.group() + " do" + self.hanging(body)).group(), Precedence::Open);
            }
        };
        (document, Precedence::Call)
    }

    fn operation(
        self,
        (symbol, precedence): (&'static str, Precedence),
        left: &'a Term,
        right: &'a Term,
    ) -> Document<'a> {
        let (on_left, on_right) = match precedence {
            Precedence::Comparison | Precedence::Power => {
                (precedence.tighter(), precedence.tighter())
            }
            _ => (precedence, precedence.tighter()),
        };
        let operator = self.indented(|inner| inner.arena.softline() + symbol + " ");
        self.term(left, on_left) + operator + self.term(right, on_right)
    }

    /// The binders that start a function, and its body. The context fixes the types of the first
    /// `known` parameters.
    fn binders(self, mut term: &'a Term, mut known: usize) -> (Document<'a>, &'a Term) {
        let mut binders = Vec::new();
        while let Term::Lambda(parameters, body) | Term::Fix { parameters, body, .. } = term {
            if let Term::Fix { name, .. } = term {
                let result = self.names.type_of(*name).as_function().map(|(_, result)| result);
                let is_annotated = result != Some(&Type::Int);
                binders.push(self.text("fix ") + self.pattern(&[*name], is_annotated) + ".");
                known = known.max(is_annotated.into());
            }
            binders.push(self.text("λ") + self.pattern(parameters, known == 0) + ".");
            known = known.saturating_sub(1);
            term = self.visible(body);
        }
        (self.arena.intersperse(binders, " "), term)
    }

    fn recursor(self, count: &'a Term, base: &'a Term, step: &'a Term) -> Document<'a> {
        let step = self.visible(step);
        if !matches!(step, Term::Lambda(..)) {
            return self.text("rec") + self.arguments([count, base, step]);
        }
        let (binders, body) = self.binders(step, 2);
        let head = self.indented(|inner| {
            let items = [inner.open(count), inner.open(base), binders];
            inner.arena.intersperse(items, inner.text(",") + inner.arena.softline())
        });
        (self.text("rec(") + head + self.hanging(body) + ")").group()
    }

    fn binding(self, pattern: &[Name], value: &'a Term, closer: &'a str) -> Document<'a> {
        let head = self.text("let ") + self.pattern(pattern, false) + " =";
        let value = self.visible(value);
        let value = match value {
            Term::Let(..) | Term::If { .. } | Term::While { .. } => self.hanging(value),
            _ => self.text(" ") + self.open(value),
        };
        let gap = if closer == ";" { self.arena.nil() } else { self.arena.line() };
        (head + value + gap + closer).group()
    }

    fn chain(self, mut term: &'a Term) -> Document<'a> {
        let mut lines = Vec::new();
        while let Term::Let(bindings, body) = term {
            let written = bindings.iter().filter(|binding| self.is_written(binding));
            lines.extend(written.map(|each| self.binding(&each.pattern, &each.value, "in")));
            term = body;
        }
        lines.push(self.open(term));
        let separator = match self.purpose {
            Purpose::File(_) => self.arena.hardline(),
            Purpose::Display => self.arena.line(),
        };
        // Appending from the right lets a group see at once that the chain does not fit.
        let joined = lines.into_iter().rev().reduce(|rest, line| line + (separator.clone() + rest));
        joined.expect("a chain has a body").group()
    }

    fn conditional(self, mut term: &'a Term) -> Document<'a> {
        let mut document = self.arena.nil();
        let mut keyword = "if ";
        while let Term::If { condition, then, otherwise } = term {
            let condition = self.indented(|inner| inner.term(condition, Precedence::Or));
            let branch = self.text(keyword) + condition + " then" + self.hanging(then);
            document = document + branch + self.arena.line();
            (keyword, term) = ("else if ", self.visible(otherwise));
        }
        (document + "else" + self.hanging(term)).group()
    }
}
