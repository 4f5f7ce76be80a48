//! Terms as expressions. What needs statements adds them to `before`.

use loopc_systemt::typing::type_of;
use loopc_systemt::{Halt, Term, Type};

use super::bindings::Destination;
use super::lambdas::Body;
use super::printer::{Printer, arguments};
use super::recursion::rounds;
use super::types::field;
use crate::csharp::operators::{Level, Printed};
use crate::printing::layout::{Doc, text};

/// How an expression comes by its type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typing {
    /// Its place has one, to which C# converts a literal, a lambda or a method.
    Expected,
    /// Likewise, for an argument.
    Argument,
    Own,
}

impl Printer<'_> {
    pub fn term(&mut self, term: &Term, typing: Typing, before: &mut Vec<Doc>) -> Printed {
        let primary = match term {
            Term::Variable(name) if typing == Typing::Own && self.methods.contains_key(name) => {
                let delegate = self.type_name(self.names.type_of(*name));
                text(format!("new {delegate}")).append(arguments([self.read(*name)]))
            }
            Term::Variable(name) => self.read(*name),
            Term::Number(_) | Term::Unary(..) | Term::Binary(..) => {
                return self.number(term, typing, before);
            }
            Term::Tuple(components) => {
                let values = self.operands(components.iter().collect(), Typing::Own, before);
                self.tuple(type_of(self.names, term).components(), documents(values))
            }
            Term::Lambda(parameters, body) => {
                let head = self.head(None, parameters);
                self.lambda(head, Body::Value(body), typing)
            }
            Term::Apply(function, argument) => self.call(function, argument, before),
            Term::Let(bindings, body) => {
                self.bindings(bindings, before);
                return self.term(body, typing, before);
            }
            Term::Rec { count, base, step } => self.recursor(count, base, step, before),
            Term::If { condition, then, otherwise } if is_light(then) && is_light(otherwise) => {
                return self.choice(condition, [then, otherwise], typing, before);
            }
            Term::If { .. } | Term::Set(..) | Term::Print(_) => {
                let value_type = type_of(self.names, term);
                if value_type == Type::unit() {
                    self.deliver(term, Destination::Nowhere, before);
                    return Printed(Level::Primary, self.tuple(&[], Vec::new()));
                }
                let chosen = [self.scope.claim("chosen")];
                before.push(text(format!("{} {};", self.type_name(&value_type), chosen[0])));
                self.deliver(term, Destination::Variables(&chosen), before);
                text(chosen.concat())
            }
            Term::While { state, initial, condition, body } => {
                self.while_loop(state, initial, condition, body, before)
            }
            Term::Fix { name, parameters, body } => self.fix(*name, parameters, body),
            Term::Delay(body) => self.delay(body),
            Term::Halt(halt, value_type) => {
                let helper = if *halt == Halt::Omega { "reachOmega" } else { "outOfFuel" };
                self.helper(helper).append(format!("<{}>()", self.type_name(value_type)))
            }
            Term::New(value) => text(format!("new {}", self.type_name(&Type::Cell)))
                .append(arguments([self.term(value, Typing::Expected, before).1])),
            Term::Get(cell) => {
                self.term(cell, Typing::Own, before).at(Level::Primary).append(".Value")
            }
        };
        Printed(Level::Primary, primary)
    }

    pub fn operands(
        &mut self,
        terms: Vec<&Term>,
        typing: Typing,
        before: &mut Vec<Doc>,
    ) -> Vec<Printed> {
        let last = terms.iter().rposition(|term| !self.is_plain(term)).unwrap_or(0);
        let operands = terms.into_iter().enumerate();
        operands.map(|(place, term)| self.operand(term, place < last, typing, before)).collect()
    }

    /// If the statements of a later operand would overtake it, it gets a statement too.
    pub fn operand(
        &mut self,
        term: &Term,
        is_overtaken: bool,
        typing: Typing,
        before: &mut Vec<Doc>,
    ) -> Printed {
        if !is_overtaken || !acts(term) {
            return self.term(term, typing, before);
        }
        let value = self.term(term, Typing::Own, before).1;
        Printed(Level::Primary, text(self.temporary("operand", value, before)))
    }

    pub fn temporary(&mut self, spelling: &str, value: Doc, before: &mut Vec<Doc>) -> String {
        let identifier = self.scope.claim(spelling);
        before.push(text(format!("var {identifier} = ")).append(value).append(";"));
        identifier
    }

    /// The components of a tuple, each as an expression without effects.
    pub fn components(&mut self, tuple: &Term, before: &mut Vec<Doc>) -> Vec<Doc> {
        let count = type_of(self.names, tuple).components().len();
        if count == 0 {
            self.deliver(tuple, Destination::Nowhere, before);
            return Vec::new();
        }
        let mut whole = self.term(tuple, Typing::Own, before).1;
        if !matches!(tuple, Term::Variable(_)) {
            whole = text(self.temporary("tuple", whole, before));
        }
        (0..count).map(|position| whole.clone().append(field(position))).collect()
    }

    fn call(&mut self, function: &Term, argument: &Term, before: &mut Vec<Doc>) -> Doc {
        let is_spread = self.is_spread(argument);
        let callee = match function {
            Term::Variable(name) => self.read(*name),
            _ => self
                .operand(function, is_spread || !self.is_plain(argument), Typing::Own, before)
                .at(Level::Primary),
        };
        let typing = Typing::Argument;
        let values = match argument {
            Term::Tuple(parts) => documents(self.operands(parts.iter().collect(), typing, before)),
            _ if is_spread => self.components(argument, before),
            _ => vec![self.term(argument, typing, before).1],
        };
        callee.append(arguments(values))
    }

    fn choice(
        &mut self,
        condition: &Term,
        branches: [&Term; 2],
        typing: Typing,
        before: &mut Vec<Doc>,
    ) -> Printed {
        let condition = self.condition(condition, before);
        let is_number = type_of(self.names, branches[0]) == Type::Int;
        let typing = if is_number { typing } else { Typing::Own };
        let [then, otherwise] = branches.map(|branch| self.term(branch, typing, before));
        let part = |symbol: &'static str, part: Doc| Doc::line().append(symbol).append(part);
        let choices = part("? ", then.at(Level::Or)).append(part(": ", otherwise.1));
        Printed(Level::Conditional, condition.append(choices.nest(4).group()))
    }

    /// Whether it is an expression that needs no statement before it.
    pub fn is_plain(&self, term: &Term) -> bool {
        match term {
            Term::Lambda(..) | Term::Fix { .. } | Term::Delay(_) => true,
            Term::Let(..) | Term::Set(..) | Term::Print(_) => false,
            Term::If { then, otherwise, .. } if !is_light(then) || !is_light(otherwise) => false,
            Term::While { initial, .. } => self.is_plain(initial),
            Term::Apply(_, argument) if self.is_spread(argument) => false,
            Term::Rec { step, .. } if rounds(step).is_none() => false,
            _ => term.children().all(|child| self.is_plain(child)),
        }
    }

    /// Whether it stands for a list of arguments, and is not written as one.
    fn is_spread(&self, argument: &Term) -> bool {
        !matches!(argument, Term::Tuple(_))
            && matches!(type_of(self.names, argument), Type::Tuple(_))
    }
}

/// Whether evaluating it may touch a cell, print or fail to end.
pub fn acts(term: &Term) -> bool {
    match term {
        Term::Lambda(..) | Term::Fix { .. } | Term::Delay(_) => false,
        Term::Get(_) | Term::Set(..) | Term::Print(_) => true,
        _ => is_call(term) || term.children().any(acts),
    }
}

/// Whether it suits a branch of `?:`, after which `mcs` misreads lambdas and nested tuples.
pub fn is_light(term: &Term) -> bool {
    match term {
        Term::Variable(_) | Term::Number(_) => true,
        Term::Unary(..) | Term::Binary(..) | Term::If { .. } | Term::Get(_) => {
            term.children().all(is_light)
        }
        _ => false,
    }
}

pub fn is_call(term: &Term) -> bool {
    matches!(term, Term::Apply(..) | Term::Rec { .. } | Term::While { .. } | Term::Halt(..))
}

pub fn documents(expressions: Vec<Printed>) -> Vec<Doc> {
    expressions.into_iter().map(|expression| expression.1).collect()
}
