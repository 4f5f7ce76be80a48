//! A copy of the program that is cleaned as the planner's is, but whose statements stay apart and
//! keep their origins.

use loopc_memory::FxHashMap;

use super::super::atoms::Algebra;
use super::super::{ALLOWANCE, functions_of};
use super::obstacle::{Cause, Obstacle, Search};
use super::{is_loop, origin_of};
use crate::flat::{Operation, Program, Statement};
use crate::names::{Names, Origin};
use crate::optimise::progress::Progress;
use crate::optimise::walk::for_each_statement;
use crate::optimise::walk::rewrite_statements;
use crate::optimise::{Pass, dead_code, settle, simplify, summary};
use crate::{Limit, Meter, Type};

/// All but the one that joins statements.
const CLEAN: &[Pass] = &[
    ("simplify", simplify::simplify),
    ("dead code", dead_code::remove_dead_code),
    ("counts", summary::find_counts),
];

#[derive(Default)]
pub struct Obstacles {
    found: FxHashMap<Origin, Obstacle>,
    /// The `while` loops that have no state.
    pub stateless: Vec<Origin>,
}

impl Obstacles {
    pub fn of(&self, origin: Origin) -> Obstacle {
        self.found.get(&origin).cloned().unwrap_or(Obstacle { origin, cause: Cause::TooLarge })
    }
}

/// Gives the names that a statement binds its origin. The program stays the same.
pub fn name_origins(program: &mut Program, origins: &[Option<Origin>]) {
    with_origins(program, origins, |_, _, _| {});
}

/// Likewise, and an effect that binds no name gets one, of no value. A `while` may lose all of its
/// names, so its body starts with such an effect.
pub fn label(program: &mut Program, origins: &[Option<Origin>]) {
    with_origins(program, origins, |names, Statement { targets, operation }, origin| {
        let mut label = || {
            let name = names.fresh("label", Type::unit());
            names.set_origin(name, origin);
            vec![name]
        };
        match operation {
            Operation::While { body, .. } => {
                let operation = Operation::Print(Vec::new());
                body.statements.insert(0, Statement { targets: label(), operation });
            }
            Operation::Print(_) | Operation::Set(..) | Operation::Call { .. }
                if targets.is_empty() =>
            {
                *targets = label();
            }
            _ => {}
        }
    });
}

fn with_origins(
    program: &mut Program,
    origins: &[Option<Origin>],
    finish: impl Fn(&mut Names, &mut Statement, Origin),
) {
    let (names, mut origins) = (&mut program.names, origins.iter());
    for (_, function) in &mut program.definitions {
        rewrite_statements(&mut function.body, &mut |mut statement, written| {
            if let Some(&Some(origin)) = origins.next() {
                statement.targets.iter().for_each(|&name| names.set_origin(name, origin));
                if let Operation::For { index, .. } = statement.operation {
                    names.set_origin(index, origin);
                }
                finish(names, &mut statement, origin);
            }
            written.push(statement);
        });
    }
}

/// For a program that has its labels.
pub fn obstacles(mut twin: Program) -> Result<Obstacles, Limit> {
    let mut progress = Progress::for_program(&twin);
    settle(CLEAN, &mut twin, &mut progress, &mut Meter::new(None))?;
    let mut obstacles = Obstacles::default();
    for (_, function) in &mut twin.definitions {
        rewrite_statements(&mut function.body, &mut |mut statement, written| {
            if let Operation::While { body, state, .. } = &mut statement.operation
                && let Some(label) = body.statements.first().filter(|it| is_label(it))
            {
                let origin = origin_of(&twin.names, label);
                obstacles.stateless.extend(origin.filter(|_| state.is_empty()));
                statement.targets.extend(body.statements.remove(0).targets);
            }
            written.push(statement);
        });
    }

    let [index, count] = ["index", "count"].map(|spelling| twin.names.fresh(spelling, Type::Int));
    let (names, functions) = (&twin.names, &functions_of(&twin.definitions));
    for (_, function) in &twin.definitions {
        for_each_statement(&function.body, &mut |statement| {
            let Some(origin) = origin_of(names, statement).filter(|_| is_loop(statement)) else {
                return;
            };
            // Of several copies, one that has a closed form says the least.
            if !matches!(obstacles.of(origin).cause, Cause::TooLarge | Cause::Short) {
                return;
            }
            let allowance = ALLOWANCE.min(progress.algebra.left());
            let algebra = &mut Algebra::new(twin.domain, allowance);
            let search = Search { algebra, names, functions, origin, index, count };
            obstacles.found.insert(origin, search.obstacle(&statement.operation));
            progress.algebra.spend(allowance - algebra.allowance());
        });
    }
    Ok(obstacles)
}

pub fn is_label(statement: &Statement) -> bool {
    matches!(&statement.operation, Operation::Print(numbers) if numbers.is_empty())
}
