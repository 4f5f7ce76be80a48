//! Finding the programs, and running loopc on one.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;
use std::{fs, io};

use loopc::{Language, Source};
use loopc_test_support::{Finished, finish_within};

use crate::expectation::{Expectation, Kind};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// Catches a hang; it measures nothing.
const DEADLINE: Duration = Duration::from_mins(2);
/// Enough for a chain of a million closures, and far too few to count to 10^9.
const UNOPTIMISED_STEPS: &str = "20000000";

pub struct Case {
    /// Such as `loopw/swap.loopw`, or `examples/loopw/gcd.loopw`.
    pub name: String,
    /// From the repository's root.
    pub path: PathBuf,
    pub language: Language,
    pub source: Source,
    pub expectations: Vec<Expectation>,
    unoptimised_runs: Vec<OnceLock<Option<Finished>>>,
}

pub fn find_all() -> Vec<Case> {
    let mut cases = Vec::new();
    for (folder, prefix) in [("tests/golden/programs", "tests/golden/programs"), ("examples", "")] {
        for path in files_under(Path::new(folder)) {
            let Some(language) = Language::of_path(&path) else { continue };
            let name = path.strip_prefix(prefix).unwrap().to_string_lossy().replace('\\', "/");
            let bytes = fs::read(Path::new(ROOT).join(&path)).unwrap();
            let source = Source::from_bytes(name.as_str(), &bytes);
            let expectations: Vec<_> =
                source.text().lines().filter_map(Expectation::read).collect();
            let unoptimised_runs = expectations.iter().map(|_| OnceLock::new()).collect();
            cases.push(Case { name, path, language, source, expectations, unoptimised_runs });
        }
    }
    assert!(!cases.is_empty(), "no programs under {ROOT}");
    cases
}

/// A file that a golden program names.
pub fn read_beside(name: &Path) -> io::Result<Source> {
    let bytes = fs::read(Path::new(ROOT).join("tests/golden/programs").join(name))?;
    Ok(Source::from_bytes(&name.to_string_lossy(), &bytes))
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    let Ok(items) = fs::read_dir(Path::new(ROOT).join(path)) else { return vec![path.into()] };
    let mut names: Vec<_> = items.map(|item| item.unwrap().file_name()).collect();
    names.sort();
    names.iter().flat_map(|name| files_under(&path.join(name))).collect()
}

impl Case {
    /// `loopc COMMAND… FILE ARGUMENTS… MORE…`
    pub fn loopc(&self, command: &[&str], arguments: &[String], more: &[&str]) -> Finished {
        let mut loopc = Command::new(env!("CARGO_BIN_EXE_loopc"));
        loopc.current_dir(ROOT).args(command).arg(&self.path).args(arguments).args(more);
        finish_within(&mut loopc, DEADLINE)
    }

    pub fn is_in_rejected_folder(&self) -> bool {
        self.name.contains("/rejected/")
    }

    pub fn lines<'a>(&'a self, kinds: &'a [Kind]) -> impl Iterator<Item = &'a Expectation> {
        self.expectations.iter().filter(|line| kinds.contains(&line.kind))
    }

    /// Whether an `overflow:` line says that this one does not fit the target's words.
    pub fn overflows(&self, line: &Expectation, target: &str) -> bool {
        self.lines(&[Kind::Overflow]).any(|mark| {
            mark.arguments == line.arguments && mark.expected.split(' ').any(|name| name == target)
        })
    }

    /// What `fast` gives for this line at `-O0`, unless the line needs the optimiser. It does if
    /// it is not a `run:` line and the plain translation overruns a fixed number of steps. This
    /// one rule decides for every target whether a line is run at `-O0`.
    pub fn unoptimised_run(&self, line: &Expectation) -> Option<&Finished> {
        let index = self.expectations.iter().position(|other| other == line).unwrap();
        let run = || {
            if line.kind == Kind::Run || line.limits_steps() {
                return Some(self.loopc(&["run"], &line.arguments, &["-O0"]));
            }
            let limit = ["-O0", "--max-steps", UNOPTIMISED_STEPS];
            let finished = self.loopc(&["run"], &line.arguments, &limit);
            (!finished.errors.contains("--max-steps")).then_some(finished)
        };
        self.unoptimised_runs[index].get_or_init(run).as_ref()
    }
}
