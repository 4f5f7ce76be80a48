//! How loopc drives compilers: with mocks for what goes wrong, and with the real ones for the rest.

// loopc uses it on Windows alone, so no command reaches it here.
#[path = "../../src/cli/toolchain/bundle.rs"]
mod bundle;
mod caching;
mod choice;
mod dotnet;
mod failures;
mod incomplete;
mod limits;
mod paths;
mod printing;
mod real;
mod sandbox;
mod scale;
mod signals;

use std::process::ExitCode;

use loopc_test_support::{Tool, run_trials, trial};

/// Trials named after their functions.
macro_rules! mocked {
    ($($test:path,)*) => {
        vec![$(trial(stringify!($test), &[Tool::Shell], $test)),*]
    };
}

fn main() -> ExitCode {
    let mut trials = real::trials();
    trials.extend(dotnet::trials());
    trials.extend(incomplete::trials());
    trials.extend(paths::trials());
    trials.extend(printing::trials());
    trials.extend(limits::trials());
    trials.extend(scale::trials());
    trials.extend(mocked![
        caching::a_second_run_compiles_nothing,
        caching::another_program_or_compiler_is_built_again,
        caching::a_change_to_a_called_file_is_built_again,
        caching::builds_at_once_agree_and_share_the_library,
        caching::the_cache_follows_the_environment,
        caching::a_cache_that_cannot_be_made_is_done_without,
        caching::a_read_only_cache_is_still_read,
        caching::eviction_takes_only_old_builds,
        failures::a_missing_compiler_says_how_to_install_it,
        failures::a_missing_library_says_how_to_install_it,
        failures::words_need_no_library,
        failures::cargo_goes_online_only_if_it_must,
        failures::a_failed_build_is_reported_and_not_kept,
        failures::the_programs_exit_code_is_passed_on,
        failures::a_missing_gmp_is_not_blamed_on_the_code,
        failures::cargo_stays_offline_without_a_linker,
        choice::the_sdk_stands_in_for_mono,
        choice::a_variable_chooses,
        choice::nothing_stands_in_for_what_was_chosen,
        choice::each_version_of_the_sdk_builds_anew,
        choice::an_sdk_without_its_targeting_pack_is_passed_over,
        signals::nothing_outlives_an_interruption,
        signals::nothing_outlives_an_interrupted_launcher,
    ]);
    run_trials(trials)
}
