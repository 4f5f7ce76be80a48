//! The texts that a file or a project is made of.

use loopc_runtime::ocaml as runtime;

use super::naming::Identifiers;
use super::numbers::Numbers;
use super::print::{Printer, alias};
use super::tree::{Item, Module};
use super::{depth, entry, library, optimised, plain};
use crate::printing::layout::{paragraphs, render};
use crate::printing::pieces::Wanted;
use crate::request::{Integers, Kind, Request};

/// Beyond this size of program, inlined arithmetic costs `ocamlopt` more time than it saves.
const MOST_BYTES_WITH_INLINING: usize = 20_000;

const COMMAND_HEADING: &str =
    "(* The command line. Inputs come in order or as NAME=VALUE, and --json asks for JSON. *)";

/// Each is empty if the program has no need of it.
pub struct Parts {
    /// The exception that the runtime raises.
    pub limit: &'static str,
    pub runtime: String,
    /// What the program needs above it if the runtime is a module.
    pub opening: &'static str,
    pub program: String,
    pub command: String,
}

impl Parts {
    pub fn new(request: Request<'_>, has_runtime_module: bool) -> Parts {
        let mut module = translate(request);
        let mut wanted = Wanted::new(request, runtime::MARKER);
        let signature = &request.flat.entry().signature;
        let is_executable = request.kind == Kind::Executable;
        if is_executable {
            if Identifiers::new(&module).has_recursion() {
                depth::forbid_tail_calls(&mut module);
            }
            if depth::may_go_deep(request.flat) {
                wanted.insert("deep");
            }
            wanted.insert(if entry::is_numbered(signature) { "numbered" } else { "in_order" });
            let compute = entry::compute(&mut module, signature, request.integers);
            module.definitions.push(Item::Do(compute.into()));
        }
        let identifiers = Identifiers::new(&module);
        let mut printer = Printer {
            identifiers: &identifiers,
            integers: request.integers,
            wanted,
            needs_open: false,
            has_runtime_module,
            aliased: Default::default(),
        };
        let mut interface = Vec::new();
        if let Some(Item::Do(compute)) = module.definitions.pop_if(|_| is_executable) {
            // It comes first, since the names of the others could hide the entry.
            let values = [("compute", compute)].into_iter().chain(entry::descriptions(signature));
            interface.push(COMMAND_HEADING.into());
            interface.extend(values.map(|(name, it)| render(&printer.definition_as(name, &it), 0)));
        }
        let definitions =
            module.definitions.iter().map(|item| render(&printer.definition(item), 0));
        let program = paragraphs(definitions);
        // A blank line of a comment is indented like any other.
        let program = program.lines().map(str::trim_end).collect::<Vec<&str>>().join("\n");

        let numbers = match request.integers {
            _ if request.is_study => runtime::STUDY,
            Integers::Big => runtime::EXACT,
            Integers::Word => runtime::WORD,
        };
        let [control, mut numbers, command] =
            printer.wanted.select([runtime::CONTROL, numbers, runtime::COMMAND]);
        if program.len() > MOST_BYTES_WITH_INLINING {
            numbers = numbers.replace("[@inline]", "[@inline never]");
        }
        let aliases = printer.aliased.iter().map(|piece| format!("let {} = {piece}", alias(piece)));
        Parts {
            limit: if printer.wanted.contains("Limit") { "exception Limit of string" } else { "" },
            runtime: paragraphs([control, numbers].into_iter().chain(aliases)),
            opening: if printer.needs_open { "open Runtime" } else { "" },
            program,
            command: if is_executable {
                paragraphs([interface.join("\n"), command])
            } else {
                String::new()
            },
        }
    }
}

fn translate(request: Request<'_>) -> Module {
    let numbers = Numbers(request.integers);
    let mut module = if request.is_optimised {
        optimised::translate(request.flat, numbers)
    } else {
        plain::translate(request.original, numbers, request.is_study)
    };
    library::document_exports(&mut module, &request.flat.exports);
    if request.kind == Kind::Library && !request.is_study {
        let original = request.original;
        let types = original.exports.iter().map(|export| original.names.type_of(export.function));
        let types = types.flat_map(|nested| {
            if request.is_optimised { nested.flattened() } else { vec![nested.clone()] }
        });
        library::declare_exports(&mut module, types, original.domain);
    }
    module
}
