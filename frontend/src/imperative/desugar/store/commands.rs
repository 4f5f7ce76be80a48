//! Commands and blocks.

use loopc_syntax::imperative::{Call, Expression as View, Statement};
use loopc_syntax::{Diagnostic, Kind, Language, Node, Span};
use loopc_systemt::Binary;

use super::Desugarer;
use crate::imperative::surface::{Action, Block, Command, Expression};
use crate::vocabulary::binary;

impl Desugarer<'_> {
    /// Emits what the command stands for. One that could not be read is left out.
    pub(super) fn statement(&mut self, node: Node<'_>, comments: &[Span]) {
        let Some(view) = Statement::of(node) else { return self.faults.pass_over_unread() };
        self.store.body.temporaries_in_use.clear();
        let span = node.span();
        let action = match view {
            Statement::Assignment { targets, value } => {
                return self.assignment(&targets, value, span);
            }
            Statement::Update { target, sign, operator, value } => {
                let target = self.variable(target);
                let value = value.map_or(Expression::number(1, sign.span()), |it| self.value(it));
                let value = Expression::binary(target.clone().into(), binary(operator), value);
                Action::Assign(target, value)
            }
            Statement::Call(call) => return self.call_command(call, span),
            Statement::Block(_) => Action::Block(self.body(node)),
            Statement::Loop { bound, body } => {
                let bound = self.value(bound);
                self.rounds(None, bound, body)
            }
            Statement::For { index, first, bound, body } => {
                self.for_loop(node, index, [first, bound], body)
            }
            Statement::While { condition, body } => {
                if self.language == Language::Loop {
                    self.refuse_endless("`WHILE`", node.head(), Language::While);
                }
                self.while_loop(span, |this| this.condition(condition), |this| this.loop_body(body))
            }
            Statement::If { condition, is_zero_test, then, otherwise } => {
                let condition = match is_zero_test {
                    true => equals(self.value(condition), Expression::number(0, condition.span())),
                    false => self.condition(condition),
                };
                let then = self.branch_body(then);
                let otherwise = otherwise.map(|node| self.branch_body(node)).unwrap_or_default();
                Action::If { condition, then, otherwise }
            }
            Statement::Match { subject, arms } => self.choice(node, subject, &arms),
            Statement::Variables { variables, body } => {
                return self.declaration(node, &variables, body);
            }
            Statement::Function(function) => return self.definition(node, function, comments),
            Statement::Inclusion { name, place, is_import } => {
                return self.inclusion(name, place.span(), is_import);
            }
            Statement::Read(names) => return names.for_each(|name| self.read(name, span)),
            Statement::Results(_) => return self.require_top_level("`out:`", node.head()),
            Statement::Print(values) => Action::Print(values.map(|it| self.value(it)).collect()),
            Statement::Return(values) => return self.leave(node, values),
            Statement::Label(name) => Action::Label(self.label(name)),
            Statement::Jump(label) => self.jump(node, label),
            Statement::Davis => return,
        };
        self.emit(action, span);
    }

    /// A block, or the `if` of an `else if`.
    pub(super) fn body(&mut self, node: Node<'_>) -> Block {
        let scope = self.enter_block();
        let (block, ()) = self.apart(node.span(), |this| match node.kind() {
            Kind::Block | Kind::Skip => {
                node.commented_parts().for_each(|(comments, part)| this.statement(part, &comments))
            }
            _ => this.statement(node, &[]),
        });
        self.leave_block(scope);
        block
    }

    fn branch_body(&mut self, node: Node<'_>) -> Block {
        self.store.body.branches += 1;
        let block = self.body(node);
        self.store.body.branches -= 1;
        block
    }

    fn assignment(&mut self, targets: &[Node<'_>], value: Node<'_>, span: Span) {
        if let [target] = targets
            && self.is_reading(value)
        {
            return self.read(*target, span);
        }
        let mut names: Vec<_> = targets.iter().map(|target| self.variable(*target)).collect();
        match (View::of(value), targets) {
            (Some(View::Call(call @ Call { targets: None, .. })), _) => {
                let arguments = self.arguments(&call);
                self.call(&call, arguments, Some(names), span);
            }
            (_, [_]) => {
                let value = self.value(value);
                self.emit(Action::Assign(names.remove(0), value), span);
            }
            _ => {
                let title = "only a call can have several results";
                let error = Diagnostic::error(title, value.span(), "this is one number");
                self.faults.push(error.with_hint("assign one variable at a time"));
            }
        }
    }

    /// No arm runs before the last test, so the tests may share the subject.
    fn choice(
        &mut self,
        node: Node<'_>,
        subject: Node<'_>,
        arms: &[(Option<Node<'_>>, Node<'_>)],
    ) -> Action {
        self.refuse_if_strict("`match`", node.head());
        let subject = self.value(subject);
        let arms: Vec<(Option<Expression>, Block)> = (arms.iter())
            .map(|(numeral, body)| (numeral.map(|it| self.value(it)), self.branch_body(*body)))
            .collect();
        Action::Block(arms.into_iter().rfold(Block::default(), |otherwise, (numeral, then)| {
            let Some(numeral) = numeral else { return then };
            let span = numeral.span.to(then.span);
            let action =
                Action::If { condition: equals(subject.clone(), numeral), then, otherwise };
            Block::new(vec![Command { action, span }], span)
        }))
    }

    /// For what a file that must always end cannot have.
    pub(super) fn refuse_endless(&mut self, what: &str, span: Span, other: Language) {
        let title = format!("a LOOP program cannot have {what}");
        let hint = format!("pass --lang {other}, or give the file the extension .{other}");
        self.faults.push(Diagnostic::error(title, span, "this might never end").with_hint(hint));
    }

    pub(super) fn require_top_level(&mut self, what: &str, span: Span) {
        if self.store.body.blocks > 0 {
            let title = format!("{what} cannot stand inside a block");
            self.faults.push(Diagnostic::error(title, span, "").with_hint("move it to the start"));
        }
    }
}

fn equals(left: Expression, right: Expression) -> Expression {
    Expression::binary(left, Binary::Equal, right)
}
