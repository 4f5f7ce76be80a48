//! Functions and closures.

use loopc_systemt::{Name, Type};

use super::printer::Printer;
use super::setting::Host;
use super::syntax::{braced, declaration, optional_braces, parenthesised, signature};
use crate::prepare::{Call, Callee, Closure, Ending, Expression, Function, Routine};
use crate::printing::layout::{Doc, commas, render, text};

impl Printer<'_> {
    pub fn function(&mut self, function: &Function, is_exported: bool) -> String {
        let Function { name, routine, is_part } = function;
        self.has_used_parameter = false;
        let parameters: Vec<Doc> = (routine.parameters.iter())
            .map(|&name| {
                self.parameter(name).append(": ").append(self.rust_type(self.type_of(name)))
            })
            .collect();
        let (results, body) = (self.rust_types(&routine.result_types), self.body(routine));
        let has_idle_parameter = self.is_generic() && !self.has_used_parameter;
        let head = [
            (has_idle_parameter, "#[allow(clippy::extra_unused_type_parameters)]\n"),
            (*is_part, "#[inline(never)]\n"),
            (is_exported, "pub "),
        ];
        let head: String = head.iter().filter(|it| it.0).map(|it| it.1).collect();
        let generics = if self.is_generic() { "<N: Number>" } else { "" };
        let item = text("fn ").append(self.setting.identifier(*name)).append(generics);
        head + &render(
            &item.append(signature(parameters, results)).append(" ").append(braced(body)),
            4,
        )
    }

    pub fn closure(&mut self, closure: &Closure) -> Doc {
        let Closure { captures, routine, is_shared } = closure;
        let procedure = Type::function(
            self.setting.program.names.pattern_type(&routine.parameters),
            Type::tuple(routine.result_types.iter().cloned()),
        );
        let code = self.forwarded(routine).unwrap_or_else(|| {
            let mut body = self.body(routine);
            let opening = if captures.is_empty() || self.setting.borrows { "|" } else { "move |" };
            let parameters = commas(routine.parameters.iter().map(|&name| self.parameter(name)));
            let body =
                if is_expression(routine) { optional_braces(body.remove(0)) } else { braced(body) };
            text(opening).append(parameters.nest(4)).append("| ").append(body)
        });
        let value = if *is_shared {
            self.wanted.insert("shared");
            self.alias(&procedure, "::").append("::shared").append(parenthesised(code))
        } else {
            self.construct(&procedure, code)
        };
        let mut block: Vec<Doc> = (self.cloned(closure).map(|name| self.setting.identifier(name)))
            .map(|name| declaration(name.clone(), name.append(".clone()")))
            .collect();
        if block.is_empty() {
            return value;
        }
        block.push(value);
        braced(block)
    }

    /// Whether it takes several lines, however short they are.
    pub fn is_block(&self, value: &Expression) -> bool {
        matches!(value, Expression::Closure(closure)
            if !is_expression(&closure.routine) || self.cloned(closure).next().is_some())
    }

    /// The variables that a closure cannot take, and takes a clone of.
    fn cloned(&self, closure: &Closure) -> impl Iterator<Item = Name> {
        let captures = closure.captures.iter().filter(|_| !self.setting.borrows);
        captures.filter(|&&capture| !self.can_move(capture)).map(|capture| capture.name)
    }

    /// The function that a closure does nothing but pass its arguments to.
    fn forwarded(&mut self, routine: &Routine) -> Option<Doc> {
        let Routine { parameters, body, .. } = routine;
        match &body.ending {
            _ if !is_expression(routine) => None,
            Ending::Call(Call { callee: Callee::Function(name), arguments }) => {
                let passed = arguments.iter().map(Expression::as_variable);
                passed.eq(parameters.iter().copied().map(Some)).then(|| self.function_value(*name))
            }
            Ending::Values(values) if let [Expression::Halt(halt, result)] = &values[..] => {
                parameters.is_empty().then(|| self.halt(*halt, result))
            }
            _ => None,
        }
    }

    fn parameter(&self, name: Name) -> Doc {
        if self.setting.program.facts(name).is_read {
            self.pattern(name)
        } else {
            text("_").append(self.setting.identifier(name))
        }
    }

    fn body(&mut self, routine: &Routine) -> Vec<Doc> {
        let mut body = self.block(&routine.body);
        match self.setting.host {
            _ if !routine.needs_stack_guard => {}
            Host::Executable => body.insert(0, self.import("check_stack").append("();")),
            Host::Library => {
                let guard = self.import("guard_stack").append("()");
                body.insert(0, declaration(text("_stack_guard"), guard));
            }
            Host::Macro => {
                body =
                    vec![self.import("grow_stack").append("(|| ").append(braced(body)).append(")")];
            }
        }
        body
    }
}

fn is_expression(routine: &Routine) -> bool {
    routine.body.statements.is_empty() && !routine.needs_stack_guard && !routine.body.is_empty()
}
