//! Commands and blocks.

use dashu_int::IBig;
use loopc_syntax::imperative::{self as view, Command as View, no_reading};
use loopc_syntax::{Diagnostic, Language, Node};

use super::Desugarer;
use super::expressions::{unread, value_type};
use crate::imperative::surface::{Action, Annotation, Block, Command, Expression, Form, Index};
use crate::vocabulary::binary;

impl Desugarer<'_> {
    /// A command that could not be read is left out, but for the name that it declares.
    pub(super) fn command(&mut self, node: Node<'_>) -> Option<Command> {
        let action = match View::of(node) {
            Some(view) => self.action(view, node)?,
            None => {
                self.faults.pass_over_unread();
                let name = self.name(View::broken_declaration(node)?);
                match self.tree.source().slice(node.head()) {
                    _ if self.is_over_a_store() => return None,
                    "var" => Action::Local(name, None, Some(unread(node))),
                    _ => Action::Constant(name, unread(node)),
                }
            }
        };
        Some(Command { action, span: node.span() })
    }

    /// `node` is the block's own.
    pub(super) fn block(&mut self, block: view::Block<'_>, node: Option<Node<'_>>) -> Block {
        let commands = block.commands.filter_map(|node| self.command(node)).collect();
        let annotation = block.annotation.map(|node| Annotation {
            names: node.parts().map(|name| self.name(name)).collect(),
            span: node.span(),
        });
        Block { commands, annotation, span: node.map(Node::span).unwrap_or_default() }
    }

    fn action(&mut self, view: View<'_>, node: Node<'_>) -> Option<Action> {
        Some(match view {
            View::Constant { name, value } => Action::Constant(self.name(name), self.value(value)),
            View::Local { name, written_type, value } => Action::Local(
                self.name(name),
                written_type.map(value_type),
                value.map(|value| self.value(value)),
            ),
            View::Assignment { target, value } => {
                Action::Assign(self.name(target), self.assigned(value))
            }
            View::Update { target, sign, operator, value } => {
                let target = self.name(target);
                let one = || Expression { form: Form::Number(IBig::ONE), span: sign.span() };
                let value = value.map_or_else(one, |value| self.assigned(value));
                let value = Expression::binary(target.clone().into(), binary(operator), value);
                Action::Assign(target, value)
            }
            View::Increment(name) => Action::Increment(self.name(name)),
            View::Decrement(name) => Action::Decrement(self.name(name)),
            View::Call { callee, operands, results } => Action::Call {
                callee: self.condition(callee),
                split: results.as_ref().map(|_| operands.clone().count()),
                operands: (operands.chain(results.into_iter().flatten()))
                    .map(|operand| self.value(operand))
                    .collect(),
            },
            View::Block(block) => Action::Block(self.block(block, Some(node))),
            View::For { index, bound, body } => {
                let index = match index.map(|name| self.name(name)) {
                    Some(name) if self.is_over_a_store() => Index::Assigned(name),
                    Some(name) => Index::Bound(name),
                    None => {
                        self.shorthand("`loop` is", || node.head(), "write `for i := 1 to …`");
                        Index::Unnamed
                    }
                };
                Action::For {
                    index,
                    bound: self.value(bound),
                    body: self.block(body, node.parts().next_back()),
                }
            }
            View::If { condition, then, otherwise } => {
                let hint =
                    "set a flag to 0 or 1 with a loop, then write `for i := 1 to flag { … }`";
                self.shorthand("`if` is", || node.head(), hint);
                Action::If {
                    condition: self.condition(condition),
                    then: self.block(then, node.parts().nth(1)),
                    otherwise: otherwise.map(|node| self.branch(node)).unwrap_or_default(),
                }
            }
            View::While { condition, body } => {
                if self.language == Language::Loop {
                    let title = "a LOOP program cannot have `WHILE`";
                    let error = Diagnostic::error(title, node.head(), "this might never end");
                    let hint = "pass --lang while, or give the file the extension .while";
                    self.faults.push(error.with_hint(hint));
                }
                Action::While {
                    condition: self.condition(condition),
                    body: self.block(body, node.parts().next_back()),
                }
            }
            View::Variables(_) | View::Return(_) => return None,
        })
    }

    /// What follows `else`.
    fn branch(&mut self, node: Node<'_>) -> Block {
        match view::Block::of(node) {
            Some(block) => self.block(block, Some(node)),
            None => Block {
                commands: self.command(node).into_iter().collect(),
                annotation: None,
                span: node.span(),
            },
        }
    }

    /// `x := read` is meant as input, unless the program has such a variable.
    fn assigned(&mut self, value: Node<'_>) -> Expression {
        let text = value.text();
        let word = &text[..text.find(|next: char| !next.is_alphabetic()).unwrap_or(text.len())];
        if self.is_over_a_store()
            && ["read", "input"].iter().any(|known| known.eq_ignore_ascii_case(word))
            && value.head().range().len() == word.len()
            && !self.store.contains_key(word)
        {
            self.faults.push(no_reading(word, value.head()));
            return unread(value);
        }
        self.value(value)
    }
}
