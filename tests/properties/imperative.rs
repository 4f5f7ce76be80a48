//! Generated LOOP^ω, LOOP and WHILE programs mean the same on every engine.

use loopc::{Engine, ErrorKind, Options, Program, RunOptions, Source};
use loopc_generators::Sample;

const REFERENCE_STEPS: u64 = 3_000;

fn check(sample: &Sample, options: Options) -> Program {
    let source = Source::new(&format!("sample.{}", sample.extension), &sample.text);
    loopc::check(&source, &options.signed(sample.is_signed))
        .unwrap_or_else(|error| panic!("{error}"))
}

/// Compares the other engines with `natural`, and counts the runs that had an outcome.
fn compare(sample: &Sample, program: &Program, engines: &[Engine]) -> usize {
    let outcome = |inputs: &[String], options: RunOptions| {
        program.run(inputs, &options).map(|results| results.to_string()).map_err(|error| {
            assert_eq!(error.kind(), ErrorKind::Limit, "{error}\n{}", sample.text);
            error.to_string()
        })
    };
    let mut compared = 0;
    for inputs in &sample.runs {
        let expected =
            outcome(inputs, RunOptions::new().engine(Engine::Natural).max_steps(REFERENCE_STEPS));
        if expected.as_ref().is_err_and(|message| !message.contains("fuel")) {
            continue;
        }
        let others = engines.iter().map(|&engine| RunOptions::new().engine(engine));
        for options in others.chain([RunOptions::new().optimise(false)]) {
            assert_eq!(
                outcome(inputs, options.clone()),
                expected,
                "{options:?} {inputs:?}\n{}",
                sample.text
            );
        }
        compared += 1;
    }
    compared
}

#[test]
fn engines_agree_on_loop_omega() {
    let samples = (0..300).map(loopc_generators::loopw::generate);
    let engines = [Engine::Fast, Engine::Steps, Engine::SystemT];
    let compared: usize =
        samples.map(|sample| compare(&sample, &check(&sample, Options::new()), &engines)).sum();
    assert!(compared > 700, "only {compared} runs were compared");
}

#[test]
fn engines_agree_over_a_store() {
    let samples = (0..200).map(loopc_generators::loop_while::generate);
    let engines = [Engine::Fast, Engine::Steps, Engine::SystemT, Engine::Iterate];
    let compared: usize =
        samples.map(|sample| compare(&sample, &check(&sample, Options::new()), &engines)).sum();
    assert!(compared > 400, "only {compared} runs were compared");
}

#[test]
fn engines_run_out_of_fuel_together() {
    let mut compared = 0;
    for seed in 200..400 {
        let sample = loopc_generators::loop_while::generate(seed);
        let program = check(&sample, Options::new().fuel(seed % 5));
        compared += compare(&sample, &program, &[Engine::Fast, Engine::Steps, Engine::SystemT]);
    }
    assert!(compared > 400, "only {compared} runs were compared");
}
