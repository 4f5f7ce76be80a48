//! Expressions and conditions.

use dashu_int::IBig;
use loopc_systemt::{Binary, Domain, Halt, Type};

use super::operators::{Level, Printed, comparison, is_safe_divisor};
use super::syntax::listed;
use super::writer::Writer;
use crate::prepare::{Call, Callee, Expression};
use crate::printing::layout::{Doc, text};
use crate::request::Integers;

impl Writer<'_> {
    pub fn expression(&mut self, expression: &Expression) -> Doc {
        self.value(expression).1
    }

    /// The `bool` that tells whether the number is true, or with `holds` off, whether it is 0.
    pub fn condition(&mut self, number: &Expression, holds: bool) -> Doc {
        self.test(number, holds).1
    }

    pub fn call(&mut self, call: &Call, outputs: impl IntoIterator<Item = Doc>) -> Doc {
        let (Callee::Function(callee) | Callee::Variable(callee)) = call.callee;
        let inputs: Vec<Doc> =
            call.arguments.iter().map(|argument| self.expression(argument)).collect();
        let outputs = outputs.into_iter().map(|output| text("out ").append(output));
        let arguments = inputs.into_iter().chain(outputs);
        self.name(callee).append(listed(arguments))
    }

    /// The C# operator that does just what this one does with these operands.
    pub fn symbol(
        &mut self,
        operator: Binary,
        left: &Expression,
        right: &Expression,
    ) -> Option<&'static str> {
        let is_word = self.integers == Integers::Word;
        let divides = matches!(right, Expression::Number(divisor) if is_safe_divisor(divisor));
        let symbol = match operator {
            Binary::Add => "+",
            Binary::Subtract if self.context.program.domain == Domain::Signed => "-",
            Binary::Multiply if is_word || is_narrow(left) || is_narrow(right) => "*",
            Binary::Divide if divides => return Some("/"),
            Binary::Remainder if divides => return Some("%"),
            _ => return None,
        };
        self.needs_checked |= is_word;
        Some(symbol)
    }

    fn value(&mut self, expression: &Expression) -> Printed {
        let primary = match expression {
            Expression::Binary(operator, ..) if operator.is_test() => {
                return Printed(
                    Level::Conditional,
                    self.test(expression, true).1.append(" ? 1 : 0"),
                );
            }
            Expression::Binary(operator, left, right) => {
                return self.arithmetic(*operator, left, right);
            }
            Expression::Select(parts) => {
                let [condition, then, otherwise] = &**parts;
                let part =
                    |symbol: &'static str, part: Doc| Doc::line().append(symbol).append(part);
                let then = part("? ", self.value(then).at(Level::Or));
                let choices = then.append(part(": ", self.expression(otherwise))).nest(4).group();
                return Printed(
                    Level::Conditional,
                    self.condition(condition, true).append(choices),
                );
            }
            Expression::Variable(variable) => self.name(variable.name),
            Expression::Function(name) => self.name(*name),
            Expression::Number(number) => self.numeral(number),
            Expression::Closure(closure) if closure.is_shared => {
                self.wanted.insert("Shared");
                let result = self.type_name(&closure.routine.result_types[0]);
                text(format!("new Shared<{result}>("))
                    .append(self.lambda(&closure.routine))
                    .append(").Get")
            }
            Expression::Closure(closure) => self.lambda(&closure.routine),
            Expression::Call(call) => self.call(call, []),
            Expression::NewCell(value) => text(format!("new {}", self.type_name(&Type::Cell)))
                .append(listed([self.expression(value)])),
            Expression::Get(cell) => self.name(*cell).append(".Value"),
            Expression::Halt(halt, value_type) => self.halt(*halt, value_type),
        };
        Printed(Level::Primary, primary)
    }

    pub fn halt(&mut self, halt: Halt, value_type: &Type) -> Doc {
        let method = if halt == Halt::Omega { "Fuel.ReachOmega" } else { "Fuel.RunOut" };
        self.runtime(method).append(format!("<{}>()", self.type_name(value_type)))
    }

    fn numeral(&mut self, number: &IBig) -> Doc {
        match (i64::try_from(number), self.integers) {
            (Ok(small), _) if i32::try_from(small).is_ok() => text(small.to_string()),
            (Ok(small), _) => text(format!("{small}L")),
            (Err(_), Integers::Word) => self.runtime("Word.Overflow").append("()"),
            (Err(_), Integers::Big) => text(format!("BigInteger.Parse(\"{number}\")")),
        }
    }

    fn arithmetic(&mut self, operator: Binary, left: &Expression, right: &Expression) -> Printed {
        if let Some(symbol) = self.symbol(operator, left, right) {
            let is_sum = matches!(symbol, "+" | "-");
            let (level, tighter) = if is_sum {
                (Level::Sum, Level::Product)
            } else {
                (Level::Product, Level::Primary)
            };
            let left = self.left_operand(left, is_narrow(left) && is_narrow(right)).at(level);
            return Printed::infix(level, left, symbol, self.value(right).at(tighter));
        }
        let is_word = self.integers == Integers::Word;
        let pick = |word: &'static str, big: &'static str| if is_word { word } else { big };
        let is_overloaded = is_word && matches!(operator, Binary::Minimum | Binary::Maximum);
        let method = match operator {
            Binary::Minimum => text(pick("Math.Min", "BigInteger.Min")),
            Binary::Maximum => text(pick("Math.Max", "BigInteger.Max")),
            Binary::Subtract => self.runtime(pick("Word.Monus", "Big.Monus")),
            Binary::Divide => self.runtime(pick("Word.Divide", "Big.Divide")),
            Binary::Remainder => self.runtime(pick("Word.Remainder", "Big.Remainder")),
            Binary::Power => self.runtime(pick("Word.Power", "Big.Power")),
            _ => self.runtime("Big.Multiply"),
        };
        let left = self.left_operand(left, is_overloaded && is_narrow(left) && is_narrow(right));
        Printed(Level::Primary, method.append(listed([left.1, self.expression(right)])))
    }

    /// To widen it is to hide it from the compiler, which would otherwise compute in 32 bits,
    /// refuse a constant that overflows, or warn of a test that it can decide.
    fn left_operand(&mut self, operand: &Expression, widens: bool) -> Printed {
        let operand = self.value(operand);
        if !widens {
            return operand;
        }
        let widen = if self.integers == Integers::Word {
            self.runtime("Word.Of")
        } else {
            text("new BigInteger")
        };
        Printed(Level::Primary, widen.append(listed([operand.1])))
    }

    fn test(&mut self, number: &Expression, holds: bool) -> Printed {
        let zero = Expression::Number(IBig::ZERO);
        let (operator, left, right) = match number {
            Expression::Binary(operator, left, right) if operator.is_test() => {
                (*operator, &**left, &**right)
            }
            _ => (Binary::NotEqual, number, &zero),
        };
        let is_about_test = matches!(left, Expression::Binary(inner, ..) if inner.is_test())
            && matches!(right, Expression::Number(number) if number.is_zero());
        let [symbol, opposite] = match operator {
            Binary::Equal | Binary::NotEqual if is_about_test => {
                return self.test(left, holds == (operator == Binary::NotEqual));
            }
            Binary::And | Binary::Or => {
                let is_and = holds == (operator == Binary::And);
                let (level, symbol) = if is_and { (Level::And, "&&") } else { (Level::Or, "||") };
                let [left, right] =
                    [left, right].map(|operand| self.test(operand, holds).at(level));
                return Printed::infix(level, left, symbol, right);
            }
            _ => comparison(operator),
        };
        let is_same = match (left, right) {
            (Expression::Get(left), Expression::Get(right)) => left == right,
            _ => left.as_variable().is_some() && left.as_variable() == right.as_variable(),
        };
        let widens = (is_narrow(left) && is_narrow(right)) || is_same;
        let left = if is_same && self.integers == Integers::Big {
            self.expression(left).append(" + 0")
        } else {
            self.left_operand(left, widens).at(Level::Sum)
        };
        let right = self.value(right).at(Level::Sum);
        Printed::infix(Level::Comparison, left, if holds { symbol } else { opposite }, right)
    }
}

/// Whether its C# type is that of a literal.
fn is_narrow(expression: &Expression) -> bool {
    match expression {
        Expression::Number(number) => i64::try_from(number).is_ok(),
        Expression::Binary(operator, ..) => operator.is_test(),
        Expression::Select(parts) => is_narrow(&parts[1]) && is_narrow(&parts[2]),
        _ => false,
    }
}
