//! What is fixed while one file is generated.

use loopc_systemt::{Binary, Domain, Name};

use super::borrowing::can_borrow;
use crate::prepare::{Case, Conventions, Effects, Features, Identifiers, Program, prepare};
use crate::printing::layout::{Doc, text};
use crate::request::{Integers, Request};

pub struct Setting {
    pub program: Program,
    pub identifiers: Identifiers,
    pub host: Host,
    /// The name of the module that holds the program.
    pub module: &'static str,
    pub numbers: Numbers,
    /// Whether procedures and cells are references, not counted pointers.
    pub borrows: bool,
    /// Whether any `print` is left in `program`.
    pub prints: bool,
}

/// What the code will be part of. Each guards the stack in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Executable,
    Library,
    Macro,
}

/// What the program computes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    Word,
    Exact,
    /// Either, so that a run can start on words.
    Generic,
}

impl Setting {
    pub fn new(request: Request<'_>, host: Host, module: &'static str) -> Self {
        // Code for reading keeps one statement for each of the source's.
        let effects = if request.is_optimised { Effects::Nested } else { Effects::Separate };
        let program = prepare(request.flat, effects);
        let features = Features::of(&program);
        let prints = features.prints;
        let is_reserved: fn(&str) -> bool =
            if prints { |word| is_reserved(word) || word == "print_line" } else { is_reserved };
        let conventions =
            Conventions { is_reserved, functions: Case::Snake, variables: Case::Snake };
        let identifiers = Identifiers::in_reading_order(&program, conventions);
        // A library's procedure types are its interface, so they do not depend on its insides.
        let borrows = request.is_optimised && host == Host::Executable && can_borrow(&program);
        // Only an executable makes one run, and so can tell which lines it has written.
        let may_start_again = request.is_optimised && (!prints || host == Host::Executable);
        let numbers = match request.integers {
            Integers::Word => Numbers::Word,
            Integers::Big if may_start_again && gains_by_words(&program, &features) => {
                Numbers::Generic
            }
            Integers::Big => Numbers::Exact,
        };
        Setting { program, identifiers, host, module, numbers, borrows, prints }
    }

    pub fn identifier(&self, name: Name) -> Doc {
        text(self.identifiers[name].to_owned())
    }

    /// The numbers that the outside sees.
    pub fn outer_number(&self) -> &'static str {
        match (self.numbers, self.program.domain) {
            (Numbers::Word, _) => "Word",
            (_, Domain::Natural) => "Natural",
            (_, Domain::Signed) => "Integer",
        }
    }
}

fn gains_by_words(program: &Program, features: &Features) -> bool {
    let calculates = |operator: &Binary| {
        !operator.is_test() && !matches!(operator, Binary::Minimum | Binary::Maximum)
    };
    features.operators.iter().any(calculates)
        && program.exports.iter().any(|export| program.is_first_order(export))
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
