//! The optimiser. `docs/optimiser.md` describes its passes and budgets.

mod dead_code;
mod effects;
mod fold;
mod inlining;
mod progress;
mod ranges;
mod simplify;
mod split;
mod summary;
#[cfg(test)]
mod tests;
mod tidy;
mod walk;

use crate::flat::{self, Program};
use crate::{Limit, Meter, typing};
pub use dead_code::prune;
use progress::Progress;
pub use split::split_long_blocks;

/// Keeps the exports' types and meaning. The meter's observer can stop it between passes.
pub fn optimise(program: Program, meter: &mut Meter<'_>) -> Result<Program, Limit> {
    optimise_with(SUMMARISE, program, meter)
}

/// Likewise, but it adds no `while` and no recursion, which LOOP could not say.
pub fn optimise_to_formulas(program: Program, meter: &mut Meter<'_>) -> Result<Program, Limit> {
    optimise_with(&[("formulas", summary::find_formulas)], program, meter)
}

fn optimise_with(
    summarise: &[Pass],
    mut program: Program,
    meter: &mut Meter<'_>,
) -> Result<Program, Limit> {
    let bodies = program.definitions.iter().map(|(_, function)| &function.body);
    let mut progress = Progress::for_size(bodies.map(walk::block_size).sum());
    settle(&mut program, &mut progress, meter)?;
    run(summarise, &mut program, &mut progress, meter)?;
    if progress.has_advanced {
        settle(&mut program, &mut progress, meter)?;
    }
    Ok(program)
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
fn settle(
    program: &mut Program,
    progress: &mut Progress,
    meter: &mut Meter<'_>,
) -> Result<(), Limit> {
    for _ in 0..MAX_ROUNDS {
        progress.has_advanced = false;
        run(CLEAN, program, progress, meter)?;
        if !progress.has_advanced {
            break;
        }
    }
    Ok(())
}

fn run(
    passes: &[Pass],
    program: &mut Program,
    progress: &mut Progress,
    meter: &mut Meter<'_>,
) -> Result<(), Limit> {
    for (name, pass) in passes {
        meter.check()?;
        pass(program, progress);
        if cfg!(debug_assertions)
            && let Err(typing::Fault(fault)) = typing::check(&flat::raise(program))
        {
            panic!("the optimiser's pass `{name}` broke the program: {fault}");
        }
    }
    Ok(())
}
