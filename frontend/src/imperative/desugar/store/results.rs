//! Which variables are a body's results, and `return`.

use loopc_syntax::{Diagnostic, Kind, Node, Parts, Span, counted};

use super::{Desugarer, Store};
use crate::imperative::surface::{Action, Command, Expression, Form, Name};

impl Desugarer<'_> {
    /// Emits the commands of a function or a file. `named` are the results that a header lists.
    pub(super) fn commands_and_results(&mut self, body: Node<'_>, named: Option<Vec<Node<'_>>>) {
        let mut items: Vec<(Vec<Span>, Node<'_>)> = body.commented_parts().collect();
        let named = named.or_else(|| declared_results(&mut items));
        let is_file = self.store.body.is_file;
        let is_last = |node: Node<'_>| match node.kind() {
            Kind::Return => names(node).is_some(),
            Kind::Print => is_file && is_word(node, &["print", "output"]) && names(node).is_some(),
            kind => kind == Kind::Definition,
        };
        let mut last = items.len() - items.iter().rev().take_while(|it| is_last(it.1)).count();
        let mut returns = Vec::new();
        items.iter().for_each(|(_, node)| find_returns(*node, &mut returns));
        let ending = items[last..].iter().filter(|it| it.1.kind() == Kind::Return);
        let is_only_ending = named.is_none() && ending.count() == returns.len();
        if !is_only_ending {
            let results = self.choose_results(named, &returns, body, last < items.len());
            (self.store.body.results, last) = (Some(results), items.len());
        }
        for (position, (comments, node)) in items.iter().enumerate() {
            if position < last || node.kind() != Kind::Return {
                self.statement(*node, comments);
            } else {
                self.check_name_alone(*node);
            }
            if position >= last && node.kind() != Kind::Definition {
                let names = names(*node).into_iter().flatten().map(|name| self.variable(name));
                let names: Vec<Name> = names.collect();
                let function = &mut self.store.functions[self.store.body.index];
                function.last_prints += usize::from(node.kind() == Kind::Print);
                function.results_or_printed.extend(names.iter().cloned());
                if node.kind() == Kind::Return {
                    self.store.body.results.get_or_insert_default().extend(names);
                }
            }
        }
    }

    /// Those of the header; else the variables that every `return` names; else new ones.
    fn choose_results(
        &mut self,
        named: Option<Vec<Node<'_>>>,
        returns: &[Node<'_>],
        body: Node<'_>,
        ends_with_names: bool,
    ) -> Vec<Name> {
        let texts =
            |node| names(node).map(|names| names.into_iter().map(Node::text).collect::<Vec<_>>());
        let common = returns.first().filter(|first| {
            let own = texts(**first).unwrap_or_default();
            ends_with_names
                && own.len() == 1
                && returns.iter().all(|it| texts(*it) == Some(own.clone()))
        });
        if let Some(names) = named.or_else(|| names(*common?)) {
            names.iter().for_each(|name| self.declare(*name));
            return (names.into_iter())
                .map(|name| Name { text: self.spelling(name), span: name.span() })
                .collect();
        }
        let (width, span) = (returns[0].parts().count(), returns[0].span());
        let has_register = body.tokens().any(|token| token.text() == "x0");
        let result = |position| {
            let Store { body, names, .. } = &mut self.store;
            // Nothing runs after a `return`, so its value may go to a variable that is in use.
            let name = match width {
                1 if has_register && !body.is_file => Name { text: "x0".into(), span },
                1 => Name { text: "result".into(), span },
                _ => names.name(&format!("result{position}"), span),
            };
            body.declared.insert(name.text.clone(), span);
            name
        };
        (1..=width).map(result).collect()
    }

    /// A `return` before the end, or of anything but the results themselves.
    pub(super) fn leave(&mut self, node: Node<'_>, values: Parts<'_>) {
        self.check_name_alone(node);
        self.refuse_if_strict("this `return`", node.head());
        let (span, results) = (node.span(), self.store.body.results.clone().unwrap_or_default());
        let mut values: Vec<Expression> = values.map(|value| self.value(value)).collect();
        if !values.is_empty() && values.len() != results.len() {
            let title = format!("this returns {}", counted(values.len(), "value"));
            let mut error = Diagnostic::error(title, span, "");
            if let Some(first) = results.first() {
                error = error.with_label(
                    first.span,
                    format!("this has {}", counted(results.len(), "result")),
                );
            }
            self.faults.push(error.with_hint("give every `return` the same number of values"));
        }
        if values.len() > 1 {
            // As in `return b, a`, a value may use another result.
            for value in &mut values {
                let copy = self.temporary("returned", value.span);
                let value = std::mem::replace(value, copy.clone().into());
                self.emit(Action::Assign(copy, value), span);
            }
        }
        for (result, value) in results.into_iter().zip(values) {
            self.assign_result(result, value, span);
        }
        self.emit(Action::Jump(None), span);
    }

    fn assign_result(&mut self, result: Name, value: Expression, span: Span) {
        let commands = &mut self.store.body.frame.commands;
        match (&value.form, commands.last_mut()) {
            (Form::Name(name), _) if *name == result.text => {}
            // `return f(x)` needs no variable in between.
            (
                Form::Name(_),
                Some(Command { action: Action::Call { operands, .. }, span: call }),
            ) if *call == value.span => {
                operands.pop();
                operands.push(result.into());
                *call = span;
            }
            _ => self.emit(Action::Assign(result, value), span),
        }
    }

    /// A word alone is the result only at the very end, and if it is a variable.
    fn check_name_alone(&mut self, node: Node<'_>) {
        let Some(name) = node
            .parts()
            .next()
            .filter(|name| name.kind() == Kind::Name && name.span() == node.span())
        else {
            return;
        };
        let (text, body) = (self.spelling(name), &self.store.body);
        let is_known = body.frame.store.contains_key(&text) || body.declared.contains_key(&text);
        if body.blocks > 0 || !is_known && text != "x0" {
            let title = format!("expected a command, found `{}`", name.text());
            let hint = match self.store.file.defined.contains(name.text()) {
                true => format!("to call it, write `x := {}(…)`", name.text()),
                false => format!(
                    "to assign, write `{0} := …`; to make it the result, write `return {0}`",
                    name.text()
                ),
            };
            self.faults.push(Diagnostic::error(title, name.span(), "").with_hint(hint));
        }
    }
}

