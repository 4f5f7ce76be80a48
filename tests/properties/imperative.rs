//! Generated LOOP^ω, LOOP and WHILE programs mean the same on every engine.

use loopc::Engine::{Fast, Iterate, Steps, SystemT};
use loopc_generators::{loop_while, loopw};

use crate::reference::Reference;

#[test]
fn engines_agree_on_loop_omega() {
    let references = (0..300).map(|seed| Reference::new(&loopw::generate(seed), None));
    let compared: usize =
        references.map(|reference| reference.compare(&[Fast, Steps, SystemT])).sum();
    assert!(compared > 700, "only {compared} runs were compared");
}

#[test]
fn engines_agree_over_a_store() {
    let references = (0..200).map(|seed| Reference::new(&loop_while::generate(seed), None));
    let compared: usize =
        references.map(|reference| reference.compare(&[Fast, Steps, SystemT, Iterate])).sum();
    assert!(compared > 400, "only {compared} runs were compared");
}

#[test]
fn engines_run_out_of_fuel_together() {
    let references =
        (200..400).map(|seed| Reference::new(&loop_while::generate(seed), Some(seed % 5)));
    let compared: usize =
        references.map(|reference| reference.compare(&[Fast, Steps, SystemT])).sum();
    assert!(compared > 400, "only {compared} runs were compared");
}
