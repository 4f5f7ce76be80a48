//! The toolchains that generated code is tested on.

use std::slice;

use crate::tool::Tool;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compiler {
    Rust,
    /// The one on the `PATH`, which on Debian 12 is 4.13.
    OCaml,
    OCaml5,
    /// Mono.
    CSharp,
    DotNet,
}

impl Compiler {
    pub const ALL: [Compiler; 5] =
        [Compiler::Rust, Compiler::OCaml, Compiler::OCaml5, Compiler::CSharp, Compiler::DotNet];

    /// Its target, as `--emit` and `--via` take it.
    pub fn name(self) -> &'static str {
        match self {
            Compiler::Rust => "rust",
            Compiler::OCaml | Compiler::OCaml5 => "ocaml",
            Compiler::CSharp | Compiler::DotNet => "csharp",
        }
    }

    /// For the names of tests. No two are the same.
    pub fn label(self) -> &'static str {
        match self {
            Compiler::OCaml5 => "ocaml5",
            Compiler::DotNet => "dotnet",
            _ => self.name(),
        }
    }

    pub fn tool(self) -> Tool {
        self.needs()[0]
    }

    pub fn needs(self) -> &'static [Tool] {
        slice::from_ref(match self {
            Compiler::Rust => &Tool::Clippy,
            Compiler::OCaml => &Tool::OCaml,
            Compiler::OCaml5 => &Tool::OCaml5,
            Compiler::CSharp => &Tool::Mono,
            Compiler::DotNet => &Tool::DotNet,
        })
    }
}