/// `out: z`, or an `output z` that stands before all commands and so has nothing to print yet.
fn declared_results<'a>(items: &mut Vec<(Vec<Span>, Node<'a>)>) -> Option<Vec<Node<'a>>> {
    let is_output = |node: Node<'_>| {
        node.kind() == Kind::Print && is_word(node, &["output"]) && names(node).is_some()
    };
    let is_heading = |node: Node<'_>| {
        is_output(node)
            || matches!(
                node.kind(),
                Kind::Read | Kind::Variables | Kind::Outputs | Kind::Definition | Kind::Inclusion
            )
    };
    let first_command = items.iter().map(|item| item.1).find(|node| !is_heading(*node));
    let lists = items.extract_if(.., |(_, node)| {
        node.kind() == Kind::Outputs
            || is_output(*node) && first_command.is_some_and(|it| node.span() < it.span())
    });
    let results: Vec<Node<'a>> = lists.flat_map(|(_, node)| names(node)).flatten().collect();
    (!results.is_empty()).then_some(results)
}

/// The values of a `return` or a `print`, if they are all variables.
fn names(node: Node<'_>) -> Option<Vec<Node<'_>>> {
    fn name(mut value: Node<'_>) -> Option<Node<'_>> {
        while value.kind() == Kind::Brackets {
            value = value.parts().next()?;
        }
        (value.kind() == Kind::Name).then_some(value)
    }
    node.parts().map(name).collect::<Option<Vec<_>>>().filter(|names| !names.is_empty())
}

fn is_word(node: Node<'_>, words: &[&str]) -> bool {
    let first = node.tokens().next();
    first.is_some_and(|first| words.iter().any(|word| word.eq_ignore_ascii_case(first.text())))
}

/// Those with values, but not of the functions inside.
fn find_returns<'a>(node: Node<'a>, returns: &mut Vec<Node<'a>>) {
    match node.kind() {
        Kind::Return => returns.extend(node.parts().next().map(|_| node)),
        Kind::Definition | Kind::Error | Kind::Assignment | Kind::Chain => {}
        _ => node.parts().for_each(|part| find_returns(part, returns)),
    }
}
