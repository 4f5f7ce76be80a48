//! One source file: a header, the program, and the runtime that it uses.

use loopc_runtime::csharp as runtime;

use super::class::Class;
use super::syntax::container;
use super::writer::Context;
use super::{entry, library, study};
use crate::prepare::{Case, Effects, file_stem, prepare};
use crate::printing::layout::{on_one_line, paragraphs};
use crate::printing::pieces::Wanted;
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
    source(
        request,
        &format!("{saving} it with:\n//   mcs -optimize{target}{reference} {file_name}"),
    )
}

pub(super) fn source(request: Request<'_>, how_to_build: &str) -> String {
    let context = &Context::new(prepare(request.flat, Effects::Nested));
    let classes = classes(request, context);
    let copies: Vec<Integers> = classes.iter().map(|class| class.integers).collect();
    let mut wanted = Wanted::new(request, runtime::MARKER);
    let mut parts: Vec<String> =
        classes.iter().map(|class| class.print(context, &mut wanted)).collect();
    match request.kind {
        Kind::Executable => parts.push(entry::main_class(context, &copies, &mut wanted)),
        Kind::Library => parts.insert(0, library::interface(context, &copies)),
    }
    parts.extend(wanted.select([runtime::WORD, runtime::BIG, runtime::CONTROL, runtime::COMMAND]));

    wanted.insert("System");
    if request.integers == Integers::Big {
        wanted.insert("System.Numerics");
    }
    let namespaces = wanted.names().filter(|name| name.starts_with("System"));
    parts.insert(
        0,
        namespaces.map(|name| format!("using {name};")).collect::<Vec<String>>().join("\n"),
    );
    let mut code = paragraphs(parts);
    if request.kind == Kind::Library {
        code = container(&format!("namespace {}", library::namespace(request.source_name)), &code);
    }
    format!(
        "// {}, compiled by loopc. {how_to_build}\n\n{code}\n",
        on_one_line(request.source_name)
    )
}

/// The copies of the program, in the order in which a run tries them.
fn classes<'a>(request: Request<'_>, context: &'a Context) -> Vec<Class<'a>> {
    let is_executable = request.kind == Kind::Executable;
    let mut main = Class {
        integers: request.integers,
        description: "",
        has_own_delegates: is_executable,
        functions: context.program.functions.iter().collect(),
    };
    let functions = if is_executable {
        main.functions.clone()
    } else {
        library::restartable_functions(&context.program)
    };
    if !request.is_optimised || request.integers == Integers::Word || functions.is_empty() {
        return vec![main];
    }
    main.description = "The same on numbers of any size. An overflow starts the run again here.";
    let description = "The program on machine words, where every run starts.";
    vec![Class { integers: Integers::Word, description, has_own_delegates: true, functions }, main]
}

/// Whether a shell takes it as it stands.
fn is_plain_file_name(name: &str) -> bool {
    name.chars().all(|character| character.is_ascii_alphanumeric() || "._-".contains(character))
        && !name.starts_with(['-', '.'])
}
