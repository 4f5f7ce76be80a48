//! The expectations that need no compiler.

use loopc::{Language, Options};
use loopc_test_support::{Compiler, Finished, Trial, trial};

use crate::case::{Case, read_beside};
use crate::expectation::{Expectation, Kind, assert_no_faults};

/// The lines that may take millions of steps have a test of their own, which a quick run skips.
pub fn trials_of(case: &'static Case) -> impl Iterator<Item = Trial> {
    let lines = |is_long| {
        let lines = case.expectations.iter();
        lines.filter(move |line| matches!(line.kind, Kind::Big | Kind::Exit) == is_long)
    };
    let check = move |is_long| assert_no_faults(lines(is_long).flat_map(|line| faults(case, line)));
    let short = trial(format!("engines::{}", case.name), &[], move || {
        if case.expectations.is_empty() {
            // Nothing is said of its runs, but it is still a program, unless its folder says not.
            let finished = case.loopc(&["check"], &[], &[]);
            assert!(finished.code == Some(case.is_in_rejected_folder().into()), "{finished}");
            assert!(!has_stray_warning(case, &finished), "{finished}");
        }
        check(false);
    });
    let long = |_| trial(format!("long::{}", case.name), &[], move || check(true));
    [short].into_iter().chain(lines(true).next().map(long))
}

fn faults(case: &Case, line: &Expectation) -> Vec<String> {
    let on_engines = |command: &[&str], engines: &[&str]| -> Vec<String> {
        let fault = |engine: &&str| {
            let finished = case.loopc(command, &line.arguments, &["--via", engine]);
            (!line.holds(&finished) || has_stray_warning(case, &finished))
                .then(|| line.fault(engine, finished))
        };
        engines.iter().filter_map(fault).collect()
    };
    match line.kind {
        Kind::Run | Kind::Big | Kind::Exit => {
            let engines = if line.kind == Kind::Run { engines(case, line) } else { vec!["fast"] };
            let mut faults = on_engines(&["run"], &engines);
            let wrong = case.unoptimised_run(line).filter(|finished| !line.holds(finished));
            faults.extend(wrong.map(|finished| line.fault("fast -O0", finished)));
            faults
        }
        Kind::Fast | Kind::Says => on_engines(&["run"], &["fast"]),
        // These two keep lock-step with their translations.
        Kind::Steps if matches!(case.language, Language::Loop | Language::LoopOmega) => {
            on_engines(&["trace", "--count"], &["steps", "t"])
        }
        Kind::Steps => on_engines(&["trace", "--count"], &["steps"]),
        Kind::Overflow => mark_fault(case, line).into_iter().collect(),
        Kind::Analyze => analysis_fault(case, line).into_iter().collect(),
        Kind::Error => {
            let finished = case.loopc(&["check"], &[], &[]);
            let place = format!("{}:{}:", case.path.file_name().unwrap().display(), line.expected);
            let holds = finished.code == Some(1) && finished.errors.contains(&place);
            (!holds).then(|| line.fault("check", finished)).into_iter().collect()
        }
    }
}

/// Only a program that says so may get a warning.
fn has_stray_warning(case: &Case, finished: &Finished) -> bool {
    finished.errors.contains("warning:") && case.lines(&[Kind::Says]).next().is_none()
}

/// All that apply to the program and need no compiler.
fn engines(case: &Case, line: &Expectation) -> Vec<&'static str> {
    let has = |option| line.arguments.iter().position(|word| word == option);
    let mut options = Options::new().allow_untyped(true).signed(has("--signed").is_some());
    if let Some(position) = has("--lang") {
        options = options.language(Language::from_name(&line.arguments[position + 1]).unwrap());
    }
    if let Some(position) = has("--entry") {
        options = options.entry(&line.arguments[position + 1]);
    }
    let engines = loopc::check(&case.source, &options.files(read_beside)).unwrap().engines();
    let names = engines.into_iter().map(|engine| engine.name());
    names.filter(|name| Compiler::ALL.iter().all(|each| each.name() != *name)).collect()
}

/// An `overflow:` line that matched no run or no target would check nothing.
fn mark_fault(case: &Case, mark: &Expectation) -> Option<String> {
    let is_marked = |line: &Expectation| line.is_compiled() && line.arguments == mark.arguments;
    let is_target = |name| Compiler::ALL.iter().any(|each| each.name() == name);
    let holds = case.expectations.iter().any(is_marked) && mark.expected.split(' ').all(is_target);
    (!holds).then(|| mark.fault("looking for its run and its targets", "no match"))
}

fn analysis_fault(case: &Case, line: &Expectation) -> Option<String> {
    let finished = case.loopc(&["analyze", "--json"], &[], &[]);
    let holds = finished.output.parse::<serde_json::Value>().is_ok_and(|report| {
        line.expected.split("; ").all(|entry| {
            let (key, value) = entry.split_once('=').unwrap();
            let (key, is_equal) = key.strip_suffix('!').map_or((key, true), |key| (key, false));
            report
                .get(key)
                .is_some_and(|found| (found.to_string().trim_matches('"') == value) == is_equal)
        })
    });
    (!holds).then(|| line.fault("analyze", finished))
}
