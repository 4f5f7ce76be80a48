//! `--lib` on each target, called by a small program in that language.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};

use loopc_test_support::{Tool, run_trials, succeed, trial};
use tempfile::TempDir;

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/libraries");

/// 2 + 3, one more than 2^64 - 1, 17 divided by 5, 2^100 by the host's own doubling, and a constant.
const EXPECTED: &str = "5\n18446744073709551616\n3 2\n1267650600228229401496703205376\n42\n";

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for level in ["", "-O0"] {
        trials.extend([
            trial(format!("rust{level}"), &[Tool::Clippy], move || rust(level)),
            trial(format!("ocaml{level}"), &[Tool::OCaml, Tool::Dune], move || ocaml(level)),
            trial(format!("csharp{level}"), &[Tool::Mono], move || csharp(level)),
        ]);
    }
    run_trials(trials)
}

/// A folder with the library as a project.
fn project(target: &str, level: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let mut loopc = Command::new(env!("CARGO_BIN_EXE_loopc"));
    loopc.args(["--emit", target, "--lib", "tools.loopw"]).args(level.split_whitespace());
    succeed(loopc.arg("--project").arg(folder.path()).current_dir(HERE));
    folder
}

fn add_host(folder: &TempDir, host: &str, place: &str) {
    let place = folder.path().join(place);
    fs::create_dir_all(place.parent().unwrap()).unwrap();
    fs::copy(Path::new(HERE).join(host), place).unwrap();
}

fn run(folder: &TempDir, line: &str) -> String {
    let (program, arguments) = line.split_once(' ').unwrap();
    let mut command = Command::new(program);
    let built = Path::new(env!("CARGO_TARGET_TMPDIR")).join("libraries");
    succeed(command.args(arguments.split(' ')).current_dir(folder).env("CARGO_TARGET_DIR", built))
}

fn rust(level: &str) {
    let folder = project("rust", level);
    // The two levels share a target folder, so their executables need different names.
    add_host(&folder, "host.rs", &format!("src/bin/host{level}.rs"));
    run(&folder, "cargo clippy -- -D warnings");
    assert_eq!(run(&folder, "cargo run"), EXPECTED);
}

fn ocaml(level: &str) {
    let folder = project("ocaml", level);
    add_host(&folder, "host.ml", "host/host.ml");
    let stanza = "(executable (name host) (libraries tools zarith))";
    fs::write(folder.path().join("host/dune"), stanza).unwrap();
    assert_eq!(run(&folder, "dune exec --root . host/host.exe"), EXPECTED);
}

fn csharp(level: &str) {
    let folder = project("csharp", level);
    add_host(&folder, "host.cs", "host.cs");
    run(&folder, "mcs -warnaserror -r:System.Numerics -target:library Tools.cs");
    run(&folder, "mcs -warnaserror -r:System.Numerics -r:Tools.dll host.cs");
    assert_eq!(run(&folder, "mono host.exe"), EXPECTED);
}
