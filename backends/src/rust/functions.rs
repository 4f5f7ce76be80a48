//! Functions and closures.

use loopc_systemt::{Name, Type};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::printer::{Printer, arrow};
use super::setting::Host;
use crate::prepare::{Call, Callee, Closure, Ending, Expression, Function, Routine};

impl Printer<'_> {
    pub fn function(&mut self, function: &Function, is_exported: bool) -> String {
        let Function { name, routine, .. } = function;
        let parameters: Vec<TokenStream> = (routine.parameters.iter())
            .map(|&name| {
                let (pattern, rust_type) =
                    (self.parameter(name), self.rust_type(self.type_of(name)));
                quote!(#pattern: #rust_type)
            })
            .collect();
        let (results, body) = (arrow(self.rust_types(&routine.result_types)), self.body(routine));
        let (visibility, name) = (is_exported.then(|| quote!(pub)), self.setting.identifier(*name));
        self.layout.item(quote!(#visibility fn #name(#(#parameters),*) #results { #body }))
    }

    pub fn closure(&mut self, closure: &Closure) -> TokenStream {
        let Closure { captures, routine, is_shared } = closure;
        let procedure = Type::function(
            self.setting.program.names.pattern_type(&routine.parameters),
            Type::tuple(routine.result_types.iter().cloned()),
        );
        let code = match self.forwarded(routine) {
            Some(function) => function,
            None => {
                let body = self.body(routine);
                let keyword = (!captures.is_empty() && !self.setting.borrows).then(|| quote!(move));
                let parameters = routine.parameters.iter().map(|&name| self.parameter(name));
                let is_expression = routine.body.statements.is_empty()
                    && !routine.needs_stack_guard
                    && !routine.body.is_empty();
                let body = if is_expression { body } else { quote!({ #body }) };
                quote!(#keyword |#(#parameters),*| #body)
            }
        };
        if self.setting.borrows {
            return self.construct(&procedure, code);
        }
        let value = if *is_shared {
            self.wanted.insert("shared");
            let alias = self.alias(&procedure);
            quote!(#alias::shared(#code))
        } else {
            self.construct(&procedure, code)
        };
        let cloned = captures.iter().filter(|&&capture| !self.can_move(capture));
        let cloned: Vec<_> = cloned.map(|capture| self.setting.identifier(capture.name)).collect();
        if cloned.is_empty() {
            value
        } else {
            quote!({ #(let #cloned = #cloned.clone();)* #value })
        }
    }

    /// The function that a closure does nothing but pass its arguments to.
    fn forwarded(&mut self, routine: &Routine) -> Option<TokenStream> {
        let Routine { parameters, body, needs_stack_guard, .. } = routine;
        if *needs_stack_guard || !body.statements.is_empty() {
            return None;
        }
        match &body.ending {
            Ending::Call(Call { callee: Callee::Function(name), arguments }) => {
                let passed = arguments.iter().map(Expression::as_variable);
                let is_same = passed.eq(parameters.iter().copied().map(Some));
                is_same.then(|| self.setting.identifier(*name).into_token_stream())
            }
            Ending::Values(values) if let [Expression::Halt(halt, result)] = &values[..] => {
                parameters.is_empty().then(|| self.halt(*halt, result))
            }
            _ => None,
        }
    }

    fn parameter(&self, name: Name) -> TokenStream {
        if self.setting.program.facts(name).is_read {
            self.pattern(name)
        } else {
            format_ident!("_{}", &self.setting.identifiers[name]).into_token_stream()
        }
    }

    fn body(&mut self, routine: &Routine) -> TokenStream {
        let body = self.block(&routine.body);
        if !routine.needs_stack_guard {
            return body;
        }
        match self.setting.host {
            Host::Executable => {
                let check = self.import("check_stack");
                quote!(#check(); #body)
            }
            Host::Library => {
                let guard = self.import("guard_stack");
                quote!(let _stack_guard = #guard(); #body)
            }
            Host::Macro => {
                let grow = self.import("grow_stack");
                quote!(#grow(|| { #body }))
            }
        }
    }
}
