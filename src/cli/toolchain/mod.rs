//! Compiling and running generated code.

mod bundle;
mod cache;
mod csharp;
mod dotnet;
mod executable;
mod launcher;
mod mono;
mod ocaml;
mod process;
mod rust;
mod search;
mod tool;

use loopc_backends::Integers;
use loopc_frontend::Error;

use crate::target::Target;

pub(crate) use executable::Executable;
pub(crate) use process::{Destination, interrupt};

/// `code` is the output of `--emit` for `target`, which is Rust, OCaml or C#.
pub(crate) fn build(target: Target, integers: Integers, code: &str) -> Result<Executable, Error> {
    let cache = cache::Cache::open()?;
    match target {
        Target::Rust => rust::build(cache, integers, code),
        Target::OCaml => ocaml::build(cache, integers, code),
        Target::CSharp => csharp::build(cache, integers, code),
        _ => Err(Error::usage(format!("`{target}` has no compiler: choose rust, ocaml or csharp"))),
    }
}
