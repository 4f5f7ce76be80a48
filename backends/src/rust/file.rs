//! The parts of the generated code, as one file or as those of a project.

use super::printer::Printer;
use super::setting::{Host, Setting};
use super::{executable, library, lints, module, package, runtime, syntax};
use crate::printing::layout::paragraphs;
use crate::request::{Kind, ProjectFile, Request};

struct Parts {
    program: String,
    /// `main`, or what a library exports.
    interface: String,
    runtime: String,
    /// Empty in a library.
    command: String,
    program_attributes: String,
    runtime_attributes: &'static str,
}

pub fn single(request: Request<'_>) -> String {
    // With `include!`, a library's modules stand among the host's own.
    let module = if request.kind == Kind::Library { "loopc_program" } else { "program" };
    let parts = parts(request, module, "runtime");
    let runtime = paragraphs([parts.runtime, parts.command]);
    paragraphs([
        package::file_comment(request),
        parts.program_attributes + &syntax::module(module, &parts.program),
        parts.interface,
        parts.runtime_attributes.to_owned() + &syntax::module("runtime", &runtime),
    ]) + "\n"
}

/// The source files and what builds them.
pub fn project(request: Request<'_>) -> Vec<ProjectFile> {
    let Parts { program, interface, runtime, command, program_attributes, runtime_attributes } =
        parts(request, "program", "command");
    let mut modules = format!("{program_attributes}mod program;\n{runtime_attributes}mod runtime;");
    let mut files =
        vec![("program", "The program.", program), ("runtime", "Its support.", runtime)];
    if !command.is_empty() {
        modules.insert_str(0, "mod command;\n");
        files.push((
            "command",
            "Its command line.",
            format!("use super::runtime::exit;\n\n{command}"),
        ));
    }
    let how_to_build = "Build it with\n//     cargo build --release";
    files.push((package::root(request.kind), how_to_build, paragraphs([modules, interface])));
    let sources = files.into_iter().map(|(stem, purpose, code)| ProjectFile {
        path: format!("src/{stem}.rs"),
        text: paragraphs([package::comment(request, purpose), code]) + "\n",
    });
    [package::manifest(request)].into_iter().chain(sources).collect()
}

/// Given the names of the modules that the program and the command line will be in.
fn parts(request: Request<'_>, program_module: &'static str, command_module: &str) -> Parts {
    let is_library = request.kind == Kind::Library;
    let host = if is_library { Host::Library } else { Host::Executable };
    let setting = &Setting::new(request, host, program_module);
    let mut printer = Printer::new(setting, request);
    let program = module::items(&mut printer, request.is_optimised);
    let interface = match is_library {
        true => library::interface(&mut printer),
        false => executable::main(&mut printer, command_module),
    };
    let [runtime, command] = runtime::items(printer);
    Parts {
        program,
        interface,
        runtime,
        command,
        program_attributes: lints::allow(lints::of_program(&setting.program)),
        runtime_attributes: if is_library { "#[allow(dead_code)]\n" } else { "" },
    }
}
