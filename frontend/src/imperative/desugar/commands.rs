//! The commands and blocks of LOOP^ω.

use loopc_syntax::Node;
use loopc_syntax::imperative::{self as view, Command as View};

use super::Desugarer;
use super::expressions::{unread, value_type};
use crate::imperative::surface::{Action, Annotation, Block, Command, Index};

impl Desugarer<'_> {
    /// A command that could not be read is left out, but for the name that it declares.
    pub(super) fn command(&mut self, node: Node<'_>) -> Option<Command> {
        let action = match View::of(node) {
            Some(view) => self.action(view, node),
            None => {
                self.faults.pass_over_unread();
                let name = self.name(View::broken_declaration(node)?);
                match self.source.slice(node.head()) {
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

    fn action(&mut self, view: View<'_>, node: Node<'_>) -> Action {
        match view {
            View::Constant { name, value } => Action::Constant(self.name(name), self.value(value)),
            View::Local { name, written_type, value } => Action::Local(
                self.name(name),
                written_type.map(value_type),
                value.map(|value| self.value(value)),
            ),
            View::Assignment { target, value } => {
                Action::Assign(self.name(target), self.value(value))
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
        }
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
}
