//! A library called by a small program in its own language.

use loopc_test_support::{Compiler, csharp_compiler, csharp_runner};

use crate::build::library_assembly;
use crate::project::Project;

/// Adds the host's source to the library's project, and gives what it prints. `library` is the name
/// that dune knows it by.
pub fn run(project: &Project, library: &str, host: &str) -> String {
    match project.compiler {
        Compiler::Rust => {
            project.write("src/bin/host.rs", host);
            project.run_line("cargo clippy --quiet -- -D warnings");
            project.run_line("cargo run --quiet")
        }
        Compiler::OCaml | Compiler::OCaml5 => {
            project.write("host/host.ml", host);
            let stanza = format!("(executable (name host) (libraries {library} zarith))");
            project.write("host/dune", &stanza);
            project.run_line("dune exec --root . host/host.exe")
        }
        Compiler::CSharp | Compiler::DotNet => {
            let library = library_assembly(project);
            let executable = library.with_file_name("host.exe");
            project.write("host.cs", host);
            let mut compile = csharp_compiler(project.compiler);
            compile.arg("host.cs").arg(format!("-r:{}", library.display()));
            project.run(compile.arg(format!("-out:{}", executable.display())));
            project.run(&mut csharp_runner(project.compiler, &executable))
        }
    }
}
