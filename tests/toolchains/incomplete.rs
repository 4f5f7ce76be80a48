//! Real compilers, on a `PATH` that lacks what they call.

use std::env;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;

use loopc_test_support::{Tool, Trial, succeed, trial};

use crate::failures::assert_fails;
use crate::sandbox::{ANSWER, Sandbox};

pub fn trials() -> Vec<Trial> {
    vec![
        trial("incomplete::rust_has_no_linker", &[], rust_has_no_linker),
        trial("incomplete::ocaml_has_no_assembler", &[Tool::OCaml], ocaml_has_no_assembler),
        trial("incomplete::words_need_no_ocamlfind", &[Tool::OCaml], words_need_no_ocamlfind),
    ]
}

fn link_tools(sandbox: &Sandbox, folder: &Path, is_wanted: impl Fn(&str) -> bool) {
    for item in folder.read_dir().into_iter().flatten().flatten() {
        if is_wanted(&item.file_name().to_string_lossy()) {
            // As on the `PATH`, the first of a name wins.
            _ = symlink(item.path(), sandbox.path("bin").join(item.file_name()));
        }
    }
}

fn with_real_tools(is_wanted: impl Fn(&str) -> bool) -> Sandbox {
    let sandbox = Sandbox::with_mocks(&[]);
    for folder in env::split_paths(&env::var_os("PATH").unwrap()) {
        link_tools(&sandbox, &folder, &is_wanted);
    }
    sandbox
}

fn rust_has_no_linker() {
    let sandbox = Sandbox::with_mocks(&[]);
    let root = succeed(Command::new("rustc").args(["--print", "sysroot"]));
    let folder = Path::new(root.trim()).join("bin");
    link_tools(&sandbox, &folder, |name| matches!(name, "rustc" | "cargo"));
    for integers in ["big", "word"] {
        let words = ["an empty program", "hint: it needs a C linker", "apt install gcc"];
        assert_fails(sandbox.run_via("rust").args(["--int", integers]), 4, &words);
    }
}

fn ocaml_has_no_assembler() {
    let sandbox = with_real_tools(|name| name.starts_with("ocaml"));
    for integers in ["big", "word"] {
        let words = ["an empty program", "hint: it needs an assembler", "apt install gcc"];
        assert_fails(sandbox.run_via("ocaml").args(["--int", integers]), 4, &words);
    }
}

fn words_need_no_ocamlfind() {
    let sandbox = with_real_tools(|name| name != "ocamlfind");
    assert_eq!(succeed(sandbox.run_via("ocaml").args(["--int", "word"])), ANSWER);
    assert_fails(&mut sandbox.run_via("ocaml"), 4, &["`ocamlfind` is not on the PATH"]);
}
