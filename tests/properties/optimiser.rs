//! Optimised programs give what the reference interpreter gives.

use std::env;

use loopc::{EmitOptions, Engine, Options, RunOptions, Target};
use loopc_generators::counting;

use crate::reference::{Reference, read};

#[test]
fn summaries_keep_the_results_of_counting_programs() {
    let count = env::var("LOOPC_SEED_COUNT").map_or(1_000, |text| text.parse().unwrap());
    let (mut compared, mut without_loops) = (0, 0);
    for seed in 0..count {
        let reference = Reference::new(&counting::generate(seed), None);
        // `run` specialises on the inputs, and the emitted term has to serve them all.
        reference.assert_matched_by(&reference.program, &RunOptions::new());
        let term = reference.program.emit(Target::SystemT, &EmitOptions::new()).unwrap();
        let natural = RunOptions::new().engine(Engine::Natural);
        reference.assert_matched_by(&read("t", &term, &Options::new()), &natural);
        compared += reference.runs.len() as u64;
        without_loops += u64::from(!term.contains("rec(") && !term.contains("while"));
    }
    assert!(compared > 5 * count, "only {compared} runs were compared");
    assert!(without_loops > count / 4, "only {without_loops} programs lost all their loops");
}
