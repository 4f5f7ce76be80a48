//! Programs as `--study` files, with the arguments of some calls and what those must give.

use std::process::Command;
use std::{env, fs};

use loopc::{Engine, Language, Options, RunOptions, Source};
use loopc_frontend::{Program, Reading};
use loopc_generators::Sample;
use loopc_systemt::Signature;
use loopc_test_support::succeed;

use crate::case::Case;
use crate::expectation::{Expectation, Kind};

/// Every so many programs are emitted with `--int word` too.
const WORDS_EVERY: usize = 4;
const SEEDS: u64 = 8;
const REFERENCE_STEPS: u64 = 20_000;

pub struct Subject {
    pub title: String,
    pub signature: Signature,
    pub has_words: bool,
    pub rust: String,
    pub ocaml: String,
    pub csharp: String,
    pub runs: Vec<Run>,
}

pub struct Run {
    /// One for each parameter of the entry.
    pub inputs: Vec<String>,
    /// The numbers that it prints and those among its results, one on a line.
    pub numbers: Expectation,
    pub may_overflow: bool,
}

/// The inputs as a user gives them, what `loopc run` must print, and whether words may be too small.
type Line = (Vec<String>, String, bool);

pub fn golden(cases: &[Case]) -> Vec<Subject> {
    let mut subjects = Vec::new();
    for (index, case) in cases.iter().filter(|it| it.language != Language::Machine).enumerate() {
        let mut lines: Vec<_> = case.lines(&[Kind::Run]).filter(|it| it.is_compiled()).collect();
        lines.retain(|line| !line.arguments.iter().any(|word| word == "--json"));
        lines.sort_by_key(|line| line.options_and_inputs().0);
        let overflows = |line: &Expectation| {
            ["rust", "ocaml", "csharp"].iter().any(|it| case.overflows(line, it))
        };
        for lines in lines.chunk_by(|a, b| a.options_and_inputs().0 == b.options_and_inputs().0) {
            let options = lines[0].options_and_inputs().0;
            let lines: Vec<Line> = (lines.iter())
                .map(|line| (line.options_and_inputs().1, line.expected.clone(), overflows(line)))
                .collect();
            let has_words = index % WORDS_EVERY == 0 || lines.iter().any(|line| line.2);
            let path = case.path.to_str().unwrap();
            subjects.extend(of_file(&case.name, path, &options, &lines, has_words));
        }
    }
    assert!(subjects.len() > 150, "only {} programs have a `run:` line", subjects.len());
    subjects
}

/// The reference interpreters say what these must give.
pub fn generated() -> Vec<Subject> {
    use loopc_generators::{algol, counting, functions, goto, loop_while, loopw, pcf, t_text};
    let generators: [fn(u64) -> Sample; 8] = [
        loopw::generate,
        loop_while::generate,
        counting::generate,
        functions::generate,
        goto::generate,
        algol::generate,
        pcf::generate,
        t_text::generate_with_effects,
    ];
    let count = env::var("LOOPC_SEED_COUNT").map_or(SEEDS, |count| count.parse().unwrap());
    let (folder, mut subjects) = (tempfile::tempdir().unwrap(), Vec::new());
    for (seed, generator) in (0..count).flat_map(|seed| generators.map(|it| (seed, it))) {
        let Sample { extension, is_signed, text, runs } = generator(seed);
        let path = folder.path().join(format!("sample.{extension}"));
        fs::write(&path, &text).unwrap();
        let path = path.to_str().unwrap();
        let program =
            loopc::check(&Source::new(path, &text), &Options::new().signed(is_signed)).unwrap();
        let reference = RunOptions::new().engine(Engine::Natural).max_steps(REFERENCE_STEPS);
        let lines = runs.into_iter().filter_map(|inputs| {
            let results = program.run(&inputs, &reference).ok()?;
            Some((inputs, results.to_string(), true))
        });
        let options = Vec::from_iter(is_signed.then(|| "--signed".to_owned()));
        let (title, lines) =
            (format!("seed {seed}, --lang {extension}:\n{text}\n"), Vec::from_iter(lines));
        subjects.extend(of_file(&title, path, &options, &lines, seed % 2 == 0));
    }
    assert!(subjects.iter().filter(|it| !it.runs.is_empty()).count() > subjects.len() / 2);
    subjects
}

fn of_file(
    name: &str,
    path: &str,
    options: &[String],
    lines: &[Line],
    has_words: bool,
) -> Vec<Subject> {
    let emit = |more: &[&str]| {
        let mut loopc = Command::new(env!("CARGO_BIN_EXE_loopc"));
        succeed(
            loopc
                .current_dir(env!("CARGO_MANIFEST_DIR"))
                .args([path, "--emit"])
                .args(more)
                .args(options),
        )
    };
    // System T text reads back with the signature that the options gave it.
    let text = Source::new("signature.t", &emit(&["t", "-O0"]));
    let program = loopc_frontend::check(&text, &Reading::default()).unwrap();
    let modes = ["big"].into_iter().chain(has_words.then_some("word"));
    let subject = |mode: &str| {
        let [rust, ocaml, csharp] =
            ["rust", "ocaml", "csharp"].map(|it| emit(&[it, "--study", "--int", mode]));
        let has_words = mode == "word";
        let runs = lines.iter().filter_map(|line| run(&program, line, has_words)).collect();
        let title = format!("{name} {} --study --int {mode}", options.join(" "));
        Subject {
            title,
            signature: program.signature.clone(),
            has_words,
            rust,
            ocaml,
            csharp,
            runs,
        }
    };
    modes.map(subject).collect()
}

/// None if an input is no word of every target, and has to be.
fn run(program: &Program, (inputs, printed, may_overflow): &Line, has_words: bool) -> Option<Run> {
    let inputs = program.bind_inputs(inputs).unwrap();
    if has_words && inputs.iter().any(|input| i64::try_from(input * 2).is_err()) {
        return None;
    }
    let values = printed.split([';', '\n']).map(|line| line.rsplit('=').next().unwrap());
    let words = values.flat_map(|value| value.split(['(', ')', ',', ' ']));
    let numbers: Vec<&str> = words.filter(|word| !["", "<proc>"].contains(word)).collect();
    let inputs: Vec<String> = inputs.iter().map(|input| input.to_string()).collect();
    let numbers =
        Expectation::read(&format!("// run: {} => {}", inputs.join(" "), numbers.join("; ")));
    Some(Run { inputs, numbers: numbers.unwrap(), may_overflow: has_words && *may_overflow })
}
