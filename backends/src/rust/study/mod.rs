//! `--study`: the papers' translation, term for term, for a reader.
//!
//! `shape` gives the term the few shapes that Rust has words for, `naming` spells its variables,
//! and `terms`, `closures` and `numbers` print it.

mod closures;
mod helpers;
mod layout;
mod lints;
mod naming;
mod numbers;
mod ownership;
mod shape;
mod terms;
mod types;

use self::helpers::Helpers;
use self::naming::Identifiers;
use self::terms::Printer;
use self::types::Types;
use super::setting::is_reserved;
use crate::prepare::{Case, Scope, file_stem};
use crate::printing::layout::{on_one_line, paragraphs, render};
use crate::request::{Integers, Request};

pub fn emit(request: Request<'_>) -> String {
    let program = &shape::shaped(request.original);
    let (identifiers, scope) = Identifiers::choose(program);
    let mut printer = Printer {
        names: &program.names,
        identifiers: &identifiers,
        types: Types::new(program.domain, request.integers),
        helpers: Helpers::new(scope),
        ownership: ownership::Ownership::new(program.names.count()),
    };
    let exports = program.exports.iter().map(|export| export.function).collect();
    let functions = printer.definitions(&program.definitions, &exports);
    let Printer { mut types, helpers, .. } = printer;
    let helpers = helpers.definitions(&mut types);
    let usage = usage(request, identifiers.of(program.entry().function));
    let head = usage + &lints::allowed(program, request.integers) + &types.imports();
    paragraphs(
        [head.trim_end().to_owned(), types.aliases()].into_iter().chain(functions).chain(helpers),
    ) + "\n"
}

fn usage(request: Request<'_>, entry: &str) -> String {
    let is_no_module = |word: &str| is_reserved(word) || matches!(word, "main" | "lib" | "std");
    let module = Scope::new(is_no_module, Case::Snake).claim(file_stem(request.source_name));
    let library = match request.integers {
        Integers::Big => "run `cargo add dashu-int@0.6`, ",
        Integers::Word => "",
    };
    let text = format!(
        "{}, translated for study. In a crate, {library}save this file as src/{module}.rs, \
         declare `mod {module};` and call `{module}::{entry}`.",
        on_one_line(request.source_name),
    );
    render(&layout::comment(&text), 0) + "\n"
}
