//! The benchmark: `cargo bench [-- WORD…]` prints the table of docs/performance.md, or the rows
//! whose work or engine holds one of the words. A wrong result stops it; a missed target does not.

mod measure;
mod work;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use loopc_test_support::{Tool, succeed};
use tempfile::TempDir;

use measure::{Measurement, measure};
use work::Work;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn main() {
    let (flags, words): (Vec<_>, _) = env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return;
    }
    let table = Table { folder: tempfile::tempdir().unwrap(), words };
    println!("| Work | Engine | Time | Peak memory | Baseline | Ratio | Target | Met |");
    println!("|---|---|--:|--:|--:|--:|---|---|");
    table.row(&work::ACKERMANN_4_2, "fast", Goal::Seconds(1.0));
    table.row(&work::START_UP, "fast", Goal::Baseline);
    table.row(&work::MULTIPLY, "fast", Goal::Faster(50.0));
    table.row(&work::POWER, "fast", Goal::Faster(50.0));
    table.row(&work::PRIMES, "fast", Goal::Faster(5.0));
    for (engine, ratio) in [("rust", 1.5), ("csharp", 2.0), ("ocaml", 5.0)] {
        for work in [work::COLLATZ, work::SCRAMBLE, work::ACKERMANN] {
            table.row(&work, engine, Goal::Within(ratio));
        }
    }
    table.row(&work::COLLATZ, "fast", Goal::Within(15.0));
    table.row(&work::SCRAMBLE, "fast", Goal::Within(15.0));
    for work in [work::MAN_OR_BOY, work::JENSEN] {
        for engine in ["fast", "rust", "csharp", "ocaml"] {
            table.row(&work, engine, Goal::None);
        }
    }
    for target in ["rust", "csharp", "ocaml"] {
        table.emission_row(target);
    }
}

#[derive(Clone, Copy)]
enum Goal {
    None,
    /// No target, but a baseline to see beside it.
    Baseline,
    Seconds(f64),
    /// At least this many times as fast as the baseline.
    Faster(f64),
    /// At most this many times the baseline's time.
    Within(f64),
}

struct Table {
    folder: TempDir,
    words: Vec<String>,
}

impl Table {
    fn row(&self, work: &Work, engine: &str, goal: Goal) {
        if !self.wants(work.title, engine) {
            return;
        }
        let needs = [("ocaml", Tool::OCaml), ("csharp", Tool::Mono)];
        if needs.iter().any(|(name, tool)| *name == engine && !tool.is_installed()) {
            return println!("| {} | {engine} | not installed | | | | | |", work.title);
        }
        let answer = (work.answer)();
        let check = |output: &str| is_answer(output, &answer);
        let ours = self.ours(work, engine);
        let (ours, comparison) = match goal {
            Goal::None => (measure([ours], check)[0], "| | |".to_owned()),
            Goal::Baseline => {
                let [ours, theirs] = measure([ours, self.baseline(work, engine)], check);
                (ours, format!("{} | {:.2}× | |", time(theirs), ours.seconds / theirs.seconds))
            }
            Goal::Seconds(most) => {
                let [ours] = measure([ours], check);
                (ours, format!("| | under {most} s | {}", yes_or_no(ours.seconds < most)))
            }
            Goal::Faster(least) => {
                let [ours, theirs] = measure([ours, self.baseline(work, engine)], check);
                let ratio = theirs.seconds / ours.seconds;
                let (theirs, met) = (time(theirs), yes_or_no(ratio >= least));
                (ours, format!("{theirs} | {ratio:.1}× faster | {least}× faster | {met}"))
            }
            Goal::Within(most) => {
                let [ours, theirs] = measure([ours, self.baseline(work, engine)], check);
                let ratio = ours.seconds / theirs.seconds;
                let (theirs, met) = (time(theirs), yes_or_no(ratio <= most));
                (ours, format!("{theirs} | {ratio:.2}× | at most {most}× | {met}"))
            }
        };
        print_row(work.title, engine, ours, &comparison);
    }

    /// Its baseline is a program a tenth as long.
    fn emission_row(&self, target: &str) {
        const TITLE: &str = "Emitting 100,000 statements";
        if !self.wants(TITLE, target) {
            return;
        }
        let commands = [100_000, 10_000].map(|statements| {
            let (text, answer) = work::long_program(statements);
            let source = self.path(&format!("long{statements}.loopw"));
            fs::write(&source, text).unwrap();
            let output = succeed(loopc().arg("run").arg(&source).arg("1"));
            assert!(is_answer(&output, &answer.to_string()), "{output} is not {answer}");
            let mut emit = loopc();
            emit.args(["--emit", target]).arg(source).arg("-o").arg(self.path("emitted"));
            emit
        });
        let [long, short] = measure(commands, str::is_empty);
        let ratio = long.seconds / short.seconds;
        let met = yes_or_no(long.seconds < 2.0 && long.megabytes < 500.0 && ratio <= 12.0);
        let goal = "under 2 s and 500 MB, at most 12×";
        print_row(TITLE, target, long, &format!("{} | {ratio:.1}× | {goal} | {met}", time(short)));
    }

    fn wants(&self, title: &str, engine: &str) -> bool {
        let row = format!("{title} {engine}").to_lowercase();
        self.words.is_empty() || self.words.iter().any(|word| row.contains(&word.to_lowercase()))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn ours(&self, work: &Work, engine: &str) -> Command {
        let source = Path::new(ROOT).join("tests/golden/programs").join(work.file);
        let mut command = loopc();
        command.arg(if engine == "fast" { "run" } else { "build" }).arg(source).args(work.options);
        if engine != "fast" {
            succeed(command.args(["--via", engine, "-o"]).arg(self.path("ours")));
            command = Command::new(self.path("ours"));
        }
        command.args(work.inputs);
        command
    }

    /// Built with the optimisation flags that `loopc build` uses.
    fn baseline(&self, work: &Work, engine: &str) -> Command {
        let (source, compiler) = match engine {
            "ocaml" => ("words.ml", "ocamlfind ocamlopt -O3 -inline 100 -o baseline"),
            "csharp" => ("words.cs", "mcs -optimize+ -warnaserror -out:baseline"),
            _ => ("words.rs", "rustc --edition=2021 -Copt-level=3 -Dwarnings -o baseline"),
        };
        fs::copy(Path::new(ROOT).join("benches/baselines").join(source), self.path(source))
            .unwrap();
        let (compiler, flags) = compiler.split_once(' ').unwrap();
        succeed(
            Command::new(compiler).args(flags.split(' ')).arg(source).current_dir(&self.folder),
        );
        let mut command = Command::new(self.path("baseline"));
        if engine == "csharp" {
            command = Command::new("mono");
            command.arg(self.path("baseline")).env("MONO_GC_PARAMS", "nursery-size=64m");
        }
        command.arg(Path::new(work.file).file_stem().unwrap()).args(work.inputs);
        command
    }
}

fn loopc() -> Command {
    Command::new(env!("CARGO_BIN_EXE_loopc"))
}

/// The answer alone, or after its name.
fn is_answer(output: &str, answer: &str) -> bool {
    output.split_once(" = ").map_or(output, |(_, value)| value).trim_end() == answer
}

fn print_row(title: &str, engine: &str, ours: Measurement, comparison: &str) {
    println!("| {title} | {engine} | {} | {:.0} MB | {comparison} |", time(ours), ours.megabytes);
}

fn time(measurement: Measurement) -> String {
    format!("{:.1} ms", measurement.seconds * 1e3)
}

fn yes_or_no(is_met: bool) -> &'static str {
    if is_met { "yes" } else { "**no**" }
}
