//! One source file: a header, the arithmetic, the program, and the command line.

use super::comments::comment_line;
use super::parts::Parts;
use super::text::module_stem;
use crate::printing::layout::{indented, paragraphs};
use crate::request::{Integers, Kind, Request};

/// Without it, a second `#use` would build its arithmetic on that of the first.
const FRESH_START: &str = "\nopen! Stdlib (* whatever an earlier #use has redefined *)";

/// One source file.
pub fn emit(request: Request<'_>) -> String {
    // A host that opens a library must not get its operators.
    let has_runtime_module = request.kind == Kind::Library && !request.is_study;
    let Parts { limit, mut runtime, opening, program, command } =
        Parts::new(request, has_runtime_module);
    if has_runtime_module && !runtime.is_empty() {
        let module = format!("module Runtime = struct\n{}\nend", indented(&runtime, 2));
        runtime = paragraphs([module, opening.into()]);
    }
    let first = match request.is_study {
        true => header(request, &how_to_load(request)) + FRESH_START,
        false => header(request, &how_to_build(request)),
    };
    paragraphs([first, limit.into(), runtime, program, command]) + "\n"
}

pub fn header(request: Request<'_>, advice: &str) -> String {
    format!("(* {}, compiled by loopc. {advice} *)", comment_line(request.source_name))
}

fn how_to_build(request: Request<'_>) -> String {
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
    format!("{saving} it with:\n     {command}")
}

/// Without `topfind`, which some systems leave out of findlib.
fn how_to_load(request: Request<'_>) -> String {
    let is_plain = |name: &&str| name.chars().all(|it| it.is_alphanumeric() || "._- ".contains(it));
    let (saving, file_name) = match request.output_name.filter(is_plain) {
        Some(name) => ("Load".into(), name.into()),
        None => {
            let name = format!("{}.ml", module_stem(request.source_name));
            (format!("Save it as {name} and load"), name)
        }
    };
    let (numbers, start) = match request.integers {
        Integers::Big => (
            "Write 2 as (Z.of_int 2). ",
            "ocaml -I \"$(ocamlfind query zarith)\" zarith.cma\n     #install_printer Z.pp_print;;",
        ),
        Integers::Word => ("", "ocaml"),
    };
    format!("{numbers}{saving} it:\n     {start}\n     #use \"{file_name}\";;")
}
