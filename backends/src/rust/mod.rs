//! The Rust back end.
//!
//! A program is printed once for each kind of number that it runs on, as the modules `word` and
//! `exact`. Then comes `main` or a library's functions, and last the runtime.

mod aliases;
mod borrowing;
pub mod comments;
mod conditions;
mod copy;
mod entry;
mod executable;
mod expressions;
mod file;
mod functions;
mod layout;
mod library;
mod lints;
mod printer;
mod project;
mod runtime;
mod setting;
mod statements;

use loopc_systemt::Domain;

use crate::prepare::{Effects, Program, prepare};
use crate::request::{Kind, ProjectFile, Request};
use setting::{Host, Setting};

/// One source file.
pub fn emit(request: Request<'_>) -> String {
    project::file_comment(request) + &code(request)
}

/// The source file and what builds it.
pub fn project(request: Request<'_>) -> Vec<ProjectFile> {
    project::files(request, &code(request))
}

/// A library for a macro to expand to.
pub struct Embedding {
    /// The contents of a module. They expect a module called `runtime` beside them.
    pub items: String,
    /// Whether that runtime must be the one for signed numbers.
    pub is_signed: bool,
    /// The source's name and the Rust name of each public function. The last is the entry.
    pub functions: Vec<(String, String)>,
}

pub fn embed(request: Request<'_>) -> Embedding {
    let program = prepared(request);
    let setting = Setting::new(&program, Host::Macro, request.is_optimised);
    let names = program.exports.iter().map(|export| {
        (export.signature.name.clone(), setting.identifiers[export.function].to_owned())
    });
    Embedding {
        items: file::items(&setting, request).concat(),
        is_signed: program.domain == Domain::Signed,
        functions: names.collect(),
    }
}

fn code(request: Request<'_>) -> String {
    let host = match request.kind {
        Kind::Executable => Host::Executable,
        Kind::Library => Host::Library,
    };
    file::items(&Setting::new(&prepared(request), host, request.is_optimised), request).join("\n")
}

/// Code for reading keeps one statement for each of the source's.
fn prepared(request: Request<'_>) -> Program {
    prepare(request.flat, if request.is_optimised { Effects::Nested } else { Effects::Separate })
}
