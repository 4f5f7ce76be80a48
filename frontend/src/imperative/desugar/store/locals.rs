//! Declarations. A local variable is a hidden one of the frame, which its name means for a while.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::Node;

use super::Desugarer;
use crate::imperative::surface::{Action, Expression, Name};

#[derive(Default)]
pub(super) struct Locals {
    /// For each name, the variables that open blocks have declared under it, innermost last.
    meanings: FxHashMap<String, Vec<String>>,
    in_order: Vec<String>,
    /// The frame's variables whose first mention is a declaration in a block.
    of_blocks: FxHashSet<String>,
}

impl Locals {
    /// `None` for one of the frame's own.
    pub fn meaning(&self, name: &str) -> Option<&str> {
        self.meanings.get(name)?.last().map(String::as_str).filter(|meaning| *meaning != name)
    }

    pub fn hides_any(&self) -> bool {
        self.in_order.iter().any(|name| self.meaning(name).is_some())
    }

    fn is_open(&self, name: &str) -> bool {
        self.meanings.get(name).is_some_and(|meanings| !meanings.is_empty())
    }

    fn declare(&mut self, name: String, meaning: String) {
        self.meanings.entry(name.clone()).or_default().push(meaning);
        self.in_order.push(name);
    }
}

impl Desugarer<'_> {
    pub(super) fn enter_block(&mut self) -> usize {
        self.store.body.blocks += 1;
        self.store.body.locals.in_order.len()
    }

    pub(super) fn leave_block(&mut self, scope: usize) {
        let Locals { meanings, in_order, .. } = &mut self.store.body.locals;
        in_order.drain(scope..).for_each(|name| _ = meanings.get_mut(&name).and_then(Vec::pop));
        self.store.body.blocks -= 1;
    }

    /// Gives the name a new variable, to the end of the block.
    pub(super) fn local(&mut self, name: Node<'_>) -> Name {
        let text = self.spelling(name);
        let local = self.hidden(&text, name.span());
        self.store.body.locals.declare(text, local.text.clone());
        local
    }

    /// `var a, b := e`, or with a body `var a := e in … end`.
    pub(super) fn declaration(
        &mut self,
        node: Node<'_>,
        variables: &[(Node<'_>, Option<Node<'_>>)],
        body: Option<Node<'_>>,
    ) {
        let scope = body.map(|_| self.enter_block());
        for &(name, value) in variables {
            if self.store.body.blocks > 0 || value.is_some() {
                self.refuse_if_strict("this declaration", node.span());
            }
            if self.store.body.blocks == 0 {
                self.declare(name);
            }
            let span = if variables.len() == 1 { node.head() } else { name.span() };
            let span = span.to(value.unwrap_or(name).span());
            let is_read = value.is_some_and(|value| self.is_reading(value));
            let value = value.filter(|_| !is_read).map(|value| self.value(value));
            let target = match self.store.body.blocks {
                0 if value.is_none() => None,
                0 => Some(self.variable(name)),
                _ if body.is_some() => Some(self.local(name)),
                _ => Some(self.block_variable(name)),
            };

            if is_read {
                self.read(name, span);
            } else if let Some(target) = target {
                let value = value.unwrap_or(Expression::number(0, span));
                self.emit(Action::Assign(target, value), span);
            }
        }
        if let Some((body, scope)) = body.zip(scope) {
            let block = self.body(body);
            self.emit(Action::Block(block), node.span());
            self.leave_block(scope);
        }
    }

    /// Makes it one of the frame's variables, but does not count as a use.
    pub(super) fn declare(&mut self, name: Node<'_>) {
        let text = self.spelling(name);
        self.store.body.locals.of_blocks.remove(&text);
        self.store.body.declared.entry(text).or_insert(name.span());
    }

    /// In a block, `var t` hides an outer `t`. If there is none it is the frame's, as it is in the
    /// languages where it can be used after the block.
    fn block_variable(&mut self, name: Node<'_>) -> Name {
        let text = self.spelling(name);
        let body = &mut self.store.body;
        let is_known = body.frame.store.contains_key(&text) || body.declared.contains_key(&text);
        if body.locals.is_open(&text) || is_known && !body.locals.of_blocks.contains(&text) {
            return self.local(name);
        }
        body.declared.entry(text.clone()).or_insert(name.span());
        body.locals.of_blocks.insert(text.clone());
        body.locals.declare(text.clone(), text);
        self.variable(name)
    }
}
