//! `read` and `input`, which declare the inputs in order.

use loopc_memory::FxHashSet;
use loopc_syntax::imperative::Expression as View;
use loopc_syntax::{Diagnostic, Node, Span};

use super::Desugarer;
use crate::imperative::surface::{Action, Command, Expression, Name};

const ON_THE_COMMAND_LINE: &str =
    "inputs are given on the command line, so their number and order must be fixed";

#[derive(Default)]
pub(super) struct Input {
    pub names: Vec<Name>,
    taken: FxHashSet<String>,
    /// What must run first, to put aside the inputs whose variables are used before they are read.
    pub preparation: Vec<Command>,
    /// A `read` that may not run.
    conditional: Option<Span>,
}

impl Desugarer<'_> {
    /// `x := read()`, and `x := read` unless the program has such a variable.
    pub(super) fn is_reading(&self, value: Node<'_>) -> bool {
        let (word, is_taken) = match View::of(value) {
            Some(View::Name(word)) => (word, self.store.body.frame.store.contains_key(word)),
            Some(View::Call(mut call)) => {
                let word = call.callee.text();
                (word, call.arguments.next().is_some() || self.store.file.defined.contains(word))
            }
            _ => return false,
        };
        !is_taken && ["read", "input"].iter().any(|known| known.eq_ignore_ascii_case(word))
    }

    pub(super) fn read(&mut self, name: Node<'_>, span: Span) {
        self.check_read(span);
        let text = self.spelling(name);
        let is_used = self.store.body.frame.store.contains_key(&text);
        let target = self.variable(name);
        let body = &mut self.store.body;
        let is_first = target.text == text && body.input.taken.insert(text.clone());
        if is_first && !is_used && body.branches == 0 {
            return body.input.names.push(target);
        }
        let copy = |to: &Name, value| Command { action: Action::Assign(to.clone(), value), span };
        // `--strict` would take a value at the place of its target for `x++`.
        let value = |name: &Name| Expression { span: span.after(), ..name.clone().into() };
        let holder = if is_first {
            let holder = body.frame.variable(&format!("{text}_input"), span, &mut self.store.names);
            let zero = Expression::number(0, span.after());
            body.input.preparation.extend([copy(&holder, value(&target)), copy(&target, zero)]);
            body.input.names.push(target.clone());
            holder
        } else {
            let holder = self.store.names.name(&text, name.span());
            body.frame.store.insert(holder.text.clone(), holder.span);
            body.input.names.push(holder.clone());
            holder
        };
        body.frame.commands.push(copy(&target, value(&holder)));
    }

    fn check_read(&mut self, span: Span) {
        let body = &mut self.store.body;
        let error = if !body.is_file {
            Diagnostic::error("a function cannot read input", span, "")
                .with_hint("read it in the program, and pass it as an argument")
        } else if body.loops > 0 {
            read_in_loop(span)
        } else if let Some(earlier) = body.input.conditional.take() {
            Diagnostic::error("which input this reads depends on the run", span, "")
                .with_label(earlier, "this may not be read")
                .with_hint(format!("{ON_THE_COMMAND_LINE}; read them all before the `if`"))
        } else {
            body.input.conditional = (body.branches > 0).then_some(span);
            return;
        };
        self.faults.push(error);
    }
}

pub(super) fn read_in_loop(span: Span) -> Diagnostic {
    Diagnostic::error("input cannot be read in a loop", span, "this may run any number of times")
        .with_hint(format!("{ON_THE_COMMAND_LINE}; read them before the loop"))
}
