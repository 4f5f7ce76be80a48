//! One source file: a header, the arithmetic, the program, and the command line.

use loopc_runtime::ocaml as runtime;
use rustc_hash::FxHashMap;

use super::naming::Identifiers;
use super::numbers::Numbers;
use super::print::Printer;
use super::text::{comment_line, module_stem};
use super::tree::{Item, Module, Variable};
use super::{depth, entry, library, optimised, plain};
use crate::printing::layout::{indented, paragraphs, render};
use crate::printing::pieces::Wanted;
use crate::request::{Integers, Kind, Request};

/// Beyond this size of program, inlined arithmetic costs `ocamlopt` more time than it saves.
const MOST_BYTES_WITH_INLINING: usize = 20_000;

/// One source file.
pub fn emit(request: Request<'_>) -> String {
    let stem = module_stem(request.output_name.unwrap_or(request.source_name));
    let package = if request.integers == Integers::Big {
        "ocamlfind ocamlopt -package zarith"
    } else {
        "ocamlopt"
    };
    let command = match (request.kind, request.integers) {
        (Kind::Library, _) => format!("{package} -c {stem}.ml"),
        (Kind::Executable, Integers::Big) => format!("{package} -linkpkg {stem}.ml -o {stem}"),
        (Kind::Executable, Integers::Word) => format!("{package} {stem}.ml -o {stem}"),
    };
    let file_name = format!("{stem}.ml");
    let saving = if request.output_name == Some(&file_name) {
        "Build".into()
    } else {
        format!("Save it as {file_name} and build")
    };
    source(request, &format!("{saving} it with:\n     {command}"))
}

pub(super) fn source(request: Request<'_>, how_to_build: &str) -> String {
    let mut module = translate(request);
    let mut identifiers = Identifiers::new(&module);
    let mut wanted = Wanted::new(request, runtime::MARKER);
    let count = module.definitions.len();
    if request.kind == Kind::Executable {
        if identifiers.has_recursion() {
            depth::forbid_tail_calls(&mut module);
        }
        if depth::may_go_deep(request.flat) {
            wanted.insert("deep");
        }
        let main = entry::main(&mut module, &request.flat.entry().signature, request.integers);
        module.definitions.push(main);
        identifiers = Identifiers::new(&module);
    }
    let mut printer = Printer {
        identifiers: &identifiers,
        integers: request.integers,
        wanted,
        needs_open: false,
    };
    let comments = request.flat.exports.iter().map(|export| export.signature.documentation.trim());
    let comments: FxHashMap<Variable, &str> =
        module.exports.iter().copied().zip(comments).collect();
    let mut definitions = module
        .definitions
        .iter()
        .map(|item| documentation(item, &comments) + &render(&printer.definition(item), 0));
    let (program, main) = (paragraphs(definitions.by_ref().take(count)), paragraphs(definitions));

    let numbers = if request.integers == Integers::Big { runtime::EXACT } else { runtime::WORD };
    let [control, mut numbers, command] =
        printer.wanted.select([runtime::CONTROL, numbers, runtime::COMMAND]);
    if program.len() > MOST_BYTES_WITH_INLINING {
        numbers = numbers.replace("[@inline]", "[@inline never]");
    }
    let support = indented(&paragraphs([control, numbers]), 2);
    let only_if = |condition: bool, text: String| if condition { text } else { String::new() };
    let source_name = comment_line(request.source_name);
    paragraphs([
        format!("(* {source_name}, compiled by loopc. {how_to_build} *)"),
        only_if(printer.wanted.contains("Limit"), "exception Limit of string".into()),
        only_if(!support.is_empty(), format!("module Runtime = struct\n{support}\nend")),
        only_if(printer.needs_open, "open Runtime".into()),
        program,
        only_if(request.kind == Kind::Executable, command),
        main,
    ]) + "\n"
}

fn translate(request: Request<'_>) -> Module {
    let numbers = Numbers(request.integers);
    let mut module = if request.is_optimised {
        optimised::translate(request.flat, numbers)
    } else {
        plain::translate(request.original, numbers)
    };
    if request.kind == Kind::Library {
        let original = request.original;
        let types = original.exports.iter().map(|export| original.names.type_of(export.function));
        let types = types.flat_map(|nested| {
            if request.is_optimised { nested.flattened() } else { vec![nested.clone()] }
        });
        library::declare_exports(&mut module, types, original.domain);
    }
    module
}

fn documentation(item: &Item, comments: &FxHashMap<Variable, &str>) -> String {
    let Item::Functions(functions) = item else { return String::new() };
    let Some(comment) = comments.get(&functions[0].0).filter(|comment| !comment.is_empty()) else {
        return String::new();
    };
    let lines: Vec<String> = comment.lines().map(comment_line).collect();
    format!("(** {} *)\n", indented(&lines.join("\n"), 4).trim_start())
}
