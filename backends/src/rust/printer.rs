//! The state of printing the program, and its types.

use std::collections::BTreeSet;

use loopc_runtime::rust::MARKER;
use loopc_systemt::{Name, Type};

use super::aliases::{Aliases, mentions_numbers, sides};
use super::setting::{Numbers, Setting};
use super::syntax::{arrow, listed, parenthesised, tuple};
use crate::printing::layout::{Doc, text};
use crate::printing::pieces::Wanted;
use crate::request::Request;

/// The runtime's pieces that give `new` to procedures with so many parameters.
const ARITIES: [&str; 9] = [
    "arity_0", "arity_1", "arity_2", "arity_3", "arity_4", "arity_5", "arity_6", "arity_7",
    "arity_8",
];

pub struct Printer<'a> {
    pub setting: &'a Setting,
    pub wanted: Wanted,
    /// What generic code asks of its numbers.
    pub bounds: BTreeSet<String>,
    /// What the program's module takes from the runtime.
    pub imports: BTreeSet<&'static str>,
    pub aliases: Aliases,
    /// Whether types are written as the outside sees them, and not as the program's module does.
    pub is_outside: bool,
    /// Whether the type parameter has been written since this was last cleared.
    pub has_used_parameter: bool,
    /// Whether this is an arm of `N::select`, which only borrows its variables.
    pub is_in_arm: bool,
}

impl<'a> Printer<'a> {
    pub fn new(setting: &'a Setting, request: Request<'_>) -> Self {
        Printer {
            setting,
            wanted: Wanted::new(request, MARKER),
            bounds: BTreeSet::new(),
            imports: BTreeSet::new(),
            aliases: Aliases::new(),
            is_outside: false,
            has_used_parameter: false,
            is_in_arm: false,
        }
    }

    pub fn is_generic(&self) -> bool {
        self.setting.numbers == Numbers::Generic && !self.is_outside
    }

    /// The piece that defines an item has the item's name.
    pub fn import(&mut self, item: &'static str) -> Doc {
        self.imports.extend((!self.is_outside).then_some(item));
        self.wanted.insert(item);
        text(item)
    }

    /// Notes that the numbers must implement a trait, and the piece in which they do.
    pub fn require(&mut self, bound: &str, piece: &'static str) {
        if !self.bounds.contains(bound) {
            self.bounds.insert(bound.into());
        }
        self.wanted.insert(piece);
    }

    pub fn number_type(&mut self) -> Doc {
        self.has_used_parameter = true;
        if self.is_generic() { text("N") } else { self.import(self.setting.outer_number()) }
    }

    /// `<N>` or `::<N>`, in generic code.
    pub fn type_argument(&mut self, separator: &'static str) -> Doc {
        if !self.is_generic() {
            return Doc::nil();
        }
        text(separator).append("<").append(self.number_type()).append(">")
    }

    pub fn new_cell(&mut self, content: Doc) -> Doc {
        let cell = self.import("Cell").append("::new").append(parenthesised(content));
        match self.setting.borrows {
            true => text("&").append(cell),
            false => text("Rc::new").append(parenthesised(cell)),
        }
    }

    pub fn type_of(&self, name: Name) -> &'a Type {
        self.setting.program.names.type_of(name)
    }

    pub fn is_copy(&self, name: Name) -> bool {
        match self.type_of(name) {
            Type::Int => self.setting.numbers == Numbers::Word,
            _ => self.setting.borrows,
        }
    }

    pub fn rust_type(&mut self, value_type: &Type) -> Doc {
        match value_type {
            Type::Int => self.number_type(),
            Type::Cell => {
                let cell = self.import("Cell").append("<").append(self.number_type()).append(">");
                match self.setting.borrows {
                    true => text("&").append(cell),
                    false => text("Rc<").append(cell).append(">"),
                }
            }
            Type::Tuple(components) => tuple(self.rust_types(components)),
            Type::Function(..) => self.alias(value_type, ""),
        }
    }

    pub fn rust_types(&mut self, types: &[Type]) -> Vec<Doc> {
        types.iter().map(|part| self.rust_type(part)).collect()
    }

    /// `Fn(A, B) -> R`
    pub fn closure_trait(&mut self, procedure: &Type) -> Doc {
        let (parameters, results) = sides(procedure);
        let (parameters, results) = (self.rust_types(parameters), self.rust_types(results));
        text("Fn").append(listed("(", parameters, ")")).append(arrow(results))
    }

    /// With its type argument after `separator`, if it has one.
    pub fn alias(&mut self, procedure: &Type, separator: &'static str) -> Doc {
        let name = text(self.aliases.name(procedure));
        if mentions_numbers(procedure) { name.append(self.type_argument(separator)) } else { name }
    }

    /// The procedure that calls a Rust closure.
    pub fn construct(&mut self, procedure: &Type, closure: Doc) -> Doc {
        if self.setting.borrows {
            return text("&").append(closure);
        }
        let (alias, closure) = (self.alias(procedure, "::"), parenthesised(closure));
        match ARITIES.get(sides(procedure).0.len()) {
            Some(piece) => {
                self.wanted.insert(piece);
                alias.append("::new").append(closure)
            }
            None => alias.append("::from_rc(::std::rc::Rc::new").append(closure).append(")"),
        }
    }
}
