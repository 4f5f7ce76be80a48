//! Tests that need an outside tool: run if it is there, else ignored, or failed under
//! `LOOPC_REQUIRE_TOOLS`, which `scripts/test` sets.

use std::env;
use std::process::{Command, ExitCode};
use std::sync::OnceLock;

use libtest_mimic::{Arguments, Trial};

/// A test that fails by panicking.
pub fn trial(
    name: impl Into<String>,
    needs: &[Tool],
    test: impl FnOnce() + Send + 'static,
) -> Trial {
    let Some(&missing) = needs.iter().find(|tool| !tool.is_installed()) else {
        return Trial::test(name, || {
            test();
            Ok(())
        });
    };
    let is_required = env::var_os("LOOPC_REQUIRE_TOOLS").is_some_and(|value| !value.is_empty());
    let failure = format!("{missing:?} is not installed: scripts/test installs it");
    Trial::test(name, || Err(failure.into()))
        .with_kind(format!("needs {missing:?}"))
        .with_ignored_flag(!is_required)
}

/// The body of a test binary's `main`. It takes the usual filters and flags.
pub fn run_trials(trials: Vec<Trial>) -> ExitCode {
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// Cargo and rustc are not listed, since they run the tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Clippy,
    /// With ocamlfind and Zarith.
    OCaml,
    Dune,
    /// With mcs.
    Mono,
    Chromium,
    /// A POSIX shell and its usual utilities.
    Shell,
}

const TOOL_COUNT: usize = Tool::Shell as usize + 1;

impl Tool {
    pub fn is_installed(self) -> bool {
        static ANSWERS: [OnceLock<bool>; TOOL_COUNT] = [const { OnceLock::new() }; TOOL_COUNT];
        *ANSWERS[self as usize].get_or_init(|| {
            self.probes().iter().all(|probe| {
                let mut words = probe.split(' ');
                let answer = Command::new(words.next().unwrap()).args(words).output();
                answer.is_ok_and(|answer| answer.status.success())
            })
        })
    }

    /// Commands that succeed where the tool is installed.
    fn probes(self) -> &'static [&'static str] {
        match self {
            Tool::Clippy => &["clippy-driver --version"],
            Tool::OCaml => &["ocamlfind ocamlopt -version", "ocamlfind query zarith"],
            Tool::Dune => &["dune --version"],
            Tool::Mono => &["mcs --version", "mono --version"],
            Tool::Chromium => &["chromium --version"],
            Tool::Shell => &["sh -c true"],
        }
    }
}
