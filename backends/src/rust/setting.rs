//! What is fixed while one file is generated.

use loopc_systemt::Domain;
use proc_macro2::{Ident, Span};

use super::borrowing::can_borrow;
use crate::prepare::{Case, Conventions, Identifiers, Program};

pub struct Setting<'a> {
    pub program: &'a Program,
    pub identifiers: Identifiers,
    pub host: Host,
    /// Whether procedures and cells are references, not counted pointers.
    pub borrows: bool,
}

/// What the code will be part of. Each guards the stack in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Executable,
    Library,
    Macro,
}

/// The numbers of one copy of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    Word,
    Exact,
}

impl<'a> Setting<'a> {
    pub fn new(program: &'a Program, host: Host, is_optimised: bool) -> Self {
        let conventions =
            Conventions { is_reserved, functions: Case::Snake, variables: Case::Snake };
        let identifiers = Identifiers::in_reading_order(program, conventions);
        // A library's procedure types are its interface, so they do not depend on its insides.
        let borrows = is_optimised && host == Host::Executable && can_borrow(program);
        Setting { program, identifiers, host, borrows }
    }

    pub fn identifier(&self, name: loopc_systemt::Name) -> Ident {
        identifier(&self.identifiers[name])
    }

    pub fn number_type(&self, numbers: Numbers) -> &'static str {
        match (numbers, self.program.domain) {
            (Numbers::Word, _) => "Word",
            (Numbers::Exact, Domain::Natural) => "Natural",
            (Numbers::Exact, Domain::Signed) => "Integer",
        }
    }
}

impl Numbers {
    /// The module that holds this copy.
    pub fn module(self) -> &'static str {
        match self {
            Numbers::Word => "word",
            Numbers::Exact => "exact",
        }
    }
}

pub fn identifier(text: &str) -> Ident {
    Ident::new(text, Span::call_site())
}

/// The keywords of every edition, the runtime's functions, and the names that Clippy refuses.
pub fn is_reserved(word: &str) -> bool {
    #[rustfmt::skip]
    let is_keyword = matches!(word,
        "abstract" | "as" | "async" | "await" | "become" | "box" | "break" | "const" | "continue"
        | "crate" | "do" | "dyn" | "else" | "enum" | "extern" | "false" | "final" | "fn" | "for"
        | "gen" | "if" | "impl" | "in" | "let" | "loop" | "macro" | "match" | "mod" | "move"
        | "mut" | "override" | "priv" | "pub" | "ref" | "return" | "self" | "static" | "struct"
        | "super" | "trait" | "true" | "try" | "type" | "typeof" | "unsafe" | "unsized" | "use"
        | "virtual" | "where" | "while" | "yield"
    );
    is_keyword
        || matches!(word, "check_stack" | "guard_stack" | "grow_stack" | "stack_guard")
        || matches!(
            word,
            "out_of_fuel" | "reach_omega" | "with_large_stack" | "foo" | "baz" | "quux"
        )
}
