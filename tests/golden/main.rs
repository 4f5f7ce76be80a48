//! Golden programs: every file under `tests/golden/programs` and `examples` whose comments state
//! expectations, on every engine and every target. docs/testing.md has the format.

mod case;
mod compiled;
mod interpreted;
mod library;
mod snapshots;
mod study;

use std::process::ExitCode;

use libtest_mimic::Arguments;
use loopc_test_support::expectation;

fn main() -> ExitCode {
    let arguments = Arguments::from_args();
    let cases = case::find_all().leak();
    let mut trials = compiled::trials(cases, &arguments);
    trials.extend(cases.iter().flat_map(interpreted::trials_of));
    trials.push(library::trial_of(cases));
    trials.extend(snapshots::trials(cases));
    trials.extend(study::trials(cases));
    libtest_mimic::run(&arguments, trials).exit_code()
}
