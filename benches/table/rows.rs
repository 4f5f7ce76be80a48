//! The rows that hold one program against a baseline.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use loopc_test_support::succeed;
use tempfile::TempDir;

use crate::engine::{Engine, LOOPC, ROOT, RUST};
use crate::measure::{Measurement, measure};
use crate::work::{self, Work};

/// A smaller peak is mostly that of start-up, so its ratio would say nothing of the work.
const LEAST_MEGABYTES_COMPARED: f64 = 50.0;

#[derive(Clone, Copy)]
pub enum Baseline {
    None,
    /// The same algorithm on unchecked words.
    ByHand,
    /// The same, where loopc has a closed form and so should be faster.
    Counting,
    /// The same program, built by way of Rust.
    EmittedRust,
}

pub struct Table {
    folder: TempDir,
    words: Vec<String>,
    against: Option<PathBuf>,
}

impl Table {
    pub fn start(words: Vec<String>, against: Option<PathBuf>) -> Table {
        println!("| Work | Engine | Time | Peak memory | Baseline | Ratio |");
        println!("|---|---|--:|--:|--:|--:|");
        Table { folder: tempfile::tempdir().unwrap(), words, against }
    }

    pub fn row(&self, work: &Work, engine: Engine, baseline: Baseline) {
        if !self.wants(work.title, engine) || lacks_toolchain(work.title, engine) {
            return;
        }
        let answer = (work.answer)();
        let check = |output: &str| is_answer(output, &answer);
        let ours = self.command(Path::new(LOOPC), work, engine, "ours");
        let theirs = match (&self.against, baseline) {
            (Some(other), _) => self.command(other, work, engine, "theirs"),
            (None, Baseline::None) => {
                return print_row(work.title, engine, measure([ours], check)[0], "|");
            }
            (None, Baseline::EmittedRust) => self.command(Path::new(LOOPC), work, RUST, "theirs"),
            (None, Baseline::ByHand | Baseline::Counting) => {
                let mut command = engine.by_hand(self.folder.path());
                command.arg(Path::new(work.file).file_stem().unwrap()).args(work.inputs);
                command
            }
        };
        let [ours, theirs] = measure([ours, theirs], check);
        let comparison = match (&self.against, baseline) {
            (None, Baseline::Counting) => {
                format!("{} | {:.1}× faster", theirs.time(), theirs.seconds / ours.seconds)
            }
            _ if theirs.megabytes < LEAST_MEGABYTES_COMPARED => compared(ours, theirs),
            _ => {
                let ratio = ours.megabytes / theirs.megabytes;
                format!("{}, memory {ratio:.2}×", compared(ours, theirs))
            }
        };
        print_row(work.title, engine, ours, &comparison);
    }

    /// Its baseline is a program a tenth as long.
    pub fn emission_row(&self, target: Engine) {
        const TITLE: &str = "Emitting 100,000 statements";
        if !self.wants(TITLE, target) {
            return;
        }
        let commands = self.sides(100_000).map(|(loopc, statements)| {
            let (text, answer) = work::long_program(statements);
            let source = self.path(&format!("long{statements}.loopw"));
            fs::write(&source, text).unwrap();
            let output = succeed(Command::new(loopc).arg("run").arg(&source).arg("1"));
            assert!(is_answer(&output, &answer.to_string()), "{output} is not {answer}");
            let mut emit = Command::new(loopc);
            emit.args(["--emit", target.name()]).arg(source).arg("-o").arg(self.path("emitted"));
            emit
        });
        let [ours, theirs] = measure(commands, str::is_empty);
        let lines = fs::read_to_string(self.path("emitted")).unwrap().lines().count();
        assert!(lines > 5_000, "only {lines} lines were emitted, so the program was folded away");
        print_row(TITLE, target, ours, &compared(ours, theirs));
    }

    /// Likewise. Each round's source has a new name, so that the cache has no build of it.
    pub fn compilation_row(&self, target: Engine) {
        const TITLE: &str = "Compiling 5,000 statements";
        if !self.wants(TITLE, target) || lacks_toolchain(TITLE, target) {
            return;
        }
        let mut best = [Measurement::NONE; 2];
        for round in 0..3 {
            for (side, (loopc, statements)) in self.sides(5_000).into_iter().enumerate() {
                let (text, answer) = work::long_program(statements);
                let source = self.path(&format!("long{side}_{round}.loopw"));
                fs::write(&source, text).unwrap();
                let mut run = target.command(loopc);
                run.arg("run").arg(source).args(["1", "--via", target.name()]);
                run.env("LOOPC_CACHE", self.path("cache"));
                best[side].add_run(&mut run, |output| is_answer(output, &answer.to_string()));
            }
        }
        print_row(TITLE, target, best[0], &compared(best[0], best[1]));
    }

    pub fn wants(&self, title: &str, engine: Engine) -> bool {
        let row = format!("{title} {}", engine.name()).to_lowercase();
        self.words.is_empty() || self.words.iter().any(|word| row.contains(&word.to_lowercase()))
    }

    /// The build of loopc and the length of its program, for a row and for its baseline.
    fn sides(&self, statements: u64) -> [(&Path, u64); 2] {
        let other = self.against.as_deref().map(|other| (other, statements));
        [(Path::new(LOOPC), statements), other.unwrap_or((Path::new(LOOPC), statements / 10))]
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// An executable goes to the file called `name`.
    fn command(&self, loopc: &Path, work: &Work, engine: Engine, name: &str) -> Command {
        let source = Path::new(ROOT).join("tests/golden/programs").join(work.file);
        let mut command = engine.prepare(loopc, &source, work.options, &self.path(name));
        command.args(work.inputs);
        command
    }
}

/// If so, the row says it.
fn lacks_toolchain(title: &str, engine: Engine) -> bool {
    if !engine.is_installed() {
        println!("| {title} | {} | not installed | | | |", engine.name());
    }
    !engine.is_installed()
}

/// The answer alone, or after its name.
fn is_answer(output: &str, answer: &str) -> bool {
    output.split_once(" = ").map_or(output, |(_, value)| value).trim_end() == answer
}

fn print_row(title: &str, engine: Engine, ours: Measurement, comparison: &str) {
    let (engine, time, megabytes) = (engine.name(), ours.time(), ours.megabytes);
    println!("| {title} | {engine} | {time} | {megabytes:.0} MB | {comparison} |");
}

fn compared(ours: Measurement, theirs: Measurement) -> String {
    format!("{} | {:.2}×", theirs.time(), ours.seconds / theirs.seconds)
}
