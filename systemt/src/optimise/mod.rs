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
#[cfg(feature = "explain")]
pub use summary::explain;

/// Keeps the exports' types and meaning. The meter's observer can stop it between passes.
pub fn optimise(program: Program, meter: &mut Meter<'_>) -> Result<Program, Limit> {
    optimised(SUMMARISE, program, meter)
}

/// Likewise, but it adds no `while` and no recursion, which LOOP could not say.
pub fn optimise_to_formulas(program: Program, meter: &mut Meter<'_>) -> Result<Program, Limit> {
    optimised(&[("formulas", summary::find_formulas)], program, meter)
}

fn optimised(
    summarise: &[Pass],
    mut program: Program,
    meter: &mut Meter<'_>,
) -> Result<Program, Limit> {
    let mut progress = Progress::for_program(&program);
    optimise_with(summarise, &mut program, &mut progress, meter)?;
    Ok(program)
}

fn optimise_with(
    summarise: &[Pass],
    program: &mut Program,
    progress: &mut Progress,
    meter: &mut Meter<'_>,
) -> Result<(), Limit> {
    settle(CLEAN, program, progress, meter)?;
    run(summarise, program, progress, meter)?;
    if progress.has_advanced {
        settle(CLEAN, program, progress, meter)?;
    }
    Ok(())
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
    passes: &[Pass],
    program: &mut Program,
    progress: &mut Progress,
    meter: &mut Meter<'_>,
) -> Result<(), Limit> {
    for _ in 0..MAX_ROUNDS {
        progress.has_advanced = false;
        run(passes, program, progress, meter)?;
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
