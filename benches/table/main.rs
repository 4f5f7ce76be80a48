//! The benchmark: `cargo bench [-- WORD…]` prints the table of docs/performance.md, or the rows
//! whose work or engine holds one of the words. A wrong result stops it. With `LOOPC_AGAINST` set
//! to another build of loopc, that build is the baseline of every row.

mod measure;
mod work;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use loopc_test_support::{Tool, succeed};
use tempfile::TempDir;

use measure::{Measurement, measure};
use work::Work;

const LOOPC: &str = env!("CARGO_BIN_EXE_loopc");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn main() {
    let (flags, words): (Vec<_>, _) = env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return;
    }
    let against = env::var_os("LOOPC_AGAINST").map(PathBuf::from);
    let table = Table { folder: tempfile::tempdir().unwrap(), words, against };
    println!("| Work | Engine | Time | Peak memory | Baseline | Ratio |");
    println!("|---|---|--:|--:|--:|--:|");
    table.row(&work::ACKERMANN_4_2, "fast", Baseline::None);
    table.row(&work::START_UP, "fast", Baseline::ByHand);
    table.row(&work::MULTIPLY, "fast", Baseline::Counting);
    table.row(&work::POWER, "fast", Baseline::Counting);
    table.row(&work::PRIMES, "fast", Baseline::Counting);
    for engine in ["rust", "csharp", "ocaml"] {
        for work in [work::COLLATZ, work::SCRAMBLE, work::ACKERMANN] {
            table.row(&work, engine, Baseline::ByHand);
        }
    }
    table.row(&work::COLLATZ, "fast", Baseline::ByHand);
    table.row(&work::SCRAMBLE, "fast", Baseline::ByHand);
    for work in [work::MAN_OR_BOY, work::JENSEN] {
        for engine in ["fast", "rust", "csharp", "ocaml"] {
            table.row(&work, engine, Baseline::None);
        }
    }
    for target in ["rust", "csharp", "ocaml"] {
        table.emission_row(target);
    }
    for target in ["rust", "csharp", "ocaml"] {
        table.compilation_row(target);
    }
}

#[derive(Clone, Copy)]
enum Baseline {
    None,
    /// The same algorithm on unchecked words.
    ByHand,
    /// The same, where loopc has a closed form and so should be faster.
    Counting,
}

struct Table {
    folder: TempDir,
    words: Vec<String>,
    against: Option<PathBuf>,
}

impl Table {
    fn row(&self, work: &Work, engine: &str, baseline: Baseline) {
        if !self.wants(work.title, engine) {
            return;
        }
        if lacks_toolchain(work.title, engine) {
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
            (None, _) => self.by_hand(work, engine),
        };
        let [ours, theirs] = measure([ours, theirs], check);
        let comparison = match (&self.against, baseline) {
            (None, Baseline::Counting) => {
                format!("{} | {:.1}× faster", time(theirs), theirs.seconds / ours.seconds)
            }
            _ => compared(ours, theirs),
        };
        print_row(work.title, engine, ours, &comparison);
    }

    /// Its baseline is a program a tenth as long.
    fn emission_row(&self, target: &str) {
        const TITLE: &str = "Emitting 100,000 statements";
        if !self.wants(TITLE, target) {
            return;
        }
        let baseline =
            self.against.as_deref().map_or((Path::new(LOOPC), 10_000), |it| (it, 100_000));
        let commands = [(Path::new(LOOPC), 100_000), baseline].map(|(loopc, statements)| {
            let (text, answer) = work::long_program(statements);
            let source = self.path(&format!("long{statements}.loopw"));
            fs::write(&source, text).unwrap();
            let output = succeed(Command::new(loopc).arg("run").arg(&source).arg("1"));
            assert!(is_answer(&output, &answer.to_string()), "{output} is not {answer}");
            let mut emit = Command::new(loopc);
            emit.args(["--emit", target]).arg(source).arg("-o").arg(self.path("emitted"));
            emit
        });
        let [ours, theirs] = measure(commands, str::is_empty);
        let lines = fs::read_to_string(self.path("emitted")).unwrap().lines().count();
        assert!(lines > 5_000, "only {lines} lines were emitted, so the program was folded away");
        print_row(TITLE, target, ours, &compared(ours, theirs));
    }

    /// Likewise. Each round's source has a new name, so that the cache has no build of it.
    fn compilation_row(&self, target: &str) {
        const TITLE: &str = "Compiling 5,000 statements";
        if !self.wants(TITLE, target) || lacks_toolchain(TITLE, target) {
            return;
        }
        let baseline = self.against.as_deref().map_or((Path::new(LOOPC), 500), |it| (it, 5_000));
        let mut best = [Measurement::NONE; 2];
        for round in 0..3 {
            for (side, (loopc, size)) in [(Path::new(LOOPC), 5_000), baseline].iter().enumerate() {
                let (text, answer) = work::long_program(*size);
                let source = self.path(&format!("long{side}_{round}.loopw"));
                fs::write(&source, text).unwrap();
                let mut run = Command::new(loopc);
                run.arg("run").arg(source).args(["1", "--via", target]);
                run.env("LOOPC_CACHE", self.path("cache"));
                best[side].add_run(&mut run, |output| is_answer(output, &answer.to_string()));
            }
        }
        print_row(TITLE, target, best[0], &compared(best[0], best[1]));
    }

    fn wants(&self, title: &str, engine: &str) -> bool {
        let row = format!("{title} {engine}").to_lowercase();
        self.words.is_empty() || self.words.iter().any(|word| row.contains(&word.to_lowercase()))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// An executable goes to the file called `name`.
    fn command(&self, loopc: &Path, work: &Work, engine: &str, name: &str) -> Command {
        let source = Path::new(ROOT).join("tests/golden/programs").join(work.file);
        let mut command = Command::new(loopc);
        command.arg(if engine == "fast" { "run" } else { "build" }).arg(source).args(work.options);
        if engine != "fast" {
            succeed(command.args(["--via", engine, "-o"]).arg(self.path(name)));
            command = Command::new(self.path(name));
        }
        command.args(work.inputs);
        command
    }

    /// Built with the optimisation flags that `loopc build` uses.
    fn by_hand(&self, work: &Work, engine: &str) -> Command {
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

/// If so, the row says it.
fn lacks_toolchain(title: &str, engine: &str) -> bool {
    let needs = [("ocaml", Tool::OCaml), ("csharp", Tool::Mono)];
    let lacks = needs.iter().any(|(name, tool)| *name == engine && !tool.is_installed());
    if lacks {
        println!("| {title} | {engine} | not installed | | | |");
    }
    lacks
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

fn compared(ours: Measurement, theirs: Measurement) -> String {
    format!("{} | {:.2}×", time(theirs), ours.seconds / theirs.seconds)
}
