//! The large runs that the headers of the syllabus ask for, on each engine.

use std::fs;
use std::path::{Path, PathBuf};

use loopc_test_support::expectation::{Expectation, Kind};

use crate::engine::{Engine, LOOPC, ROOT};
use crate::measure::{CUT_OFF_SECONDS, Measurement, measure_or_cut_off};

const TARGET_SECONDS: f64 = 1.0;

struct Timed {
    /// The program's file, and which of its large runs this is.
    name: String,
    /// `None` if it was cut off.
    measurement: Option<Measurement>,
}

impl Timed {
    fn seconds(&self) -> f64 {
        self.measurement.map_or(f64::INFINITY, |it| it.seconds)
    }

    fn time(&self) -> String {
        self.measurement.map_or(format!("cut off at {CUT_OFF_SECONDS} s"), Measurement::time)
    }
}

/// A row for each engine, or with `lists_each` for each run.
pub fn print_table(engines: &[Engine], lists_each: bool) {
    if engines.is_empty() {
        return;
    }
    if lists_each {
        println!("\n| Syllabus on | Run | Time |\n|---|---|--:|");
    } else {
        println!("\n| Syllabus on | Runs | Under {TARGET_SECONDS} s | Median | Slowest | Which |");
        println!("|---|--:|--:|--:|--:|---|");
    }
    for &engine in engines {
        let name = engine.name();
        if !engine.is_installed() {
            println!("| {name} | not installed |");
            continue;
        }
        let runs = programs().into_iter().flat_map(|source| time_program(&source, engine));
        if lists_each {
            runs.for_each(|run| println!("| {name} | {} | {} |", run.name, run.time()));
        } else {
            println!("| {name} | {} |", summary(runs.collect()));
        }
    }
}

/// It names the slowest run, and any others that miss the target.
fn summary(mut runs: Vec<Timed>) -> String {
    runs.sort_by(|left, right| right.seconds().total_cmp(&left.seconds()));
    let (count, slow) = (runs.len(), runs.partition_point(|run| run.seconds() >= TARGET_SECONDS));
    let names: Vec<&str> = runs[..slow.max(1)].iter().map(|run| run.name.as_str()).collect();
    let (median, slowest) = (runs[count / 2].time(), runs[0].time());
    format!("{count} | {} | {median} | {slowest} | {}", count - slow, names.join(", "))
}

fn programs() -> Vec<PathBuf> {
    let folder = fs::read_dir(Path::new(ROOT).join("tests/golden/programs/syllabus")).unwrap();
    let mut programs: Vec<_> = folder.map(|file| file.unwrap().path()).collect();
    programs.sort();
    programs
}

fn time_program(source: &Path, engine: Engine) -> Vec<Timed> {
    let folder = tempfile::tempdir().unwrap();
    let (text, file) = (fs::read_to_string(source).unwrap(), source.file_name().unwrap());
    let lines = text.lines().filter_map(Expectation::read);
    let lines = lines.filter(|line| {
        line.kind == Kind::Big || (line.kind == Kind::Fast && engine == Engine::Fast)
    });
    let time = |(line, number): (Expectation, usize)| {
        let (options, inputs) = line.options_and_inputs();
        // loopc's cache spares all but the first line the compiler.
        let executable = folder.path().join("program");
        let mut command = engine.prepare(Path::new(LOOPC), source, &options, &executable);
        command.args(inputs);
        let measurement = measure_or_cut_off(command, |output| line.is_output(output));
        Timed { name: format!("`{}` {number}", file.display()), measurement }
    };
    lines.zip(1..).map(time).collect()
}
