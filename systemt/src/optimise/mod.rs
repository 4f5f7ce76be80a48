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

/// What will become of the optimised program.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    Exact,
    /// It will stop at an overflow, so no shortcut may work on much larger numbers than its loop.
    Words,
    /// It will be written in LOOP, so it must gain no `while`.
    Formulas,
}

/// Keeps the exports' types and meaning. The meter's observer can stop it between passes.
pub fn optimise(mut program: Program, aim: Aim, meter: &mut Meter<'_>) -> Result<Program, Limit> {
    let mut progress = Progress { aim, ..Progress::for_program(&program) };
    optimise_with(&mut program, &mut progress, meter)?;
    Ok(program)
}

fn optimise_with(
    program: &mut Program,
    progress: &mut Progress,
    meter: &mut Meter<'_>,
) -> Result<(), Limit> {
    settle(CLEAN, program, progress, meter)?;
    run(SUMMARISE, program, progress, meter)?;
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
