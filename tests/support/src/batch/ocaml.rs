//! OCaml programs as local modules of functions, so that only the chosen one runs.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use super::settings::{CHOICE, Kind};
use crate::compiler::Compiler;

/// Those of dune's `dev` profile, where each is an error.
const DUNE_FLAGS: &str = "-w @1..3@5..28@30..39@43@46..47@49..57@61..62@67@69-40-41-42-44-45-48-58-59-60-66-70 \
     -strict-sequence -strict-formats";

/// Writes the sources, and gives the commands that check them or build `batch.exe` from them.
pub fn lay_out(
    compiler: Compiler,
    kind: Kind,
    programs: &[(usize, &str)],
    folder: &Path,
) -> Vec<Command> {
    let ocamlopt = |flags: &str| {
        let mut command = compiler.tool().command("ocamlfind");
        command.args(["ocamlopt", "-package", "zarith"]).args(flags.split(' '));
        command
    };
    // A weak type variable is an error only at the top of a file, so each is checked as one.
    let mut check = ocamlopt(DUNE_FLAGS);
    check.args(["-c", "-stop-after", "typing"]);
    for (index, code) in programs {
        let name = format!("p{index}.ml");
        fs::write(folder.join(&name), code).unwrap();
        check.arg(name);
    }
    let Kind::Executables(settings) = kind else { return vec![check] };

    fs::write(folder.join("batch.ml"), as_one_file(programs)).unwrap();
    let mut build = ocamlopt(DUNE_FLAGS);
    if !settings.is_optimised {
        build.args(["-inline", "0", "-linscan"]);
    }
    build.args(["-linkpkg", "batch.ml", "-o", "batch.exe"]);
    vec![check, build]
}

fn as_one_file(programs: &[(usize, &str)]) -> String {
    let (mut main, mut arms) = (String::new(), String::new());
    for (index, code) in programs {
        // The empty signature makes unused definitions warnings, as dune does for an executable.
        _ = writeln!(main, "let p{index} () = let module _ : sig end = struct");
        _ = writeln!(main, "# 1 \"p{index}.ml\"\n{code}\nend in ()");
        _ = writeln!(arms, "| \"{index}\" -> p{index} ()");
    }
    _ = writeln!(main, "let () = match Sys.getenv \"{CHOICE}\" with {arms} | _ -> assert false");
    main
}
