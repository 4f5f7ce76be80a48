//! Optimised programs give what the reference interpreter gives.

use std::env;

use loopc::{EmitOptions, Engine, Options, RunOptions, Target};
use loopc_generators::{counting, phases};

use crate::reference::{Reference, read};

/// Enough for 2,000 short rounds.
const STEPS_OF_LONG_LOOPS: u64 = 30_000;

#[test]
fn summaries_keep_the_results_of_counting_programs() {
    let count = seed_count(1_000);
    let (mut compared, mut without_loops) = (0, 0);
    for seed in 0..count {
        let reference = Reference::new(&counting::generate(seed), None);
        let term = assert_optimised_alike(&reference);
        compared += reference.runs.len() as u64;
        without_loops += u64::from(!term.contains("rec(") && !term.contains("while"));
    }
    assert!(compared > 5 * count, "only {compared} runs were compared");
    assert!(without_loops > count / 4, "only {without_loops} programs lost all their loops");
}

#[test]
fn long_loops_with_guards_keep_their_results() {
    let count = seed_count(500);
    let mut long_runs = 0;
    for seed in 0..count {
        let reference = Reference::within(STEPS_OF_LONG_LOOPS, &phases::generate(seed), None);
        assert_optimised_alike(&reference);
        let counts = reference.runs.iter().map(|(inputs, _)| inputs[0].parse::<i32>().unwrap());
        long_runs += counts.filter(|&count| count >= 50).count() as u64;
    }
    assert!(long_runs > 3 * count, "only {long_runs} long runs were compared");
}

pub fn seed_count(usual_count: u64) -> u64 {
    env::var("LOOPC_SEED_COUNT").map_or(usual_count, |text| text.parse().unwrap())
}

/// `run` specialises on the inputs, and the emitted term, which this gives, has to serve them all.
fn assert_optimised_alike(reference: &Reference) -> String {
    reference.assert_matched_by(&reference.program, &RunOptions::new());
    let term = reference.program.emit(Target::SystemT, &EmitOptions::new()).unwrap();
    let natural = RunOptions::new().engine(Engine::Natural);
    reference.assert_matched_by(&read("t", &term, &Options::new()), &natural);
    term
}
