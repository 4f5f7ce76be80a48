//! Expressions, conditions and types.

use dashu_int::IBig;
use loopc_syntax::imperative::{self as view, Expression as View};
use loopc_syntax::{Chain, Diagnostic, Kind, Node, Span};
use loopc_systemt::Binary;

use super::Desugarer;
use crate::imperative::surface::{Expression, Form, Name, Procedure};
use crate::imperative::tree::Type;
use crate::imperative::warnings::naturals;
use crate::vocabulary::binary;

impl Desugarer<'_> {
    /// A number or a procedure: anything but a test.
    pub(super) fn value(&mut self, node: Node<'_>) -> Expression {
        let value = self.condition(node);
        if !self.refuse_test(&value) && matches!(value.form, Form::Chain(..)) {
            self.shorthand("operators are", || value.span, "count with `inc`, `dec` and `for`");
        }
        value
    }

    pub(super) fn condition(&mut self, node: Node<'_>) -> Expression {
        let Some(view) = View::of(node) else {
            self.faults.pass_over_unread();
            return unread(node);
        };
        let form = match view {
            View::Number(number) => Form::Number(number.value()),
            View::Truth(truth) => Form::Truth(truth),
            View::Name(_) => Form::Name(self.name(node).text),
            View::Brackets(inner) => self.condition(inner).form,
            View::Not(operand) => self.negation(node, operand),
            View::Minus(operand) => self.negated(operand, node.span()),
            View::Call(call) => self.call_value(call, node.span()),
            View::TruthValue(test) => self.truth_value(test, node.span()),
            View::Procedure(procedure) => Form::Procedure(Box::new(Procedure {
                inputs: self.parameters(procedure.inputs),
                outputs: self.parameters(procedure.outputs),
                body: self.block(procedure.body, node.parts().next_back()),
            })),
            View::Chain(chain) => self.chain(node, chain),
        };
        Expression { form, span: node.span() }
    }

    fn chain(&mut self, node: Node<'_>, chain: Chain<'_>) -> Form {
        let is_negative = chain.first.kind() == Kind::Minus;
        let mut first = self.condition(chain.first);
        // Most chains have one operator, and `collect` would make room for four.
        let mut rest = Vec::with_capacity(1);
        for (operator, next) in chain {
            match binary(operator) {
                operator @ (Binary::And | Binary::Or) => {
                    self.join(&mut first, &mut rest, operator, next)
                }
                operator => rest.push((operator, self.condition(next))),
            }
        }
        let Some((operator, second)) = rest.first() else { return first.form };
        if matches!(operator, Binary::And | Binary::Or) {
            self.refuse_bits(node, &first, &rest);
        } else {
            self.refuse_test(&first);
            rest.iter().for_each(|(_, operand)| _ = self.refuse_test(operand));
        }
        if !self.reading.is_signed {
            // `0 - a + b` starts with a negation, too.
            self.warnings.extend(naturals::warning(
                &first,
                *operator,
                second,
                self.is_over_a_store(),
            ));
        } else if is_negative && *operator == Binary::Power {
            let title = "this `-` could belong to the base or to the power";
            let error = Diagnostic::error(title, node.span(), "");
            self.faults.push(error.with_hint("write `(-a) ** b` or `-(a ** b)`"));
        }
        Form::Chain(Box::new(first), rest)
    }

    fn parameters(&mut self, written: Vec<[Node<'_>; 2]>) -> Vec<(Name, Type)> {
        written
            .into_iter()
            .map(|[name, its_type]| (self.name(name), value_type(its_type)))
            .collect()
    }

    /// In C, `!` binds tighter than a comparison. In ML and some courses, `!x` reads a variable.
    fn negation(&mut self, node: Node<'_>, operand: Node<'_>) -> Form {
        let negated = self.condition(operand);
        if node.text().starts_with('!') && operand.kind() == Kind::Chain && negated.is_test() {
            let title = "this `!` could apply to the comparison or to its left side";
            let warning =
                Diagnostic::warning(title, node.head(), "it negates the whole comparison");
            self.warnings.push(
                warning.with_hint("write `!(a < b)` to negate; a variable is read without `!`"),
            );
        }
        Form::Not(Box::new(negated))
    }

    fn negated(&mut self, operand: Node<'_>, span: Span) -> Form {
        if !self.reading.is_signed {
            let error = Diagnostic::error(
                "a negative number needs --signed",
                span,
                "numbers are naturals here",
            );
            let hint = "pass --signed to compute with integers; without it, `a - b` stops at 0";
            self.faults.push(error.with_hint(hint));
        }
        let operand = self.value(operand);
        if let Form::Number(number) = operand.form {
            return Form::Number(-number);
        }
        let zero = Expression { form: Form::Number(IBig::ZERO), span };
        Expression::binary(zero, Binary::Subtract, operand).form
    }

    /// Between numbers, `&` and `|` may be meant to work on their bits.
    fn refuse_bits(&mut self, chain: Node<'_>, first: &Expression, rest: &[(Binary, Expression)]) {
        let is_number =
            |operand: &Expression| !operand.is_test() && !matches!(operand.form, Form::Unread);
        if (is_number(first) || rest.iter().any(|(_, operand)| is_number(operand)))
            && let Some(sign) = chain.parts().find(|part| matches!(part.text(), "&" | "|"))
        {
            let title = format!("this `{}` could join conditions or combine bits", sign.text());
            let hint = "write `and` or `or` for conditions; for the last bit of `x`, write `x % 2`";
            self.faults.push(
                Diagnostic::error(title, sign.span(), "it has a number beside it").with_hint(hint),
            );
        }
    }

    /// Gives whether it is one.
    fn refuse_test(&mut self, expression: &Expression) -> bool {
        if expression.is_test() {
            let error = Diagnostic::error(
                "a condition is not a number",
                expression.span,
                "this is true or false",
            );
            let hint = match self.source.slice(expression.span).starts_with('!') {
                true => "`!` is \"not\"; a variable is read without it",
                false => "test it with `if`, and assign 1 in one branch and 0 in the other",
            };
            self.faults.push(error.with_hint(hint));
        }
        expression.is_test()
    }
}

pub(super) fn unread(node: Node<'_>) -> Expression {
    Expression { form: Form::Unread, span: node.span() }
}

pub(super) fn value_type(node: Node<'_>) -> Type {
    let list = |nodes: Vec<Node<'_>>| nodes.into_iter().map(value_type).collect();
    match view::Type::of(node) {
        view::Type::Int => Type::Int,
        view::Type::Procedure { inputs, outputs } => {
            Type::Procedure { inputs: list(inputs), outputs: list(outputs) }
        }
    }
}
