//! Clippy on a Rust library, whose public functions carry the source's comments.

use std::fs;
use std::process::Command;

use loopc_test_support::{Tool, Trial, succeed, trial};

use crate::case::Case;

const PROGRAM: &str = "loopw/provokes_lints.loopw";

pub fn trial_of(cases: &'static [Case]) -> Trial {
    let case = cases.iter().find(|case| case.name == PROGRAM).unwrap();
    trial(format!("rust::library::{PROGRAM}"), &[Tool::Clippy], || {
        let emitted = case.loopc(&["--emit", "rust"], &[], &["--lib", "-O0", "--int", "word"]);
        assert!(emitted.output.contains("/// - A list item"), "{emitted}");
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("library.rs"), emitted.output).unwrap();
        let mut clippy = Command::new("clippy-driver");
        clippy.args(["library.rs", "--crate-type=lib", "--edition=2021", "--emit=metadata"]);
        succeed(clippy.arg("-Dwarnings").current_dir(&folder));
    })
}
