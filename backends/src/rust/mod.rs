//! The Rust back end.
//!
//! The program is printed once, as the module `program`. It is generic over its numbers if a run
//! can start on machine words. Then comes `main` or a library's functions, and last the runtime.

mod aliases;
mod arithmetic;
mod borrowing;
pub mod comments;
mod conditions;
mod entry;
#[cfg(feature = "files")]
mod executable;
mod expressions;
#[cfg(feature = "files")]
mod file;
mod functions;
mod library;
mod lints;
mod module;
#[cfg(feature = "files")]
mod package;
mod printer;
#[cfg(feature = "files")]
mod runtime;
mod select;
mod setting;
mod statements;
#[cfg(feature = "files")]
mod study;
mod syntax;

use loopc_systemt::Domain;

use crate::request::Request;
use printer::Printer;
use setting::{Host, Setting};

#[cfg(feature = "files")]
pub use file::project;

/// One source file.
#[cfg(feature = "files")]
pub fn emit(request: Request<'_>) -> String {
    if request.is_study { study::emit(request) } else { file::single(request) }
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
    let setting = &Setting::new(request, Host::Macro, "program");
    let (program, printer) = (&setting.program, &mut Printer::new(setting, request));
    let names = program.exports.iter().map(|export| {
        (export.signature.name.clone(), setting.identifiers[export.function].to_owned())
    });
    let module = syntax::module(setting.module, &module::items(printer, request.is_optimised));
    Embedding {
        items: lints::allow(lints::of_program(program)) + &module + &library::interface(printer),
        is_signed: program.domain == Domain::Signed,
        functions: names.collect(),
    }
}
