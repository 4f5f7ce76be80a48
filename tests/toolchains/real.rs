//! The real compilers and build tools.

use std::fs;
use std::process::Command;

use loopc_test_support::{Compiler, Tool, Trial, finish, succeed, trial};

use crate::sandbox::{ANSWER, Sandbox};

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![
        trial("real::rust_builds_among_stray_settings", &[], rust_builds_among_stray_settings),
        trial(
            "real::a_project_replaces_another",
            &[Tool::OCaml, Tool::Dune],
            a_project_replaces_another,
        ),
    ];
    for compiler in Compiler::ALL.into_iter().filter(|&it| it != Compiler::Rust) {
        let name = format!("real::{}_builds", compiler.label());
        trials.push(trial(name, compiler.needs(), move || {
            builds(&Sandbox::with_mocks(&[]), compiler)
        }));
    }
    trials
}

pub fn loopc(sandbox: &Sandbox, arguments: &str) -> Command {
    let mut command = sandbox.command(env!("CARGO_BIN_EXE_loopc"));
    command.args(arguments.split(' '));
    command
}

/// `run` gives the answer, and `build` a file that needs nothing from the cache.
fn builds(sandbox: &Sandbox, compiler: Compiler) {
    let (target, tool) = (compiler.name(), compiler.tool());
    let run = format!("run product.loopw 6 7 --via {target}");
    assert_eq!(succeed(tool.offer_to(&mut loopc(sandbox, &run))), ANSWER);
    for integers in ["big", "word"] {
        let build = format!("build product.loopw --via {target} --int {integers} -o {integers}");
        succeed(tool.offer_to(&mut loopc(sandbox, &build)));
    }
    sandbox.assert_no_scratch();
    fs::remove_dir_all(sandbox.path("cache")).unwrap();
    let run = |name, inputs: &[&str]| {
        finish(tool.offer_to(sandbox.command(sandbox.path(name)).args(inputs)))
    };
    let large = ["1000000000000"; 2];
    assert_eq!(run("big", &large).output, format!("x0 = 1{}\n", "0".repeat(24)));
    assert_eq!(run("big", &["6"]).code, Some(2));
    assert_eq!(run("word", &["6", "7"]).output, ANSWER);
    assert_eq!(run("word", &large).code, Some(3));
    sandbox.assert_no_scratch();
}

fn rust_builds_among_stray_settings() {
    let sandbox = Sandbox::with_mocks(&[]);
    fs::create_dir(sandbox.path(".cargo")).unwrap();
    for (name, text) in [
        ("rust-toolchain.toml", "not a toolchain"),
        (".cargo/config.toml", "not a configuration"),
        ("Cargo.toml", "[workspace]"),
    ] {
        fs::write(sandbox.path(name), text).unwrap();
    }
    let mut run = loopc(&sandbox, "run product.loopw 6 7 --via rust");
    // Cargo sets this for the tests, and it would hide the stray file.
    run.env_remove("RUSTUP_TOOLCHAIN").envs([
        ("CARGO_TARGET_DIR", "stray"),
        ("CARGO_BUILD_TARGET", "no-such-target"),
        ("CARGO_PROFILE_RELEASE_PANIC", "abort"),
        ("CARGO_PROFILE_RELEASE_LTO", "true"),
        ("RUSTFLAGS", "--no-such-flag"),
        ("RUSTC_WRAPPER", "no-such-wrapper"),
    ]);
    assert_eq!(succeed(&mut run), ANSWER);
    assert!(!sandbox.path("stray").exists());
    fs::remove_file(sandbox.path("rust-toolchain.toml")).unwrap();
    builds(&sandbox, Compiler::Rust);
}

fn a_project_replaces_another() {
    let sandbox = Sandbox::with_mocks(&[]);
    for integers in ["big", "word"] {
        let emit = format!("--emit ocaml product.loopw --int {integers} --project project");
        succeed(&mut loopc(&sandbox, &emit));
        let mut dune = Command::new("dune");
        dune.current_dir(sandbox.path("project")).args(["exec", "./main.exe", "--", "6", "7"]);
        assert_eq!(succeed(&mut dune), ANSWER);
    }
}
