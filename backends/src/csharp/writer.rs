//! What is known while one method is printed.

use loopc_memory::FxHashSet;
use loopc_systemt::{Name, Type};

use super::delegates::Delegates;
use super::names::Names;
use crate::prepare::{Program, Scope};
use crate::printing::layout::{Doc, text};
use crate::printing::pieces::Wanted;
use crate::request::Integers;

/// The same for every class of a file.
pub struct Context {
    pub program: Program,
    pub names: Names,
    pub delegates: Delegates,
}

pub struct Writer<'a> {
    pub context: &'a Context,
    pub integers: Integers,

    pub wanted: &'a mut Wanted,
    pub locals: Scope,
    /// Variables that are `out` parameters, and so need no declaration.
    pub outputs: FxHashSet<Name>,
    /// Whether the method or lambda has an operator that could wrap around. Each gets a `checked`
    /// of its own, since mcs does not always carry an outer one into a lambda.
    pub needs_checked: bool,
}

impl Context {
    pub fn new(program: Program) -> Context {
        let names = Names::new(&program);
        let delegates = Delegates::new(&program, &names);
        Context { program, names, delegates }
    }
}

/// The class that holds the program on this kind of number.
pub fn class_name(integers: Integers) -> &'static str {
    if integers == Integers::Big { "Exact" } else { "Words" }
}

impl Writer<'_> {
    pub fn name(&self, name: Name) -> Doc {
        text(self.context.names.of(name).to_owned())
    }

    pub fn type_name(&mut self, value_type: &Type) -> String {
        if *value_type == Type::Cell {
            self.wanted.insert("Cell");
        }
        self.context.delegates.type_name(value_type, self.integers)
    }

    /// `long x`
    pub fn typed_name(&mut self, name: Name) -> Doc {
        let type_name = self.type_name(self.context.program.names.type_of(name));
        text(format!("{type_name} {}", self.context.names.of(name)))
    }

    /// A method of the runtime, written `Class.Method`.
    pub fn runtime(&mut self, method: &'static str) -> Doc {
        self.wanted.insert(method);
        self.wanted.insert(method.split_once('.').map_or(method, |(class, _)| class));
        text(method)
    }
}
