//! Terms as Rust. The parts of each are printed from right to left, as [`Ownership`] needs.

use loopc_memory::FxHashSet;
use loopc_systemt::typing::type_of;
use loopc_systemt::{Binding, Halt, Name, Names, Term};

use super::helpers::{Helper, Helpers};
use super::layout::{Body, INDENT, comment, listed, stacked, tuple};
use super::naming::Identifiers;
use super::ownership::Ownership;
use super::types::Types;
use crate::printing::layout::{Doc, commas, lines, render, text};
use crate::rust::comments::documentation;

pub struct Printer<'a> {
    pub names: &'a Names,
    pub identifiers: &'a Identifiers,
    pub types: Types,
    pub helpers: Helpers,
    pub ownership: Ownership,
}

/// Whether Rust knows the type that it needs at a place. If not, a new procedure says its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Typed,
    Untyped,
}

impl Printer<'_> {
    pub fn definitions(&mut self, all: &[(Name, Term)], exports: &FxHashSet<Name>) -> Vec<String> {
        all.iter()
            .map(|(name, term)| self.definition(*name, term, exports.contains(name)))
            .collect()
    }

    fn definition(&mut self, name: Name, term: &Term, is_exported: bool) -> String {
        let (Term::Lambda(parameters, body) | Term::Fix { parameters, body, .. }) = term else {
            unreachable!("a definition is a function")
        };
        let heading = self.names.heading(name).cloned().unwrap_or_default();
        let comments =
            (!heading.comments.is_empty()).then(|| render(&comment(&heading.comments), 0) + "\n");
        let visibility = if is_exported { "pub " } else { "" };
        let head = text(format!("{visibility}fn {}", self.identifiers.of(name)));
        let head = head.append(listed(self.parameters(parameters))).append(self.result(body));
        let (body, _) = self.inside(parameters, |this| this.body(body, Place::Typed));
        let code = render(&head.append(" ").append(body.on_its_own_lines()), 0);
        comments.unwrap_or_default() + &documentation(&heading.documentation) + &code
    }

    /// The term as a value that its receiver owns.
    pub fn owned(&mut self, term: &Term, place: Place) -> Doc {
        match term {
            Term::Variable(name) if self.ownership.is_function(*name) => {
                self.procedure(self.identifier(*name), term, place)
            }
            Term::Variable(name) => self.variable(*name),
            Term::Number(_) | Term::Unary(..) | Term::Binary(..) => self.number(term),
            Term::Tuple(components) => self.arguments(components, Place::Untyped),
            Term::Let(..) => self.body(term, place).braced().group(),
            Term::If { .. } => self.choice(term, place).group(),
            Term::Apply(function, argument) => self.call(function, argument),
            Term::Rec { count, base, step } => self.recursion(count, base, step),
            Term::While { state, initial, condition, body } => {
                self.repetition(state, initial, condition, body)
            }
            Term::Lambda(..) | Term::Fix { .. } | Term::Delay(_) => {
                self.function(term, place).into_expression()
            }
            Term::Halt(halt, its_type) => {
                let reason =
                    if *halt == Halt::Omega { "the program diverges" } else { "out of fuel" };
                let (halt, its_type) =
                    (self.helpers.name(Helper::Halt), self.types.spell(its_type));
                text(format!("{halt}::<{its_type}>(\"{reason}\")"))
            }
            Term::New(value) => {
                let value = self.owned(value, Place::Typed);
                self.helper(Helper::New, vec![value])
            }
            Term::Get(cell) => {
                let cell = self.borrowed(cell);
                self.helper(Helper::Get, vec![cell])
            }
            Term::Print(numbers) => {
                numbers.iter().for_each(|number| self.hold(number));
                let mut lent: Vec<Doc> = numbers.iter().rev().map(|it| self.borrowed(it)).collect();
                lent.reverse();
                let line = text("&[").append(commas(lent).nest(INDENT)).append("]");
                self.helper(Helper::Print, vec![line])
            }
            Term::Set(cell, value) => {
                self.hold(cell);
                let value = self.owned(value, Place::Typed);
                let cell = self.borrowed(cell);
                self.helper(Helper::Set, vec![cell, value])
            }
        }
    }

    pub fn body(&mut self, term: &Term, place: Place) -> Body {
        self.block(term, |this, result| match result {
            Term::Tuple(components) if components.is_empty() => Body::default(),
            Term::Lambda(..) | Term::Fix { .. } | Term::Delay(_) => this.function(result, place),
            _ => Body { statements: Vec::new(), result: Some(this.owned(result, place)) },
        })
    }

    /// The bindings of a term, and then what `end` makes of the rest.
    pub fn block(&mut self, term: &Term, end: impl FnOnce(&mut Self, &Term) -> Body) -> Body {
        let Term::Let(bindings, result) = term else { return end(self, term) };
        bindings.iter().for_each(|binding| self.ownership.declare(&binding.pattern));
        let Body { statements: last, result } = end(self, result);
        let mut statements: Vec<Doc> = bindings.iter().rev().map(|it| self.statement(it)).collect();
        statements.reverse();
        statements.extend(last);
        Body { statements, result }
    }

    fn statement(&mut self, Binding { pattern, value, comment: written, .. }: &Binding) -> Doc {
        let code = match (&pattern[..], value) {
            _ if let Some(written) = written => return comment(written),
            ([], Term::If { .. } | Term::Let(..)) => return self.owned(value, Place::Typed),
            ([], Term::Variable(_)) => text("let () = ").append(self.owned(value, Place::Typed)),
            ([], _) => self.owned(value, Place::Typed),
            (&[name], _) if self.names.type_of(name).as_function().is_some() => {
                let its_type = self.types.spell(self.names.type_of(name));
                let head = format!("let {}: {its_type} = ", self.identifiers.of(name));
                text(head).append(self.owned(value, Place::Typed))
            }
            _ => {
                let head = text("let ").append(self.pattern(pattern)).append(" = ");
                head.append(self.owned(value, Place::Untyped))
            }
        };
        // rustc warns of `///` on a statement.
        let headings = pattern.iter().filter_map(|&name| self.names.heading(name));
        let texts = headings.flat_map(|heading| [&heading.documentation, &heading.comments]);
        let comments = texts.filter(|written| !written.is_empty()).map(|written| comment(written));
        lines(comments.chain([code.append(";")]))
    }

    fn choice(&mut self, term: &Term, place: Place) -> Doc {
        let Term::If { condition, then, otherwise } = term else { unreachable!("it is an `If`") };
        let mark = self.ownership.mark();
        let rest = match &**otherwise {
            Term::If { .. } => Some(self.choice(otherwise, place)),
            _ => {
                Some(self.body(otherwise, place)).filter(|body| !body.is_empty()).map(Body::braced)
            }
        };
        let used_otherwise = self.ownership.rewind(mark);
        let then = self.body(then, place).braced();
        used_otherwise.into_iter().for_each(|name| _ = self.ownership.take(name));
        let head = text("if ").append(self.condition(condition).group()).append(" ").append(then);
        head.append(rest.map_or_else(Doc::nil, |rest| text(" else ").append(rest)))
    }

    fn call(&mut self, function: &Term, argument: &Term) -> Doc {
        self.hold(function);
        let arguments = match argument {
            Term::Tuple(components) => self.arguments(components, Place::Typed),
            _ => self.arguments(std::slice::from_ref(argument), Place::Typed),
        };
        match function {
            Term::Variable(name) => self.identifier(*name),
            Term::Apply(..) => self.owned(function, Place::Untyped),
            _ => text("(").append(self.owned(function, Place::Untyped)).append(")"),
        }
        .append(arguments)
    }

    fn arguments(&mut self, terms: &[Term], place: Place) -> Doc {
        let mut printed: Vec<Doc> =
            terms.iter().rev().map(|term| self.owned(term, place)).collect();
        printed.reverse();
        let is_small = |term: &Term| matches!(term, Term::Variable(_) | Term::Number(_));
        if terms.iter().all(is_small) { listed(printed) } else { stacked(printed) }
    }

    pub fn helper(&mut self, helper: Helper, arguments: Vec<Doc>) -> Doc {
        text(self.helpers.name(helper)).append(stacked(arguments))
    }

    /// Keeps a variable from being moved by what stands to its right, while it is borrowed.
    pub fn hold(&mut self, term: &Term) {
        if let Term::Variable(name) = term {
            self.ownership.take(*name);
        }
    }

    pub fn variable(&mut self, name: Name) -> Doc {
        let is_last = self.ownership.take(name);
        match self.types.is_copy(self.names.type_of(name)) {
            true if self.ownership.references.contains(&name) => {
                text("*").append(self.identifier(name))
            }
            false if !is_last => self.identifier(name).append(".clone()"),
            _ => self.identifier(name),
        }
    }

    pub fn identifier(&self, name: Name) -> Doc {
        text(self.identifiers.of(name).to_owned())
    }

    pub fn pattern(&self, names: &[Name]) -> Doc {
        tuple(names.iter().map(|&name| self.identifier(name)).collect())
    }

    pub fn parameters(&mut self, names: &[Name]) -> Vec<Doc> {
        names.iter().map(|name| self.typed(std::slice::from_ref(name), "")).collect()
    }

    /// `pattern: Type`, with a sign before the type.
    pub fn typed(&mut self, pattern: &[Name], sign: &str) -> Doc {
        let its_type = self.types.spell(&self.names.pattern_type(pattern));
        self.pattern(pattern).append(format!(": {sign}{its_type}"))
    }

    pub fn result(&mut self, body: &Term) -> Doc {
        self.types.result(&type_of(self.names, body))
    }
}
