//! Values and arithmetic.

use dashu_int::IBig;
use loopc_systemt::{Binary, Domain, Halt, Name, Type};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::printer::Printer;
use super::setting::Numbers;
use crate::prepare::{Call, Callee, Expression, Use};

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    If,
    Sum,
    Product,
    Atom,
}

/// An operator that Rust spells with a symbol.
pub struct Infix {
    pub symbol: TokenStream,
    pub assignment: TokenStream,
    precedence: Precedence,
}

impl Printer<'_> {
    /// A value that its user will own.
    pub fn value(&mut self, value: &Expression) -> TokenStream {
        match value {
            Expression::Variable(variable) => self.owned(*variable),
            Expression::Number(number) => self.number(number),
            Expression::Binary(operator, ..) if operator.is_test() => {
                self.wanted.insert("truth");
                let (number, truth) = (self.number_type(), self.condition(value, true));
                quote!(#number::from(#truth))
            }
            Expression::Binary(operator, left, right) => self.arithmetic(*operator, left, right),
            Expression::Select(parts) => self.selection(parts),
            Expression::Function(name) => {
                let function = self.setting.identifier(*name).into_token_stream();
                self.construct(self.type_of(*name), function)
            }
            Expression::Closure(closure) => self.closure(closure),
            Expression::Call(call) => self.call(call),
            Expression::NewCell(content) => {
                let content = self.value(content);
                self.new_cell(content)
            }
            Expression::Get(cell) => {
                self.wanted.insert("get");
                let cell = self.setting.identifier(*cell);
                quote!(#cell.get())
            }
            Expression::Halt(halt, value_type) => {
                let stop = self.halt(*halt, value_type);
                quote!(#stop())
            }
        }
    }

    pub fn values(&mut self, values: &[Expression]) -> Vec<TokenStream> {
        values.iter().map(|value| self.value(value)).collect()
    }

    pub fn call(&mut self, call: &Call) -> TokenStream {
        let (Callee::Function(callee) | Callee::Variable(callee)) = call.callee;
        let (callee, arguments) = (self.setting.identifier(callee), self.values(&call.arguments));
        quote!(#callee(#(#arguments),*))
    }

    /// The function that stops the run, and seems to return this type.
    pub fn halt(&mut self, halt: Halt, value_type: &Type) -> TokenStream {
        let (function, value_type) = (self.import(halt.function()), self.rust_type(value_type));
        quote!(#function::<#value_type>)
    }

    pub fn can_move(&self, variable: Use) -> bool {
        // A closure that borrows a variable may read it after its last use here.
        let is_lent = self.setting.borrows && self.setting.program.facts(variable.name).is_captured;
        (variable.is_last && !is_lent) || self.is_copy(variable.name)
    }

    fn owned(&self, variable: Use) -> TokenStream {
        let name = self.setting.identifier(variable.name);
        if self.can_move(variable) { name.into_token_stream() } else { quote!(#name.clone()) }
    }

    fn number(&mut self, number: &IBig) -> TokenStream {
        let number_type = self.number_type();
        match (self.primitive(number), self.numbers) {
            (Some(literal), Numbers::Word) => quote!(#number_type(#literal)),
            (Some(literal), Numbers::Exact) => quote!(#number_type::new(#literal)),
            (None, _) => {
                if self.numbers == Numbers::Word {
                    self.wanted.insert("literal");
                }
                let numeral = number.to_string();
                quote!(#number_type::literal(#numeral))
            }
        }
    }

    /// A Rust literal, if the number fits a word. Without a suffix it might be taken for an `i32`.
    fn primitive(&self, number: &IBig) -> Option<TokenStream> {
        let literal = match (i32::try_from(number), self.setting.program.domain) {
            (Ok(small), _) => Literal::i32_unsuffixed(small),
            (_, Domain::Natural) => Literal::u64_suffixed(number.try_into().ok()?),
            (_, Domain::Signed) => Literal::i64_suffixed(number.try_into().ok()?),
        };
        Some(literal.into_token_stream())
    }

    pub fn as_primitive(&self, value: &Expression) -> Option<TokenStream> {
        match value {
            Expression::Number(number) => self.primitive(number),
            _ => None,
        }
    }

    /// For an operator, which also takes a reference or a primitive.
    pub fn operand(&mut self, value: &Expression, least: Precedence) -> TokenStream {
        match value {
            Expression::Variable(variable) if !self.can_move(*variable) => {
                let name = self.setting.identifier(variable.name);
                quote!(&#name)
            }
            _ => self.as_primitive(value).unwrap_or_else(|| self.tight_value(value, least)),
        }
    }

    /// For a comparison or a method, which borrows by itself.
    pub fn place(&mut self, value: &Expression, least: Precedence) -> TokenStream {
        match value.as_variable() {
            Some(name) => self.setting.identifier(name).into_token_stream(),
            None => self.tight_value(value, least),
        }
    }

    fn tight_value(&mut self, value: &Expression, least: Precedence) -> TokenStream {
        let precedence = match value {
            Expression::Select(_) => Precedence::If,
            Expression::Binary(operator, ..) => {
                self.infix(*operator).map_or(Precedence::Atom, |infix| infix.precedence)
            }
            _ => Precedence::Atom,
        };
        let value = self.value(value);
        if precedence < least { quote!((#value)) } else { value }
    }

    pub fn infix(&mut self, operator: Binary) -> Option<Infix> {
        let (piece, symbol, assignment, precedence) = match operator {
            Binary::Add => ("add", quote!(+), quote!(+=), Precedence::Sum),
            Binary::Subtract => ("subtract", quote!(-), quote!(-=), Precedence::Sum),
            Binary::Multiply => ("multiply", quote!(*), quote!(*=), Precedence::Product),
            Binary::Divide => ("divide", quote!(/), quote!(/=), Precedence::Product),
            Binary::Remainder => ("remainder", quote!(%), quote!(%=), Precedence::Product),
            _ => return None,
        };
        self.wanted.insert(piece);
        Some(Infix { symbol, assignment, precedence })
    }

    fn arithmetic(
        &mut self,
        operator: Binary,
        left: &Expression,
        right: &Expression,
    ) -> TokenStream {
        if let Some(Infix { symbol, precedence, .. }) = self.infix(operator) {
            // Two primitives would get Rust's own arithmetic.
            let left = match self.as_primitive(right) {
                Some(_) if matches!(left, Expression::Number(_)) => self.value(left),
                _ => self.operand(left, precedence),
            };
            let is_sum = precedence == Precedence::Sum;
            let right =
                self.operand(right, if is_sum { Precedence::Product } else { Precedence::Atom });
            return quote!(#left #symbol #right);
        }
        if operator == Binary::Power {
            self.wanted.insert("power");
            let base = self.place(left, Precedence::Atom);
            let exponent = self.operand(right, Precedence::If);
            return quote!(#base.pow(#exponent));
        }
        let method = if operator == Binary::Minimum { quote!(min) } else { quote!(max) };
        let (left, right) = (self.tight_value(left, Precedence::Atom), self.value(right));
        quote!(#left.#method(#right))
    }

    fn selection(&mut self, [condition, then, otherwise]: &[Expression; 3]) -> TokenStream {
        let (condition, first) = (self.condition(condition, true), self.value(then));
        let second = self.value(otherwise);
        match otherwise {
            Expression::Select(_) => quote!(if #condition { #first } else #second),
            _ => quote!(if #condition { #first } else { #second }),
        }
    }

    /// `x = value;`, or `x += operand;` where that means the same.
    pub fn assignment(&mut self, variable: Name, value: &Expression) -> TokenStream {
        let name = self.setting.identifier(variable);
        if let Expression::Binary(operator, left, right) = value
            && let Some(Infix { assignment, .. }) = self.infix(*operator)
        {
            let commutes = matches!(operator, Binary::Add | Binary::Multiply);
            let operand = match (left.as_variable(), right.as_variable()) {
                (Some(first), _) if first == variable => Some(right),
                (_, Some(second)) if second == variable && commutes => Some(left),
                _ => None,
            };
            if let Some(operand) = operand.filter(|operand| !operand.reads(variable)) {
                let operand = self.operand(operand, Precedence::If);
                return quote!(#name #assignment #operand;);
            }
        }
        let value = self.value(value);
        quote!(#name = #value;)
    }
}
