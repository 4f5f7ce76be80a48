//! Operators, and the forms that their operands take.

use loopc_systemt::{Binary, Name};

use super::printer::Printer;
use super::syntax::{infix, parenthesised};
use crate::prepare::Expression;
use crate::printing::layout::{Doc, text};

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    If,
    Sum,
    Product,
    Atom,
}

/// An operator that Rust spells with a symbol.
struct Operator {
    piece: &'static str,
    symbol: &'static str,
    trait_name: &'static str,
    precedence: Precedence,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Value,
    Reference,
    Primitive,
}

impl Operator {
    fn of(operator: Binary) -> Option<Operator> {
        let (piece, symbol, trait_name, precedence) = match operator {
            Binary::Add => ("add", "+", "Add", Precedence::Sum),
            Binary::Subtract => ("subtract", "-", "Sub", Precedence::Sum),
            Binary::Multiply => ("multiply", "*", "Mul", Precedence::Product),
            Binary::Divide => ("divide", "/", "Div", Precedence::Product),
            Binary::Remainder => ("remainder", "%", "Rem", Precedence::Product),
            _ => return None,
        };
        Some(Operator { piece, symbol, trait_name, precedence })
    }

    fn bound(&self, right: Form, assigns: bool) -> String {
        let name = self.trait_name;
        match (right, assigns) {
            (Form::Value, false) => format!("{name}<Output = Self>"),
            (Form::Primitive, false) => format!("{name}<Primitive, Output = Self>"),
            (Form::Reference, false) => format!("for<'a> {name}<&'a Self, Output = Self>"),
            (Form::Value, true) => format!("{name}Assign"),
            (Form::Primitive, true) => format!("{name}Assign<Primitive>"),
            (Form::Reference, true) => format!("for<'a> {name}Assign<&'a Self>"),
        }
    }
}

impl Printer<'_> {
    pub fn arithmetic(&mut self, operator: Binary, left: &Expression, right: &Expression) -> Doc {
        if let Some(operator) = Operator::of(operator) {
            let is_sum = operator.precedence == Precedence::Sum;
            // A trait can promise nothing about `&N`, and two primitives would get Rust's own sums.
            let needs_value = self.is_generic()
                || (matches!(left, Expression::Number(_)) && self.as_primitive(right).is_some());
            let (left, left_form) = match needs_value {
                true => (self.tight_value(left, operator.precedence), Form::Value),
                false => self.operand(left, operator.precedence),
            };
            match left_form {
                Form::Value => {}
                Form::Reference => self.wanted.insert("left_reference"),
                Form::Primitive => self.wanted.insert("left_primitive"),
            }
            let (right, form) =
                self.operand(right, if is_sum { Precedence::Product } else { Precedence::Atom });
            self.require(&operator.bound(form, false), operator.piece);
            return infix(left, operator.symbol, right);
        }
        if operator == Binary::Power {
            self.wanted.insert("pow");
            return self.place(left, Precedence::Atom).append(".pow").append(self.argument(right));
        }
        self.require("Ord", "order");
        let method = if operator == Binary::Minimum { ".min" } else { ".max" };
        let left = self.tight_value(left, Precedence::Atom);
        left.append(method).append(parenthesised(self.value(right)))
    }

    /// `x = value;`, or `x += operand;` where that means the same.
    pub fn assignment(&mut self, variable: Name, value: &Expression) -> Doc {
        let name = self.setting.identifier(variable);
        if let Expression::Binary(binary, left, right) = value
            && let Some(operator) = Operator::of(*binary)
        {
            let commutes = matches!(binary, Binary::Add | Binary::Multiply);
            let operand = match (left.as_variable(), right.as_variable()) {
                (Some(first), _) if first == variable => Some(right),
                (_, Some(second)) if second == variable && commutes => Some(left),
                _ => None,
            };
            if let Some(operand) = operand.filter(|operand| !operand.reads(variable)) {
                let (operand, form) = self.operand(operand, Precedence::If);
                self.require(&operator.bound(form, true), operator.piece);
                self.wanted.insert("assign");
                return name.append(format!(" {}= ", operator.symbol)).append(operand).append(";");
            }
        }
        name.append(" = ").append(self.value(value)).append(";")
    }

    /// The indices of a loop.
    pub fn rounds(&mut self, count: &Expression) -> Doc {
        self.wanted.insert("loop");
        if self.is_generic() {
            self.require("Ord", "order");
            self.require("From<Primitive>", "from");
            self.require("AddAssign<Primitive>", "add");
        }
        self.number_type().append("::one_to").append(self.argument(count))
    }

    /// For a comparison or a method, which borrows by itself.
    pub fn place(&mut self, value: &Expression, least: Precedence) -> Doc {
        match value.as_variable() {
            Some(name) => self.setting.identifier(name),
            None => self.tight_value(value, least),
        }
    }

    /// In parentheses, for a method that converts it to a number.
    fn argument(&mut self, value: &Expression) -> Doc {
        parenthesised(match self.as_primitive(value) {
            _ if !self.is_generic() => self.operand(value, Precedence::If).0,
            Some(literal) => {
                self.require("From<Primitive>", "from");
                literal
            }
            None => self.value(value),
        })
    }

    fn operand(&mut self, value: &Expression, least: Precedence) -> (Doc, Form) {
        match (value, self.as_primitive(value)) {
            (Expression::Variable(variable), _) if !self.can_move(*variable) => {
                self.wanted.insert("reference");
                (text("&").append(self.setting.identifier(variable.name)), Form::Reference)
            }
            (_, Some(literal)) => {
                self.wanted.insert("primitive");
                (literal, Form::Primitive)
            }
            _ => (self.tight_value(value, least), Form::Value),
        }
    }

    fn tight_value(&mut self, value: &Expression, least: Precedence) -> Doc {
        let precedence = match value {
            Expression::Select(parts) if !self.avoids_jump(parts) => Precedence::If,
            Expression::Binary(operator, ..) => {
                Operator::of(*operator).map_or(Precedence::Atom, |operator| operator.precedence)
            }
            _ => Precedence::Atom,
        };
        let value = self.value(value);
        if precedence < least { parenthesised(value) } else { value }
    }
}
