//! OCaml programs as local modules of functions, so that only the chosen one runs.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use super::settings::{CHOICE, Settings};

/// Those of dune's `dev` profile, where each is an error.
const DUNE_FLAGS: &str = "-w @1..3@5..28@30..39@43@46..47@49..57@61..62@67@69-40-41-42-44-45-48-58-59-60-66-70 \
     -strict-sequence -strict-formats";

/// Writes the sources, and gives the commands that build `batch.exe` from them.
pub fn lay_out(settings: Settings, programs: &[(usize, &str)], folder: &Path) -> Vec<Command> {
    let (mut main, mut arms) = (String::new(), String::new());
    for (index, code) in programs {
        // The empty signature makes unused definitions warnings, as dune does for an executable.
        _ = writeln!(main, "let p{index} () = let module _ : sig end = struct");
        _ = writeln!(main, "# 1 \"p{index}.ml\"\n{code}\nend in ()");
        _ = writeln!(arms, "| \"{index}\" -> p{index} ()");
    }
    _ = writeln!(main, "let () = match Sys.getenv \"{CHOICE}\" with {arms} | _ -> assert false");
    fs::write(folder.join("batch.ml"), main).unwrap();

    let mut build = ocamlopt(DUNE_FLAGS);
    if !settings.is_optimised {
        build.args(["-inline", "0", "-linscan"]);
    }
    build.args(["-linkpkg", "batch.ml", "-o", "batch.exe"]);
    // A weak type variable is an error only at the top of a file, so each is also checked as one.
    let mut check = ocamlopt("-w -a -c -stop-after typing");
    for (index, code) in programs {
        let name = format!("p{index}.ml");
        fs::write(folder.join(&name), code).unwrap();
        check.arg(name);
    }
    vec![check, build]
}

fn ocamlopt(flags: &str) -> Command {
    let mut command = Command::new("ocamlfind");
    command.args(["ocamlopt", "-package", "zarith"]).args(flags.split(' '));
    command
}
