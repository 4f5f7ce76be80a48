//! `--project` on each toolchain: libraries and executables build without warnings, and a library
//! can be called by a small program in its language.

mod build;
mod hosting;
mod ocaml;
mod project;

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use loopc_test_support::{Compiler, Trial, run_trials, trial};

use project::{HERE, Project};

/// 2 + 3, one more than 2^64 - 1, 17 divided by 5, 2^100 by the host's own doubling, and a constant.
const EXPECTED: &str = "5\n18446744073709551616\n3 2\n1267650600228229401496703205376\n42\n";

const LEVELS: [&str; 2] = ["", "-O0"];
const FORMS: [&str; 3] = ["", "-O0", "--int word"];

/// A source, its options, its inputs, and what it prints. The golden tests cover the code of
/// executables, so these need only cover the files that a project can have.
const EXECUTABLES: [(&str, &str, &str, &str); 5] = [
    ("cases/prose.loopw", "", "2 3", "r = 5\n"),
    ("cases/prose.loopw", "-O0", "2 3", "r = 5\n"),
    ("cases/cell_in_a_delegate.ia", "", "0", "0\n"),
    ("../../examples/loopw/ackermann.loopw", "", "2 3", "value = 9\n"),
    ("../../examples/loopw/ackermann.loopw", "--int word", "2 3", "value = 9\n"),
];

fn main() -> ExitCode {
    let mut placed = Vec::new();
    for compiler in Compiler::ALL {
        let trials = [libraries, executables, hosts].into_iter().flat_map(|kind| kind(compiler));
        placed.extend(trials.enumerate());
    }
    // Rust's projects take turns, so the other toolchains' go in between.
    placed.sort_by_key(|&(place, _)| place);
    run_trials(placed.into_iter().map(|(_, trial)| trial).chain(ocaml::trials()).collect())
}

fn project_trial(
    kind: &str,
    compiler: Compiler,
    source: &str,
    options: &str,
    test: impl FnOnce(&Project) + Send + 'static,
) -> Trial {
    let file = source.rsplit('/').next().unwrap();
    let name = format!("{kind}::{}::{file} {options}", compiler.label());
    let (source, options) = (source.to_owned(), options.to_owned());
    trial(name.trim_end(), build::needs(compiler), move || {
        test(&Project::emit(compiler, &source, &options));
    })
}

/// Every file of `cases/`.
fn libraries(compiler: Compiler) -> Vec<Trial> {
    let files = fs::read_dir(Path::new(HERE).join("cases")).unwrap();
    let mut sources: Vec<_> =
        files.map(|file| format!("cases/{}", file.unwrap().file_name().display())).collect();
    sources.sort();
    sources.push("tools.loopw".into());
    let trials_of = |source: &String| {
        FORMS.map(|form| {
            let options = format!("--lib {form}");
            project_trial("library", compiler, source, &options, build::check_library)
        })
    };
    sources.iter().flat_map(trials_of).collect()
}

fn executables(compiler: Compiler) -> Vec<Trial> {
    let trial_of = |(source, options, inputs, printed)| {
        project_trial("executable", compiler, source, options, move |project| {
            assert_eq!(build::run_executable(project, inputs), printed);
        })
    };
    EXECUTABLES.map(trial_of).into()
}

fn hosts(compiler: Compiler) -> Vec<Trial> {
    let (host, negative) = match compiler {
        // Rust's type of naturals has no negative number to pass.
        Compiler::Rust => (include_str!("host.rs"), None),
        Compiler::OCaml | Compiler::OCaml5 => {
            (include_str!("host.ml"), Some(include_str!("negative.ml")))
        }
        Compiler::CSharp | Compiler::DotNet => {
            (include_str!("host.cs"), Some(include_str!("negative.cs")))
        }
    };
    let mut trials = Vec::new();
    for options in LEVELS.map(|level| format!("--lib {level}")) {
        trials.push(project_trial("host", compiler, "tools.loopw", &options, move |project| {
            assert_eq!(hosting::run(project, "tools", host), EXPECTED);
        }));
        trials.extend(negative.map(|host| {
            let source = "cases/returned_procedure.loopw";
            project_trial("host", compiler, source, &options, move |project| {
                assert_eq!(hosting::run(project, "returned_procedure", host), "6\nrefused\n");
            })
        }));
        if matches!(compiler, Compiler::CSharp | Compiler::DotNet) {
            trials.push(project_trial("host", compiler, "crossing.loopw", &options, |project| {
                let printed = hosting::run(project, "crossing", include_str!("crossing.cs"));
                assert_eq!(printed, "5 refused\n15 refused\n6 refused\n5 refused\n11 refused\n");
            }));
        }
    }
    trials
}
