//! Tools that are missing or fail.

use std::fs;
use std::process::Command;

use loopc_test_support::{finish, succeed};

use crate::sandbox::{Sandbox, TARGETS};

#[track_caller]
pub fn assert_fails(command: &mut Command, code: i32, words: &[&str]) {
    let finished = finish(command);
    assert!(finished.code == Some(code) && finished.output.is_empty(), "{finished}");
    assert!(words.iter().all(|word| finished.errors.contains(word)), "{words:?}: {finished}");
}

pub fn a_missing_compiler_says_how_to_install_it() {
    for (target, present, words) in [
        ("rust", &[][..], ["`rustc`", "rustup"]),
        ("rust", &["rustc"], ["`cargo`", "rustup"]),
        ("ocaml", &[], ["`ocamlfind`", "apt install ocaml"]),
        ("csharp", &["mono"], ["`mcs`", "apt install mono-mcs"]),
        ("csharp", &["mcs"], ["`mono`", "apt install mono-runtime"]),
    ] {
        let sandbox = Sandbox::with_mocks(present);
        assert_fails(&mut sandbox.run_via(target), 4, &words);
        sandbox.assert_no_scratch();
    }
    // As rustup without a toolchain, or ocamlfind without ocamlopt.
    let sandbox = Sandbox::with_every_mock();
    for target in TARGETS {
        let words = ["version went wrong", "install"];
        assert_fails(sandbox.run_via(target).env("MOCK_FAIL", "version"), 4, &words);
    }
}

pub fn a_missing_library_says_how_to_install_it() {
    let sandbox = Sandbox::with_every_mock();
    let message = "error CS0006: Metadata file `System.Numerics' could not be found";
    for (target, steps, advice) in [
        ("rust", "offline online", "connect to the network"),
        ("ocaml", "query", "opam install zarith"),
        ("csharp", "compile", "apt install libmono-system-numerics"),
    ] {
        let mut run = sandbox.run_via(target);
        run.env("MOCK_FAIL", steps).env("MOCK_MESSAGE", message);
        assert_fails(&mut run, 4, &[advice, "--int word"]);
    }
}

pub fn words_need_no_library() {
    let sandbox = Sandbox::with_mocks(&["rustc", "ocamlopt", "mcs", "mono"]);
    for target in TARGETS {
        succeed(&mut sandbox.loopc(&format!("build product.loopw --int word --via {target} -o p")));
    }
    assert_eq!(sandbox.calls("compile").len(), 3);
    let log = sandbox.log();
    assert!(!["dashu", "zarith", "Numerics"].iter().any(|library| log.contains(library)), "{log}");
}

pub fn cargo_goes_online_only_if_it_must() {
    for (failing, expected) in [("", 0), ("offline", 1)] {
        let sandbox = Sandbox::with_every_mock();
        succeed(sandbox.run_via("rust").env("MOCK_FAIL", failing));
        assert_eq!((sandbox.calls("offline").len(), sandbox.calls("online").len()), (1, expected));
    }
}

pub fn a_failed_build_is_reported_and_not_kept() {
    for target in TARGETS {
        let sandbox = Sandbox::with_every_mock();
        fs::write(sandbox.path("out"), "before").unwrap();
        let mut build = sandbox.loopc(&format!("build product.loopw --via {target} -o out"));
        assert_fails(
            build.env("MOCK_FAIL", "compile"),
            4,
            &["generated code", "compile went wrong"],
        );
        assert_eq!(fs::read_to_string(sandbox.path("out")).unwrap(), "before");
        sandbox.assert_no_scratch();
        succeed(build.env_remove("MOCK_FAIL"));
        assert_eq!(sandbox.calls("compile").len(), 2);
    }
}

pub fn the_programs_exit_code_is_passed_on() {
    let sandbox = Sandbox::with_every_mock();
    for target in TARGETS {
        for (theirs, ours) in [("2", 2), ("3", 3), ("101", 4)] {
            let mut run = sandbox.run_via(target);
            run.env("MOCK_FAIL", "run").env("MOCK_CODE", theirs);
            assert_fails(&mut run, ours, &["error: run went wrong"]);
        }
    }
}

pub fn a_missing_gmp_is_not_blamed_on_the_code() {
    let sandbox = Sandbox::with_every_mock();
    let mut run = sandbox.run_via("ocaml");
    assert_fails(run.env("MOCK_FAIL", "compile link"), 4, &["apt install libgmp-dev"]);
}

pub fn cargo_stays_offline_without_a_linker() {
    let sandbox = Sandbox::with_every_mock();
    assert_fails(sandbox.run_via("rust").env("MOCK_FAIL", "offline empty"), 4, &["C linker"]);
    assert_eq!(sandbox.calls("online").len(), 0);
}
