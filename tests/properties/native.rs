//! Compiled code against the interpreter, and both against `natural`. The differential test does
//! the same on the generators' programs; these aim at the places where the two meet.

mod limits;
mod numbers;
mod objects;

use std::ops::ControlFlow;
use std::sync::mpsc;

use loopc::{Engine, Jit, Limit, Options, Program, RunOptions};

use crate::reference::read;

/// The lines that a run prints, and then its results or its limit.
type Transcript = (Vec<String>, Result<String, Option<Limit>>);

fn transcript(program: &Program, options: &RunOptions) -> Transcript {
    let (sender, lines) = mpsc::channel();
    let options = options.clone().on_print(move |line| {
        sender.send(line.to_owned()).unwrap();
        ControlFlow::Continue(())
    });
    let ending = program.run::<&str>(&[], &options);
    let ending = ending.map(|results| results.to_string().trim().to_owned());
    (lines.try_iter().collect(), ending.map_err(|error| error.as_limit()))
}

fn program(text: &str) -> Program {
    read("t", text, &Options::new())
}

/// The optimiser would do away with many of the loops.
fn unoptimised() -> RunOptions {
    RunOptions::new().optimise(false)
}

/// Interprets the program, runs it with each threshold, and returns what all must agree on.
#[track_caller]
fn on_all_tiers(text: &str, options: &RunOptions, thresholds: &[u32]) -> Transcript {
    let program = program(text);
    let interpreted = transcript(&program, &options.clone().jit(false));
    for &threshold in thresholds {
        let jit = Jit::with_threshold(threshold);
        let compiled = transcript(&program, &options.clone().jit_settings(&jit));
        assert_same(&compiled, &interpreted, &format!("with threshold {threshold}:\n{text}"));
        assert_eq!(jit.compiled_fragments() > 0, Jit::is_available(), "{threshold}:\n{text}");
    }
    interpreted
}

#[track_caller]
fn assert_as_natural(text: &str, thresholds: &[u32]) {
    let expected = transcript(&program(text), &RunOptions::new().engine(Engine::Natural));
    assert!(expected.1.is_ok(), "{:?}\n{text}", expected.1);
    assert_same(&on_all_tiers(text, &unoptimised(), thresholds), &expected, text);
}

#[track_caller]
fn assert_same(found: &Transcript, expected: &Transcript, context: &str) {
    for (number, (found, expected)) in found.0.iter().zip(&expected.0).enumerate() {
        assert_eq!(found, expected, "line {number} {context}");
    }
    assert_eq!((found.0.len(), &found.1), (expected.0.len(), &expected.1), "{context}");
}
