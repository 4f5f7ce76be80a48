//! The optimiser. `docs/optimiser.md` describes its passes and budgets.

mod dead_code;
mod effects;
mod fold;
mod inlining;
mod progress;
mod ranges;
mod simplify;
mod tidy;
mod walk;

use crate::flat::{self, Program};
use crate::typing;
use progress::Progress;

/// Keeps the exports' types and meaning.
pub fn optimise(mut program: Program) -> Program {
    let bodies = program.definitions.iter().map(|(_, function)| &function.body);
    let mut progress = Progress::for_size(bodies.map(walk::block_size).sum());
    run(CLEAN, &mut program, &mut progress);
    for _ in 0..MAX_ROUNDS {
        if !std::mem::take(&mut progress.has_advanced) {
            break;
        }
        run(CLEAN, &mut program, &mut progress);
    }
    program
}

type Pass = (&'static str, fn(&mut Program, &mut Progress));

const MAX_ROUNDS: usize = 12;

const CLEAN: &[Pass] = &[
    ("simplify", simplify::simplify),
    ("dead code", dead_code::remove_dead_code),
    ("tidy", tidy::tidy),
];

fn run(passes: &[Pass], program: &mut Program, progress: &mut Progress) {
    for (name, pass) in passes {
        pass(program, progress);
        if cfg!(debug_assertions)
            && let Err(typing::Fault(fault)) = typing::check(&flat::raise(program))
        {
            panic!("the optimiser's pass `{name}` broke the program: {fault}");
        }
    }
}
