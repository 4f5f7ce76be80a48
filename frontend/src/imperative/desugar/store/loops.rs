//! `LOOP`, `for` and `WHILE`.

use loopc_syntax::{Diagnostic, Language, Node, Span};
use loopc_systemt::Binary::{Add, Less, Subtract};

use super::Desugarer;
use crate::imperative::surface::{Action, Block, Command, Expression, Form, Index, Name};
use crate::reading::ForBound;

impl Desugarer<'_> {
    pub(super) fn loop_body(&mut self, node: Node<'_>) -> Block {
        self.store.body.loops += 1;
        let block = self.body(node);
        self.store.body.loops -= 1;
        block
    }

    pub(super) fn rounds(
        &mut self,
        index: Option<Name>,
        bound: Expression,
        body: Node<'_>,
    ) -> Action {
        let index = index.map_or(Index::Unnamed, Index::Assigned);
        Action::For { index, bound, body: self.loop_body(body) }
    }

    /// The calls of the condition are made before the loop, and again at the end of each round.
    pub(super) fn while_loop(
        &mut self,
        span: Span,
        condition: impl FnOnce(&mut Self) -> Expression,
        body: impl FnOnce(&mut Self) -> Block,
    ) -> Action {
        let (calls, condition) = self.apart(span, condition);
        let mut body = body(self);
        body.commands.extend(calls.commands.iter().cloned());
        self.store.body.frame.commands.extend(calls.commands);
        Action::While { condition, body }
    }

    pub(super) fn for_loop(
        &mut self,
        node: Node<'_>,
        index: Node<'_>,
        [first, bound]: [Node<'_>; 2],
        body: Node<'_>,
    ) -> Action {
        match self.reading.for_bound {
            Some(ForBound::Exclusive) => {
                self.refuse_if_strict("a `for` that excludes its bound", node.head());
                return self.exclusive_for(node.span(), index, [first, bound], body);
            }
            None if self.store.file.may_exclude_bounds => {
                let title = "this `for` could include its bound or stop before it";
                let label = "courses that have `let` or `procedure p(a; r)` differ on this";
                let hint = "pass --for inclusive or --for exclusive";
                self.faults.push(Diagnostic::error(title, node.head(), label).with_hint(hint));
            }
            _ => {}
        }
        let (index, first, bound) = (self.variable(index), self.value(first), self.value(bound));
        if matches!(&first.form, Form::Number(number) if number.is_one()) {
            return self.rounds(Some(index), bound, body);
        }
        self.refuse_if_strict("a first index other than 1", first.span);
        self.counted_from(index, first, bound, true, body)
    }

    /// A loop from 1, whose rounds start by shifting the index.
    fn counted_from(
        &mut self,
        index: Name,
        mut first: Expression,
        bound: Expression,
        is_inclusive: bool,
        body: Node<'_>,
    ) -> Action {
        let span = first.span;
        if !matches!(first.form, Form::Number(_)) {
            let start = self.hidden(&format!("first_{}", index.text), span);
            self.emit(Action::Assign(start.clone(), first), span);
            first = start.into();
        }
        let one = || Expression::number(1, span);
        let end = if is_inclusive { Expression::binary(bound, Add, one()) } else { bound };
        let (count, shifted) = match &first.form {
            Form::Number(number) if number.is_zero() => (end, index.clone().into()),
            _ => (
                Expression::binary(end, Subtract, first.clone()),
                Expression::binary(index.clone().into(), Add, first),
            ),
        };
        let shift = Action::Assign(index.clone(), Expression::binary(shifted, Subtract, one()));
        let mut body = self.loop_body(body);
        body.commands.insert(0, Command { action: shift, span: index.span });
        Action::For { index: Index::Assigned(index), bound: count, body }
    }

    /// `let i := a in while i < b do …; i += 1 end end`. A LOOP program reads the bound once.
    fn exclusive_for(
        &mut self,
        span: Span,
        index: Node<'_>,
        [first, bound]: [Node<'_>; 2],
        body: Node<'_>,
    ) -> Action {
        let first = self.value(first);
        let fixed_bound = (self.language == Language::Loop).then(|| self.value(bound));
        let scope = self.enter_block();
        let index = self.local(index);
        let action = if let Some(bound) = fixed_bound {
            self.counted_from(index, first, bound, false, body)
        } else {
            self.emit(Action::Assign(index.clone(), first), index.span);
            let next =
                Expression::binary(index.clone().into(), Add, Expression::number(1, index.span));
            let step = Command { action: Action::Assign(index.clone(), next), span: index.span };
            self.while_loop(
                span,
                |this| Expression::binary(index.into(), Less, this.value(bound)),
                |this| {
                    let mut body = this.loop_body(body);
                    body.commands.push(step);
                    body
                },
            )
        };
        self.leave_block(scope);
        action
    }
}
