//! Definitions, and whole files as functions.

use loopc_syntax::imperative::{self as view};
use loopc_syntax::{Diagnostic, Node, Span};

use super::{Body, Desugarer};
use crate::imperative::surface::{Function, Name, Parameters};
use crate::vocabulary::documentation;

impl Desugarer<'_> {
    pub(super) fn definition(
        &mut self,
        node: Node<'_>,
        view: view::Function<'_>,
        comments: &[Span],
    ) {
        self.refuse_if_strict("a function", node.head());
        let view::Function {
            has_result_register,
            sees_its_caller,
            name,
            inputs,
            outputs,
            variables,
            is_whole,
            body,
            ..
        } = view;
        let name = Name { text: name.text().to_owned(), span: name.span() };
        let is_shared = self.store.file.is_shared && self.store.body.is_file;
        let parent = (!is_shared).then_some(self.store.body.index);
        self.define(parent, &name, self.store.functions.len());
        let function = Function {
            parent,
            documentation: documentation(&self.source, comments),
            is_unread: !is_whole,
            ..Function::new(name, node.span())
        };
        self.function(function, |this| {
            let inputs = inputs.map(|names| names.map(|name| this.variable(name)).collect());
            variables.into_iter().flatten().for_each(|name| this.declare(name));
            this.commands_and_results(body, outputs.map(Iterator::collect));
            this.default_result(has_result_register || sees_its_caller);
            match inputs {
                Some(names) => Parameters::Listed(names),
                None if sees_its_caller => Parameters::Caller,
                None => Parameters::Registers,
            }
        });
    }

    /// The program itself, or a file that is called.
    pub(super) fn file_function(&mut self, root: Node<'_>, name: Name) -> usize {
        let is_davis = self.store.file.is_davis;
        let function = Function { is_file: true, is_davis, ..Function::new(name, root.span()) };
        self.function(function, |this| {
            this.commands_and_results(root, None);
            let body = &mut this.store.body;
            if is_davis && body.results.is_none() {
                let span = *body.declared.entry("Y".into()).or_insert(root.span().before());
                body.results = Some(vec![Name { text: "Y".into(), span }]);
            }
            match &body.input.names[..] {
                [] => Parameters::Registers,
                names => Parameters::Listed(names.to_vec()),
            }
        })
    }

    pub(super) fn define(&mut self, scope: Option<usize>, name: &Name, index: usize) {
        if let Some(first) = self.store.definitions.insert((scope, name.text.clone()), index) {
            let title = format!("`{}` is defined twice", name.text);
            self.faults.push(
                Diagnostic::error(title, name.span, "again here")
                    .with_label(self.store.functions[first].name.span, "first here")
                    .with_hint("give each function a name of its own"),
            );
        }
    }

    fn function(
        &mut self,
        function: Function,
        read: impl FnOnce(&mut Self) -> Parameters,
    ) -> usize {
        let index = self.store.functions.len();
        let inner = Body { index, is_file: function.is_file, ..Body::default() };
        let outer = std::mem::replace(&mut self.store.body, inner);
        self.store.functions.push(function);
        let parameters = read(self);
        let mut commands = std::mem::take(&mut self.store.body.input.preparation);
        commands.append(&mut self.store.body.frame.commands);
        self.check_labels(&mut commands);
        let Body { mut frame, declared, results, .. } =
            std::mem::replace(&mut self.store.body, outer);
        frame.commands = commands;
        for (name, span) in &declared {
            frame.store.entry(name.clone()).or_insert(*span);
        }
        let function = &mut self.store.functions[index];
        (function.frame, function.declared) = (frame, declared);
        (function.parameters, function.results) = (parameters, results);
        index
    }

    /// With no `return` and no list of results: the variable with the function's own name, as in
    /// Pascal, or `x0`.
    fn default_result(&mut self, has_result_register: bool) {
        let body = &mut self.store.body;
        let name = &self.store.functions[body.index].name;
        let mut candidates = ["x0", "x_0", &name.text].into_iter();
        let result = (candidates.find(|text| body.frame.store.contains_key(*text)))
            .or(has_result_register.then_some("x0"));
        if let (Some(text), None) = (result, &body.results) {
            let span = *body.frame.store.entry(text.to_owned()).or_insert(name.span);
            body.results = Some(vec![Name { text: text.to_owned(), span }]);
        }
    }
}
