//! What an expression needs commands for: calls, and tests as numbers.

use loopc_syntax::imperative::{Call, arrays};
use loopc_syntax::{Diagnostic, Node, Span};
use loopc_systemt::Binary;

use super::Desugarer;
use crate::imperative::surface::{Action, Block, Command, Expression, Form, Name};

impl Desugarer<'_> {
    pub(super) fn arguments(&mut self, call: &Call<'_>) -> Vec<Expression> {
        call.arguments.clone().map(|argument| self.value(argument)).collect()
    }

    /// With no targets, the results are not wanted.
    pub(super) fn call(
        &mut self,
        call: &Call<'_>,
        mut operands: Vec<Expression>,
        targets: Option<Vec<Name>>,
        span: Span,
    ) {
        let callee = Name { text: call.callee.text().to_owned(), span: call.callee.span() };
        self.refuse_if_strict("a call", callee.span);
        if self.store.body.locals.hides_any() {
            self.store.functions[self.store.body.index].calls_among_locals.push(callee.span);
        }
        let split = targets.as_ref().map(|_| operands.len());
        operands.extend(targets.into_iter().flatten().map(Expression::from));
        self.emit(Action::Call { callee: callee.into(), operands, split }, span);
    }

    /// `f(a)`, or `p(a; x, _)`, where `_` discards.
    pub(super) fn call_command(&mut self, call: Call<'_>, span: Span) {
        let arguments = self.arguments(&call);
        let target = |name: Node<'_>| match name.text() {
            "_" => self.temporary("unused", name.span()),
            _ => self.variable(name),
        };
        let targets = call.targets.clone().map(|names| names.map(target).collect());
        self.call(&call, arguments, targets, span);
    }

    pub(in crate::imperative::desugar) fn call_value(
        &mut self,
        call: Call<'_>,
        span: Span,
    ) -> Form {
        if call.targets.is_some() {
            let title = "a call with a `;` is a command, and has no value";
            let hint = "make the call first, and then use the variable after its `;`";
            self.faults.push(Diagnostic::error(title, span, "").with_hint(hint));
            return Form::Unread;
        }
        let arguments = self.arguments(&call);
        let result = self.temporary(&format!("{}_result", call.callee.text()), span);
        self.call(&call, arguments, Some(vec![result.clone()]), span);
        Form::Name(result.text)
    }

    /// `[a = b]`
    pub(in crate::imperative::desugar) fn truth_value(
        &mut self,
        test: Node<'_>,
        span: Span,
    ) -> Form {
        self.refuse_if_strict("a test as a number", span);
        let condition = self.condition(test);
        if !condition.is_test() {
            self.faults.push(arrays(span));
        }
        let truth = self.temporary("truth", span);
        let [then, otherwise] =
            [1, 0].map(|number| assigning(&truth, Expression::number(number, span)));
        self.emit(Action::If { condition, then, otherwise }, span);
        Form::Name(truth.text)
    }

    /// Adds an operand to a chain of `and` or `or`. Its calls are made only if the answer is still
    /// open, since a recursion may rely on that to end.
    pub(in crate::imperative::desugar) fn join(
        &mut self,
        first: &mut Expression,
        rest: &mut Vec<(Binary, Expression)>,
        operator: Binary,
        next: Node<'_>,
    ) {
        let (mut calls, operand) = self.apart(next.span(), |this| this.condition(next));
        if calls.commands.is_empty() {
            return rest.push((operator, operand));
        }
        let (span, answer) = (first.span, self.temporary("answer", next.span()));
        let mut left = std::mem::replace(first, answer.clone().into());
        if !rest.is_empty() {
            left = Expression { form: Form::Chain(Box::new(left), std::mem::take(rest)), span };
        }
        let truth = |holds: bool| assigning(&answer, Expression::number(holds, span));
        let test = Action::If { condition: operand, then: truth(true), otherwise: truth(false) };
        calls.commands.push(Command { action: test, span: next.span() });
        let (then, otherwise) =
            if operator == Binary::And { (calls, truth(false)) } else { (truth(true), calls) };
        self.emit(Action::If { condition: left, then, otherwise }, span.to(next.span()));
        *first = Expression::binary(answer.into(), Binary::NotEqual, Expression::number(0, span));
    }
}

fn assigning(target: &Name, value: Expression) -> Block {
    let span = value.span;
    let commands = vec![Command { action: Action::Assign(target.clone(), value), span }];
    Block::new(commands, span)
}
