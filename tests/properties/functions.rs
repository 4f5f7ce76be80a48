//! Generated programs with functions give what the generator's own evaluator says, on every engine.

use std::fmt::Write;

use loopc::Engine::{Fast, Iterate, Natural, Steps, SystemT};
use loopc::{Error, Limit, Options, Program, RunOptions, TraceOptions};
use loopc_generators::functions::{Outcome, generate, outcomes};

use crate::reference::{assert_engines_agree, read};

/// Lock-step translates the whole state at each step, so it is given only short runs.
const MOST_LOCKED_STEPS: u64 = 200;

/// Visits each run that the evaluator finishes, with what it must write.
fn for_each_run(seeds: u64, mut visit: impl FnMut(&Program, &[String], &str, &str)) {
    for seed in 0..seeds {
        let sample = generate(seed);
        let program =
            read(sample.extension, &sample.text, &Options::new().signed(sample.is_signed));
        for (inputs, outcome) in sample.runs.iter().zip(outcomes(seed)) {
            let context = format!("seed {seed}, inputs {inputs:?}\n{}", sample.text);
            outcome.iter().for_each(|outcome| visit(&program, inputs, &written(outcome), &context));
        }
    }
}

fn written(Outcome { printed, results }: &Outcome) -> String {
    let mut text = String::new();
    for line in printed {
        writeln!(text, "{}", Vec::from_iter(line.iter().map(i128::to_string)).join(" ")).unwrap();
    }
    results.iter().for_each(|(name, value)| writeln!(text, "{name} = {value}").unwrap());
    text
}

#[test]
fn every_engine_gives_what_the_evaluator_does() {
    let engines = [Natural, Iterate, Steps, SystemT, Fast].map(|it| RunOptions::new().engine(it));
    let unoptimised = RunOptions::new().optimise(false);
    let mut compared = 0;
    for_each_run(200, |program, inputs, expected, context| {
        for options in engines.iter().chain([&unoptimised]) {
            let found = program.run(inputs, &options.clone().max_steps(1_000_000));
            let found = found.as_ref().map(ToString::to_string).map_err(Error::to_string);
            assert_eq!(found.as_deref(), Ok(expected), "{options:?}, {context}");
        }
        compared += 1;
    });
    assert!(compared > 450, "only {compared} runs were compared");
}

#[test]
fn lock_step_gives_what_the_evaluator_does() {
    let mut compared = 0;
    for_each_run(40, |program, inputs, expected, context| {
        let options = TraceOptions::new().max_steps(MOST_LOCKED_STEPS);
        if let Err(error) = program.count_steps(inputs, &options) {
            return assert_eq!(
                error.as_limit(),
                Some(Limit::Steps(MOST_LOCKED_STEPS)),
                "{context}"
            );
        }
        let summary = program.count_steps(inputs, &options.lock_step(true));
        let summary = summary.unwrap_or_else(|error| panic!("{error}\n{context}"));
        assert_eq!(summary.results().to_string(), expected, "{context}");
        compared += 1;
    });
    assert!(compared > 40, "only {compared} runs were compared");
}

#[test]
fn engines_run_out_of_fuel_together() {
    assert_engines_agree((200..340).map(generate), [200, 30]);
}
