//! LOOP and WHILE programs with functions in many spellings, local variables and `print`.
//!
//! Every engine runs what the front end has made of these, so they cannot judge it. Each program
//! is therefore built as a tree that has an evaluator of its own.

mod build;
mod evaluate;
mod tree;
mod write;

pub use self::evaluate::Outcome;
use crate::sample::Sample;

pub fn generate(seed: u64) -> Sample {
    sample(&build::program(seed))
}

/// What each run of the seed's sample gives, unless it is long or leaves 128 bits.
pub fn outcomes(seed: u64) -> Vec<Option<Outcome>> {
    let program = build::program(seed);
    program.runs.iter().map(|inputs| evaluate::run(&program, inputs)).collect()
}

fn sample(program: &tree::Program) -> Sample {
    let runs = program.runs.iter().map(|inputs| inputs.iter().map(i128::to_string).collect());
    Sample {
        extension: if program.may_diverge { "while" } else { "loop" },
        text: write::program(program),
        is_signed: program.is_signed,
        runs: runs.collect(),
    }
}
