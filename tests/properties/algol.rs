//! Idealized Algol means the same on every engine, before and after its first phase, and as a
//! term of Gödel's T.

use loopc::{EmitOptions, Engine, Limit, Options, Program, RunOptions, Source, Target};
use loopc_generators::Sample;
use loopc_generators::algol::generate;

const REFERENCE_STEPS: u64 = 4_000;

/// Far more than any engine needs for a run that the reference finishes.
const OTHER_STEPS: u64 = 20_000_000;

#[derive(Clone, Debug, PartialEq)]
enum Outcome {
    Number(String),
    OutOfFuel,
    Omega,
    Unfinished,
}

fn check(name: &str, text: &str, fuel: Option<u64>) -> Program {
    let options = fuel.into_iter().fold(Options::new(), Options::fuel);
    loopc::check(&Source::new(name, text), &options).unwrap_or_else(|error| panic!("{error}"))
}

fn run(program: &Program, inputs: &[String], options: RunOptions) -> Outcome {
    match program.run(inputs, &options) {
        Ok(results) => Outcome::Number(results.to_string().trim().to_owned()),
        Err(error) if error.as_limit() == Some(Limit::Fuel) => Outcome::OutOfFuel,
        Err(error) if error.as_limit() == Some(Limit::Divergence) => Outcome::Omega,
        Err(error) if matches!(error.as_limit(), Some(Limit::Steps(_))) => Outcome::Unfinished,
        Err(error) => panic!("{error}"),
    }
}

fn on(engine: Engine) -> RunOptions {
    RunOptions::new().engine(engine).max_steps(OTHER_STEPS)
}

/// The runs that the direct interpreter finishes.
fn finished<'a>(program: &Program, runs: &'a [Vec<String>]) -> Vec<(&'a [String], Outcome)> {
    let reference = on(Engine::Natural).max_steps(REFERENCE_STEPS);
    let outcomes = runs.iter().map(|inputs| (&inputs[..], run(program, inputs, reference.clone())));
    outcomes.filter(|(_, outcome)| *outcome != Outcome::Unfinished).collect()
}

fn compare_engines(sample: Sample, fuel: Option<u64>) -> Vec<Outcome> {
    let program = check("sample.ia", &sample.text, fuel);
    let engines = [Engine::Steps, Engine::Cek, Engine::SystemT, Engine::Fast].map(on);
    let runs = finished(&program, &sample.runs);
    for (inputs, expected) in &runs {
        for options in [on(Engine::Fast).optimise(false)].iter().chain(&engines) {
            let found = run(&program, inputs, options.clone());
            assert_eq!(found, *expected, "{fuel:?} {options:?} {inputs:?}\n{}", sample.text);
        }
    }
    runs.into_iter().map(|(_, outcome)| outcome).collect()
}

#[test]
fn engines_agree() {
    let compared = (0..150).flat_map(|seed| compare_engines(generate(seed), None)).count();
    assert!(compared > 200, "only {compared} runs were compared");
}

#[test]
fn engines_run_out_of_fuel_together() {
    let outcomes: Vec<_> =
        (200..350).flat_map(|seed| compare_engines(generate(seed), Some(seed % 5))).collect();
    let stopped = outcomes.iter().filter(|&outcome| *outcome == Outcome::OutOfFuel).count();
    assert!(stopped > 50 && outcomes.len() - stopped > 50, "{stopped} of {}", outcomes.len());
}

#[test]
fn engines_agree_on_whether_omega_or_the_fuel_ends_a_run() {
    let with_omega = |seed| {
        let sample = generate(seed);
        Sample { text: sample.text.replace(" 2)", " Ω)").replace(" 3 ", " Ω "), ..sample }
    };
    let outcomes: Vec<_> =
        (600..750).flat_map(|seed| compare_engines(with_omega(seed), Some(seed % 5))).collect();
    for ending in [Outcome::Omega, Outcome::OutOfFuel] {
        let count = outcomes.iter().filter(|&outcome| *outcome == ending).count();
        assert!(count > 10, "{ending:?} in {count} of {}", outcomes.len());
    }
}

/// Theorem 3.9: the normal forms of the unrollings are a chain, in which some member gives the
/// program's result and none gives another. Each also means what its fuel means.
#[test]
fn procedures_can_be_removed_before_any_command_runs() {
    let (mut reached, mut approximated) = (0, 0);
    for seed in 400..520 {
        let sample = generate(seed);
        let Some((inputs, result)) =
            finished(&check("sample.ia", &sample.text, None), &sample.runs).pop()
        else {
            continue;
        };
        let mut is_reached = false;
        for fuel in 0..6 {
            let program = check("sample.ia", &sample.text, Some(fuel));
            let text = match program.emit(Target::ProcedureFree, &EmitOptions::new()) {
                Ok(text) => text,
                Err(error) if error.as_limit() == Some(Limit::Size) => break,
                Err(error) => panic!("seed {seed}: {error}"),
            };
            assert_eq!(text.matches("lambda").count(), inputs.len().min(1), "seed {seed}");
            assert!(!text.contains("rec") && !text.contains("while"), "seed {seed}");
            // An unrolling has `Ω` where the fuel runs out.
            let outcome = match run(&check("w.ia", &text, None), inputs, on(Engine::Steps)) {
                Outcome::Omega => Outcome::OutOfFuel,
                other => other,
            };
            assert_eq!(outcome, run(&program, inputs, on(Engine::Natural)), "seed {seed} {fuel}");
            is_reached |= outcome != Outcome::OutOfFuel;
            assert!(!is_reached || outcome == result, "seed {seed} with fuel {fuel}");
            approximated += usize::from(!is_reached);
            // The next unrolling would be many times as long.
            if text.len() > 10_000 {
                break;
            }
        }
        reached += usize::from(is_reached);
    }
    assert!(reached > 50 && approximated > 50, "{reached} results, {approximated} approximations");
}
