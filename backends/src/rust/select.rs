//! Choices that are made without a jump.
//!
//! On unchecked words, LLVM computes both arms of a cheap `if` and picks one. It may not where an
//! arm checks for overflow, so generic code asks for that with `N::select`. An overflow in the arm
//! that is not picked is harmless there, since the run starts again on exact numbers, which compute
//! one arm. With `--int word` it would end the run.

use loopc_systemt::{Binary, Domain};

use super::printer::Printer;
use super::syntax::listed;
use crate::prepare::{Expression, Node};
use crate::printing::layout::{Doc, text};

/// So many operators in the two arms cost less than a jump that is often mispredicted.
const MOST_OPERATORS: usize = 6;

impl Printer<'_> {
    /// Only a test of a number's digits qualifies. It is hard to predict, and unlike a test of size
    /// it is not what keeps an arm from overflowing.
    pub fn avoids_jump(&self, [condition, then, otherwise]: &[Expression; 3]) -> bool {
        if !self.is_generic() || !is_cheap(then) || !is_cheap(otherwise) {
            return false;
        }
        let is_signed = self.setting.program.domain == Domain::Signed;
        let is_checked = |operator: &Binary| {
            matches!(operator, Binary::Add | Binary::Multiply)
                || (is_signed && *operator == Binary::Subtract)
        };
        let in_arms = [operators(then), operators(otherwise)].concat();
        in_arms.len() <= MOST_OPERATORS
            && in_arms.iter().any(is_checked)
            && operators(condition)
                .iter()
                .any(|it| matches!(it, Binary::Divide | Binary::Remainder))
    }

    pub fn without_jump(&mut self, [condition, then, otherwise]: &[Expression; 3]) -> Doc {
        self.wanted.insert("select");
        let condition = self.condition(condition, true);
        self.is_in_arm = true;
        let [then, otherwise] = [then, otherwise].map(|arm| text("|| ").append(self.value(arm)));
        self.is_in_arm = false;
        let arguments = listed("(", vec![condition, then, otherwise], ")");
        self.number_type().append("::select").append(arguments)
    }
}

/// Whether each operator takes a cycle or two, and gives a number not far above its operands.
fn is_cheap(arm: &Expression) -> bool {
    match arm {
        Expression::Variable(_) => true,
        Expression::Number(number) => i32::try_from(number).is_ok(),
        Expression::Binary(operator, left, right) => {
            let is_quick = match operator {
                Binary::Add | Binary::Subtract => true,
                Binary::Multiply => small(left).or(small(right)).is_some(),
                Binary::Divide | Binary::Remainder => small(right).is_some_and(u8::is_power_of_two),
                _ => false,
            };
            is_quick && is_cheap(left) && is_cheap(right)
        }
        _ => false,
    }
}

fn small(value: &Expression) -> Option<u8> {
    let Expression::Number(number) = value else { return None };
    u8::try_from(number).ok()
}

fn operators(value: &Expression) -> Vec<Binary> {
    let mut operators = Vec::new();
    Node::Expression(value).walk(&mut |node| {
        if let Node::Expression(Expression::Binary(operator, ..)) = node {
            operators.push(*operator);
        }
    });
    operators
}
