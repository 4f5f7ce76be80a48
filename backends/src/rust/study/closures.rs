//! Procedures, which own what they capture, and the bodies of loops, which borrow it.

use loopc_systemt::typing::type_of;
use loopc_systemt::{Name, Term};

use super::helpers::Helper;
use super::layout::{Body, continued};
use super::shape;
use super::terms::{Place, Printer};
use crate::printing::layout::{Doc, commas, text};

impl Printer<'_> {
    /// A `Lambda`, a `Fix` or a `Delay`, after the clones that it takes with it.
    pub fn function(&mut self, term: &Term, place: Place) -> Body {
        let (parameters, body, helper) = match term {
            Term::Lambda(parameters, body) => (parameters.clone(), body, None),
            Term::Fix { name, parameters, body } => {
                let helper = Helper::Fix(self.names.type_of(*name).clone());
                ([&parameters[..], &[*name]].concat(), body, Some(helper))
            }
            Term::Delay(body) => (Vec::new(), body, Some(Helper::Delay)),
            _ => unreachable!("it is a function"),
        };
        let head = (self.parameters(&parameters), self.result(body));
        let (body, captures) = self.inside(&parameters, |this| this.body(body, Place::Typed));
        let keyword = if captures.is_empty() { "" } else { "move " };
        let closure = text(keyword).append(closure(head, body));
        let statements =
            captures.into_iter().filter_map(|name| self.clone_to_capture(name)).collect();
        let result = match helper {
            Some(helper) => {
                self.types.pointer();
                text(self.helpers.name(helper)).append("(").append(closure).append(")")
            }
            None => self.procedure(closure, term, place),
        };
        Body { statements, result: Some(result) }
    }

    fn clone_to_capture(&mut self, name: Name) -> Option<Doc> {
        let is_copy = self.types.is_copy(self.names.type_of(name));
        let is_own =
            self.ownership.take(name) || is_copy && !self.ownership.references.contains(&name);
        let value = (!is_own).then(|| self.variable(name))?;
        Some(text("let ").append(self.identifier(name)).append(" = ").append(value).append(";"))
    }

    /// A function or a closure of Rust as the value of this term.
    pub fn procedure(&mut self, function: Doc, term: &Term, place: Place) -> Doc {
        let pointer = text(self.types.pointer()).append("(").append(function).append(")");
        match place {
            Place::Typed => pointer,
            Place::Untyped => {
                pointer.append(format!(" as {}", self.types.spell(&type_of(self.names, term))))
            }
        }
    }

    pub fn recursion(&mut self, count: &Term, base: &Term, step: &Term) -> Doc {
        let (index, state, body) = shape::step(step);
        self.hold(count);
        let head = (vec![self.typed(&[index], ""), self.typed(state, "")], self.result(body));
        let body =
            self.borrowing(&[&[index], state].concat(), |this| this.body(body, Place::Typed));
        let base = self.owned(base, Place::Untyped);
        let count = self.argument(count);
        self.looping(Helper::Recursor, vec![count, base], head, body)
    }

    pub fn repetition(&mut self, state: &[Name], initial: &Term, test: &Term, body: &Term) -> Doc {
        let Term::Lambda(tested, test) = test else { unreachable!("the test is shaped") };
        let head = (vec![self.typed(state, "")], self.result(body));
        let body = self.borrowing(state, |this| this.body(body, Place::Typed));
        let mut parameter = self.typed(tested, "&");
        if self.types.is_copy(&self.names.pattern_type(tested)) {
            parameter = text("&").append(parameter);
        } else {
            self.ownership.references.extend(tested);
        }
        let holds = |this: &mut Self, test: &Term| Body {
            statements: Vec::new(),
            result: Some(this.condition(test)),
        };
        let test = self.borrowing(tested, |this| this.block(test, holds));
        let test = closure((vec![parameter], text(" -> bool")), test);
        let initial = self.owned(initial, Place::Untyped);
        self.helper(Helper::While, vec![initial, test, closure(head, body)])
    }

    /// A call whose last argument is a closure, which opens on the same line.
    fn looping(
        &mut self,
        helper: Helper,
        mut arguments: Vec<Doc>,
        head: (Vec<Doc>, Doc),
        body: Body,
    ) -> Doc {
        arguments
            .push(text("|").append(commas(head.0)).append("|").append(head.1).append(" ").group());
        let start = text(self.helpers.name(helper)).append("(").append(continued(arguments));
        start.append(body.braced().group()).append(")")
    }

    /// Prints the body of a function, and gives the outer variables that it uses.
    pub fn inside(
        &mut self,
        parameters: &[Name],
        print: impl FnOnce(&mut Self) -> Body,
    ) -> (Body, Vec<Name>) {
        self.ownership.enter_closure();
        self.ownership.declare(parameters);
        (print(self), self.ownership.leave_closure())
    }

    fn borrowing(&mut self, parameters: &[Name], print: impl FnOnce(&mut Self) -> Body) -> Body {
        let (body, captures) = self.inside(parameters, print);
        captures.into_iter().for_each(|name| _ = self.ownership.take(name));
        body
    }
}

fn closure((parameters, result): (Vec<Doc>, Doc), body: Body) -> Doc {
    text("|")
        .append(continued(parameters))
        .append("|")
        .append(result)
        .append(" ")
        .append(body.braced().group())
}
