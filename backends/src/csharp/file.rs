//! One source file: a header, the program, and what it needs.

use super::parts::{Part, parts};
use super::syntax::container;
use super::{library, study};
use crate::prepare::{Case, file_stem};
use crate::printing::layout::{on_one_line, paragraphs};
use crate::request::{Integers, Kind, Request};

/// One source file.
pub fn emit(request: Request<'_>) -> String {
    let is_usable = |name: &&str| is_plain_file_name(name) && file_stem(name) != *name;
    let (saving, file_name) = match request.output_name.filter(is_usable) {
        Some(name) => ("Build".into(), name.into()),
        None => {
            let name = Case::Snake.spell(file_stem(request.source_name)) + ".cs";
            (format!("Save it as {name} and build"), name)
        }
    };
    let target = if request.kind == Kind::Library { " -target:library" } else { "" };
    let reference = if request.integers == Integers::Big { " -r:System.Numerics" } else { "" };
    if request.is_study {
        return study::file(request, &format!("mcs{target}{reference} {file_name}"));
    }
    let advice = format!("{saving} it with:\n//   mcs -optimize{target}{reference} {file_name}");
    source(request, &advice, parts(request))
}

/// A file of these parts, whose first comment ends with `advice`.
pub fn source(request: Request<'_>, advice: &str, parts: Vec<Part>) -> String {
    let mut namespaces: Vec<&str> = parts.iter().flat_map(|part| part.namespaces.clone()).collect();
    namespaces.sort_unstable();
    namespaces.dedup();
    let usings = namespaces.iter().map(|name| format!("using {name};")).collect::<Vec<String>>();
    let mut code =
        paragraphs([usings.join("\n")].into_iter().chain(parts.into_iter().map(|part| part.code)));
    if request.kind == Kind::Library {
        code = container(&format!("namespace {}", library::namespace(request.source_name)), &code);
    }
    format!("// {}, compiled by loopc. {advice}\n\n{code}\n", on_one_line(request.source_name))
}

/// Whether a shell takes it as it stands.
fn is_plain_file_name(name: &str) -> bool {
    name.chars().all(|character| character.is_ascii_alphanumeric() || "._-".contains(character))
        && !name.starts_with(['-', '.'])
}
