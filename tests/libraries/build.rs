//! Building a project as its user would. Any warning fails the test.

use std::path::PathBuf;

use loopc_test_support::{
    CSHARP_LIBRARY_FLAGS, Compiler, Tool, csharp_compiler, csharp_runner, succeed,
};

use crate::project::Project;

pub fn needs(compiler: Compiler) -> &'static [Tool] {
    match compiler {
        Compiler::OCaml => &[Tool::OCaml, Tool::Dune, Tool::Odoc],
        _ => compiler.needs(),
    }
}

/// Builds it, and checks its documentation.
pub fn check_library(project: &Project) {
    match project.compiler {
        Compiler::Rust => {
            project.run_line("cargo clippy --quiet --all-targets -- -D warnings");
            project.run_line("cargo test --quiet");
            let mut doc = project.command("cargo doc --quiet --no-deps --document-private-items");
            project.run(doc.env("RUSTDOCFLAGS", "-D warnings"));
        }
        Compiler::OCaml => {
            project.run_line("dune build --root .");
            // Every warning about a comment is then fatal. One that Zarith has no pages is not.
            let mut odoc = project.command("dune build --root . @doc @doc-private");
            succeed(odoc.env("ODOC_WARN_ERROR", "true"));
        }
        // Debian's odoc reads only what Debian's OCaml wrote.
        Compiler::OCaml5 => _ = project.run_line("dune build --root ."),
        Compiler::CSharp | Compiler::DotNet => _ = library_assembly(project),
    }
}

/// Builds it, and gives what it prints.
pub fn run_executable(project: &Project, inputs: &str) -> String {
    let assembly = match project.compiler {
        Compiler::Rust => {
            project.run_line("cargo clippy --quiet -- -D warnings");
            return project.run_line(&format!("cargo run --quiet -- {inputs}"));
        }
        Compiler::OCaml | Compiler::OCaml5 => {
            project.run_line("dune build --root .");
            return project.run_line(&format!("dune exec --root . ./main.exe -- {inputs}"));
        }
        Compiler::CSharp => build_with_mcs(project, &[], "program.exe"),
        Compiler::DotNet => build_with_dotnet(project, ""),
    };
    project.run(csharp_runner(project.compiler, &assembly).args(inputs.split_whitespace()))
}

/// Builds a C# library, with its XML documentation.
pub fn library_assembly(project: &Project) -> PathBuf {
    if project.compiler == Compiler::CSharp {
        return build_with_mcs(project, &CSHARP_LIBRARY_FLAGS, "Library.dll");
    }
    build_with_dotnet(project, "-p:GenerateDocumentationFile=true")
}

fn build_with_mcs(project: &Project, flags: &[&str], name: &str) -> PathBuf {
    let mut mcs = csharp_compiler(Compiler::CSharp);
    project.run(mcs.args(flags).arg("-recurse:*.cs").arg(format!("-out:{name}")));
    project.path(name)
}

fn build_with_dotnet(project: &Project, flags: &str) -> PathBuf {
    // The only package source is a folder with no packages, so the project must build offline.
    succeed(&mut project.command(&format!(
        "dotnet build --source . --output built --disable-build-servers -warnaserror {flags}"
    )));
    project.only_file("built", "dll")
}
