//! From a program's text to the text of its Rust functions.

use loopc_backends::rust::{self, Embedding};
use loopc_backends::{Integers, Kind, Request};
use loopc_frontend::{Error, Lowering, Reading};
use loopc_memory::{Deep, with_stack};
use loopc_syntax::Source;
use loopc_systemt::optimise::Aim;

/// As `loopc --emit rust --lib` does.
pub fn compile(source: &Source, reading: &Reading) -> Result<Embedding, Error> {
    let program = loopc_frontend::check(source, reading)?;
    let depth = program.depth;
    let program = Deep::new(program, depth);
    with_stack(depth, || {
        let lowering = Lowering { is_library: true, ..Lowering::default() };
        let core = program.bounded_translation(&program.fixed, lowering)?;
        Ok(core.with_forms(Some(Aim::Exact), |original, flat| {
            rust::embed(Request {
                original,
                flat,
                is_optimised: true,
                is_study: false,
                kind: Kind::Library,
                integers: Integers::Big,
                source_name: source.file_name(),
                output_name: None,
            })
        })?)
    })
    .map_err(|error: Error| error.in_source(&program.source))
}
