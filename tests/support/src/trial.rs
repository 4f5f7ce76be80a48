//! Tests that need an outside tool: run if it is there, else ignored, or failed under
//! `LOOPC_REQUIRE_TOOLS`, which `scripts/test` sets.

use std::env;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

use crate::tool::Tool;

/// A test that fails by panicking.
pub fn trial(
    name: impl Into<String>,
    needs: &[Tool],
    test: impl FnOnce() + Send + 'static,
) -> Trial {
    let missing = needs.iter().copied().filter(|tool| !tool.is_installed());
    let Some(missing) = missing.max_by_key(|&tool| is_required(tool)) else {
        return Trial::test(name, || {
            test();
            Ok(())
        });
    };
    let failure = format!("{missing:?} is not installed: scripts/test installs it");
    Trial::test(name, || Err(failure.into()))
        .with_kind(format!("needs {missing:?}"))
        .with_ignored_flag(!is_required(missing))
}

/// The body of a test binary's `main`. It takes the usual filters and flags.
pub fn run_trials(trials: Vec<Trial>) -> ExitCode {
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// `all` requires every tool, and any other value those that Debian has.
fn is_required(tool: Tool) -> bool {
    let wanted = env::var_os("LOOPC_REQUIRE_TOOLS").unwrap_or_default();
    wanted == "all" || !wanted.is_empty() && !matches!(tool, Tool::OCaml5 | Tool::DotNet)
}
