//! `--project`: the source file with its dune files.

use super::file::source;
use super::text::module_stem;
use crate::request::{Integers, Kind, ProjectFile, Request};

/// The source file and what builds it.
pub fn project(request: Request<'_>) -> Vec<ProjectFile> {
    let (stanza, stem, how_to_build) = match request.kind {
        Kind::Executable => {
            ("executable", "main".into(), "Run it with:\n     dune exec ./main.exe -- INPUTS")
        }
        Kind::Library => {
            ("library", module_stem(request.source_name), "Build it with:\n     dune build")
        }
    };
    let libraries = if request.integers == Integers::Big { "\n (libraries zarith)" } else { "" };
    let files = [
        ("dune-project".into(), "(lang dune 2.0)\n".into()),
        ("dune".into(), format!("({stanza}\n (name {stem}){libraries})\n")),
        (format!("{stem}.ml"), source(request, how_to_build)),
    ];
    files.into_iter().map(|(path, text)| ProjectFile { path, text }).collect()
}
