//! The planner's decisions, by the origin of each loop.

use loopc_memory::{FxHashMap, FxHashSet};

use super::super::{Functions, Plan, Wanted, functions_of};
use super::{Census, is_loop, origin_of};
use crate::flat::{Block, Operation, Program};
use crate::names::{Name, Names, Origin};
use crate::optimise::walk::for_each_statement;

/// What becomes of one copy of a loop. A later one says more about the loop than an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// No result needs it.
    Dead,
    /// It went before the planner came: it was unrolled, or constants ruled it out.
    Folded,
    /// It was kept, until the closed forms of other loops left no use for it.
    Superseded,
    /// The closed form of this other loop covers it.
    PartOf(Origin),
    /// A guard keeps the loop for runs that are short, or that the closed form does not cover.
    Closed {
        is_guarded: bool,
    },
    Kept {
        counts_all_phases: bool,
        runs_to_the_end: bool,
    },
}

impl Fate {
    pub(super) const COUNTED: Fate = Fate::Kept { counts_all_phases: true, runs_to_the_end: true };

    pub(super) fn is_kept(self) -> bool {
        matches!(self, Fate::Kept { .. })
    }

    fn of(plan: &Plan) -> Fate {
        match plan {
            Plan::Closed(form) => Fate::Closed { is_guarded: form.guard.is_some() },
            Plan::Shortcuts(shortcuts) => Fate::Kept {
                counts_all_phases: !shortcuts.has_leaps(),
                runs_to_the_end: !shortcuts.ends_early(),
            },
        }
    }
}

#[derive(Default)]
pub struct Ledger {
    pub(super) entries: Vec<(Origin, Fate)>,
    /// How many loops had no name when the planner came.
    pub(super) nameless: usize,
}

impl Ledger {
    /// For plans that are about to be carried out.
    pub(in super::super) fn record(
        &mut self,
        program: &Program,
        plans: &FxHashMap<Name, Plan>,
        wanted: Wanted,
    ) {
        let is_last_chance = wanted != Wanted::Constants;
        if is_last_chance {
            self.nameless = Census::of(program).nameless;
        }
        let mut clerk = Clerk {
            entries: &mut self.entries,
            names: &program.names,
            functions: functions_of(&program.definitions),
            plans,
            is_last_chance,
            covered: FxHashSet::default(),
        };
        program.definitions.iter().for_each(|(_, function)| clerk.block(&function.body, None));
    }
}

struct Clerk<'a> {
    entries: &'a mut Vec<(Origin, Fate)>,
    names: &'a Names,
    functions: Functions<'a>,
    plans: &'a FxHashMap<Name, Plan>,
    /// Whether a loop without a plan stays so.
    is_last_chance: bool,
    /// The functions that some closed form reads through.
    covered: FxHashSet<Name>,
}

impl Clerk<'_> {
    /// `outer` is a loop around the block that has a closed form.
    fn block(&mut self, block: &Block, outer: Option<Origin>) {
        for statement in &block.statements {
            let mut inner = outer;
            if let Some(origin) = origin_of(self.names, statement).filter(|_| is_loop(statement)) {
                let plan = statement.targets.first().and_then(|first| self.plans.get(first));
                let fate = match (plan.map_or(Fate::COUNTED, Fate::of), outer) {
                    (Fate::Kept { .. }, Some(outer)) => Fate::PartOf(outer),
                    (fate, _) => fate,
                };
                inner = outer.or(Some(origin).filter(|_| !fate.is_kept()));
                if self.is_last_chance || !fate.is_kept() {
                    self.entries.push((origin, fate));
                }
            }
            if let (Operation::Call { callee, .. }, Some(outer)) = (&statement.operation, outer) {
                self.cover(*callee, outer);
            }
            statement.operation.blocks().for_each(|block| self.block(block, inner));
        }
    }

    fn cover(&mut self, callee: Name, outer: Origin) {
        let mut pending = vec![callee];
        while let Some(callee) = pending.pop() {
            let Some(function) =
                self.functions.get(&callee).filter(|_| self.covered.insert(callee))
            else {
                continue;
            };
            for_each_statement(&function.body, &mut |statement| {
                if let Operation::Call { callee, .. } = statement.operation {
                    pending.push(callee);
                }
                let origin = origin_of(self.names, statement).filter(|_| is_loop(statement));
                self.entries.extend(origin.map(|origin| (origin, Fate::PartOf(outer))));
            });
        }
    }
}
