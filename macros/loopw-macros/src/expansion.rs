//! The code that both macros expand to.

use loopc_backends::rust::Embedding;
use proc_macro::{TokenStream, TokenTree};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::tokens::{code, in_braces};

/// The program as a private module, where the caller's names cannot reach it.
pub struct Expansion<'a> {
    name: String,
    module: TokenStream,
    /// The name of each function inside the module, and the name that the caller knows it by.
    functions: Vec<(&'a str, &'a str)>,
}

impl<'a> Expansion<'a> {
    /// A procedure called `main` is exported as `main_name`, unless another has that name.
    pub fn of(embedding: &'a Embedding, home: &TokenTree, main_name: &'a str) -> Self {
        let is_free = embedding.functions.iter().all(|(written, _)| written != main_name);
        let functions: Vec<(&str, &str)> = (embedding.functions.iter())
            .map(|(written, generated)| {
                let written = if written == "main" && is_free { main_name } else { written };
                (&**generated, if is_identifier(written) { written } else { generated })
            })
            .collect();
        // Two expansions in one scope cannot share a function's name, so this is unique too.
        let name = format!("__loopw_{}", functions[0].1);
        let runtime = if embedding.is_signed { "signed" } else { "natural" };
        let mut module = code(&format!("#[allow(non_snake_case)] mod {name}"));
        module.extend(in_braces([
            code("use"),
            home.clone().into(),
            code(&format!("::__private::{runtime} as runtime;")),
            code(&embedding.items),
        ]));
        Expansion { name, module, functions }
    }

    pub fn into_items(self) -> TokenStream {
        let Expansion { name, mut module, functions } = self;
        // A raw identifier is the same name, and is right for the keywords of every edition.
        let list: String =
            functions.iter().map(|(inside, outside)| format!("{inside} as r#{outside},")).collect();
        module.extend(code(&format!("#[allow(unused_imports)] pub use {name}::{{{list}}};")));
        module
    }

    /// The entry as a value.
    pub fn into_expression(self) -> TokenStream {
        let Expansion { name, module, functions } = self;
        let (entry, _) = functions.last().expect("a program has an entry");
        in_braces([module, code(&format!("{name}::{entry}"))])
    }
}

/// Whether Rust takes the name as it is written, if need be as a raw identifier.
fn is_identifier(name: &str) -> bool {
    // `is_alphanumeric` has the Unicode version of the compiler, which may be the older.
    let is_letter =
        |letter: char| letter == '_' || letter.is_alphanumeric() && is_xid_continue(letter);
    name.starts_with(|first| first == '_' || is_xid_start(first))
        && name.chars().all(is_letter)
        && !matches!(name, "_" | "self" | "Self" | "super" | "crate")
}
