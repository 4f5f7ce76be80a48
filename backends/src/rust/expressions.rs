//! Values and calls.

use dashu_int::IBig;
use loopc_systemt::{Domain, Halt, Name, Type};

use super::aliases::mentions_numbers;
use super::printer::Printer;
use super::setting::Numbers;
use super::syntax::{in_line, listed, parenthesised, spaced_braces};
use crate::prepare::{Call, Callee, Expression, Use};
use crate::printing::layout::{Doc, text};

impl Printer<'_> {
    /// A value that its user will own.
    pub fn value(&mut self, value: &Expression) -> Doc {
        match value {
            Expression::Variable(variable) => self.owned(*variable),
            Expression::Number(number) => self.number(number),
            Expression::Binary(operator, ..) if operator.is_test() => {
                self.require("From<bool>", "truth");
                let truth = parenthesised(self.condition(value, true));
                self.number_type().append("::from").append(truth)
            }
            Expression::Binary(operator, left, right) => self.arithmetic(*operator, left, right),
            Expression::Select(parts) if self.avoids_jump(parts) => self.without_jump(parts),
            Expression::Select(parts) => self.selection(parts).group(),
            Expression::Function(name) => {
                let function = self.function_value(*name);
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
                self.setting.identifier(*cell).append(".get()")
            }
            Expression::Halt(halt, value_type) => self.halt(*halt, value_type).append("()"),
        }
    }

    pub fn values(&mut self, values: &[Expression]) -> Vec<Doc> {
        values.iter().map(|value| self.value(value)).collect()
    }

    pub fn call(&mut self, Call { callee, arguments }: &Call) -> Doc {
        let (Callee::Function(name) | Callee::Variable(name)) = *callee;
        let tells_numbers = |argument: &Expression| match argument {
            Expression::Variable(variable) => mentions_numbers(self.type_of(variable.name)),
            Expression::Closure(_) | Expression::Function(_) | Expression::Halt(..) => false,
            Expression::Call(call) => self.gives_numbers(call),
            _ => true,
        };
        let mut head = self.setting.identifier(name);
        if *callee == Callee::Function(name) && !arguments.first().is_some_and(tells_numbers) {
            head = head.append(self.type_argument("::"));
        }
        let values = self.values(arguments);
        // A block at the end starts on the call's own line.
        match arguments.split_last() {
            Some((last, others)) if self.is_block(last) && others.iter().all(is_short) => {
                head.append(parenthesised(in_line(values)))
            }
            _ => head.append(listed("(", values, ")")),
        }
    }

    fn gives_numbers(&self, call: &Call) -> bool {
        let (Callee::Function(name) | Callee::Variable(name)) = call.callee;
        self.type_of(name).as_function().is_some_and(|(_, result)| mentions_numbers(result))
    }

    /// A top-level function where a closure is expected.
    pub fn function_value(&mut self, function: Name) -> Doc {
        self.setting.identifier(function).append(self.type_argument("::"))
    }

    /// The function that stops the run, and seems to return this type.
    pub fn halt(&mut self, halt: Halt, value_type: &Type) -> Doc {
        self.import(halt.function()).append("::<").append(self.rust_type(value_type)).append(">")
    }

    pub fn can_move(&self, variable: Use) -> bool {
        // A closure that borrows a variable may read it after its last use here.
        let is_lent = self.setting.borrows && self.setting.program.facts(variable.name).is_captured;
        (variable.is_last && !is_lent && !self.is_in_arm) || self.is_copy(variable.name)
    }

    fn owned(&self, variable: Use) -> Doc {
        let name = self.setting.identifier(variable.name);
        if self.can_move(variable) { name } else { name.append(".clone()") }
    }

    fn number(&mut self, number: &IBig) -> Doc {
        let number_type = self.number_type();
        let Some(literal) = self.primitive(number) else {
            self.wanted.insert("literal");
            return number_type.append(format!("::literal(\"{number}\")"));
        };
        let constructor = match self.setting.numbers {
            Numbers::Word => "",
            Numbers::Exact => "::new",
            Numbers::Generic => {
                self.require("From<Primitive>", "from");
                "::from"
            }
        };
        number_type.append(constructor).append(parenthesised(literal))
    }

    /// A Rust literal, if the number fits a word. Without a suffix it might be taken for an `i32`.
    fn primitive(&self, number: &IBig) -> Option<Doc> {
        Some(text(match (i32::try_from(number), self.setting.program.domain) {
            (Ok(small), _) => small.to_string(),
            (_, Domain::Natural) => format!("{}_u64", u64::try_from(number).ok()?),
            (_, Domain::Signed) => format!("{}_i64", i64::try_from(number).ok()?),
        }))
    }

    pub fn as_primitive(&self, value: &Expression) -> Option<Doc> {
        match value {
            Expression::Number(number) => self.primitive(number),
            _ => None,
        }
    }

    fn selection(&mut self, [condition, then, otherwise]: &[Expression; 3]) -> Doc {
        let (condition, then) = (self.condition(condition, true), self.value(then));
        let otherwise = match otherwise {
            Expression::Select(parts) if !self.avoids_jump(parts) => self.selection(parts),
            _ => spaced_braces(self.value(otherwise)),
        };
        let first = text("if ").append(condition).append(" ").append(spaced_braces(then));
        first.append(" else ").append(otherwise)
    }
}

fn is_short(value: &Expression) -> bool {
    matches!(value, Expression::Variable(_) | Expression::Number(_) | Expression::Get(_))
}
