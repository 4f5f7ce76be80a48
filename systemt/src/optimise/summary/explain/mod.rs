//! What the optimiser does with each loop of the source, and why.
//!
//! The optimiser runs as it always does, and its plans go into a [`ledger`]. By then statements
//! have been joined, so the one that is to blame is sought in a [`twin`] of the program.

mod flaw;
mod ledger;
mod obstacle;
mod twin;

use std::collections::BTreeMap;

use loopc_memory::FxHashSet;

use crate::flat::{self, Operation, Program, Statement};
use crate::names::{Names, Origin};
use crate::optimise::dead_code::remove_dead_code;
use crate::optimise::optimise_with;
use crate::optimise::progress::Progress;
use crate::optimise::walk::for_each_statement;
use crate::{Limit, Meter};
pub use flaw::Flaw;
pub use ledger::{Fate, Ledger};
pub use obstacle::{Cause, Obstacle};

pub struct Verdict {
    pub origin: Origin,
    /// Inlining makes copies of a loop. This is the fate of the one that fares worst.
    pub fate: Fate,
    /// For a loop that is [`Fate::Kept`].
    pub obstacle: Option<Obstacle>,
    pub has_closed_copy: bool,
}

/// For the loops that have an origin, in the order of the source. The caller has taken stack for
/// the program.
pub fn explain(program: &crate::Program) -> Result<Vec<Verdict>, Limit> {
    let (program, origins) = flat::flatten_with_origins(program);
    program.with_stack(|mut program| {
        let mut twin = program.clone();
        twin::label(&mut twin, &origins);
        let mut fates: BTreeMap<Origin, Vec<Fate>> =
            Census::of(&twin).origins.into_iter().map(|origin| (origin, Vec::new())).collect();
        remove_dead_code(&mut twin, &mut Progress::for_size(0));
        let needed = Census::of(&twin).origins;
        let obstacles = twin::obstacles(twin)?;

        twin::name_origins(&mut program, &origins);
        let mut progress = Progress::for_program(&program);
        progress.ledger = Some(Ledger::default());
        optimise_with(&mut program, &mut progress, &mut Meter::new(None))?;
        let (ledger, left) = (progress.ledger.unwrap_or_default(), Census::of(&program));
        for (origin, fate) in ledger.entries {
            let may_be_left = left.origins.contains(&origin) || left.nameless > ledger.nameless;
            let fate = if fate.is_kept() && !may_be_left { Fate::Superseded } else { fate };
            fates.entry(origin).or_default().push(fate);
        }
        for &origin in obstacles.stateless.iter().filter(|_| left.nameless > 0) {
            fates.entry(origin).or_default().push(Fate::COUNTED);
        }

        let verdict = |(origin, fates): (Origin, Vec<Fate>)| {
            let unplanned = if needed.contains(&origin) { Fate::Folded } else { Fate::Dead };
            let fate = fates.iter().copied().max().unwrap_or(unplanned);
            let obstacle = fate.is_kept().then(|| obstacles.of(origin));
            let has_closed_copy = fates.iter().any(|it| matches!(it, Fate::Closed { .. }));
            Verdict { origin, fate, obstacle, has_closed_copy }
        };
        Ok(fates.into_iter().map(verdict).collect())
    })
}

/// The loops of a program, but for those that the optimiser has written itself.
#[derive(Default)]
struct Census {
    origins: FxHashSet<Origin>,
    /// A `while` without state has no name to tell it by, and no plan.
    nameless: usize,
}

impl Census {
    fn of(program: &Program) -> Census {
        let mut census = Census::default();
        for (_, function) in &program.definitions {
            for_each_statement(&function.body, &mut |statement| {
                if is_loop(statement) {
                    let origin = origin_of(&program.names, statement);
                    census.origins.extend(origin);
                    census.nameless +=
                        usize::from(origin.is_none() && statement.targets.is_empty());
                }
            });
        }
        census
    }
}

fn is_loop(statement: &Statement) -> bool {
    matches!(statement.operation, Operation::For { .. } | Operation::While { .. })
}

fn origin_of(names: &Names, statement: &Statement) -> Option<Origin> {
    match &statement.operation {
        Operation::For { index, .. } => names.origin(*index),
        Operation::While { body, .. } if statement.targets.is_empty() => {
            origin_of(names, body.statements.first().filter(|it| twin::is_label(it))?)
        }
        _ => names.origin(*statement.targets.first()?),
    }
}
