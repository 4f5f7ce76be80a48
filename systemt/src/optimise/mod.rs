//! The optimiser. `docs/optimiser.md` describes its passes and budgets.

mod dead_code;
mod effects;
mod fold;
mod inlining;
mod progress;
mod ranges;
mod simplify;
mod summary;
#[cfg(test)]
mod tests;
mod tidy;
mod walk;

use crate::flat::{self, Program};
use crate::typing;
pub use dead_code::prune;
use progress::Progress;

/// Keeps the exports' types and meaning.
pub fn optimise(mut program: Program) -> Program {
    let bodies = program.definitions.iter().map(|(_, function)| &function.body);
    let mut progress = Progress::for_size(bodies.map(walk::block_size).sum());
    settle(&mut program, &mut progress);
    run(SUMMARISE, &mut program, &mut progress);
    if progress.has_advanced {
        settle(&mut program, &mut progress);
    }
    program
}

type Pass = (&'static str, fn(&mut Program, &mut Progress));

const MAX_ROUNDS: usize = 12;

const CLEAN: &[Pass] = &[
    ("simplify", simplify::simplify),
    ("dead code", dead_code::remove_dead_code),
    ("tidy", tidy::tidy),
    ("counts", summary::find_counts),
];

const SUMMARISE: &[Pass] = &[("summarise", summary::summarise)];

/// Cleans until no pass has left work for another.
fn settle(program: &mut Program, progress: &mut Progress) {
    for _ in 0..MAX_ROUNDS {
        progress.has_advanced = false;
        run(CLEAN, program, progress);
        if !progress.has_advanced {
            break;
        }
    }
}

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
