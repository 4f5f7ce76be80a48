//! Replaces loops by their closed forms. `docs/optimiser.md` lists those that have one.
//!
//! [`read`] turns a loop into a [`recurrence`], solving the loops inside it on the way. The
//! outermost loop that is solved is replaced by what [`write`] makes of its solution. A loop that
//! is not solved may get shortcuts from [`phases`].

mod atoms;
mod build;
mod congruence;
mod countdown;
mod derived;
mod early;
#[cfg(feature = "explain")]
pub mod explain;
mod facts;
mod group;
mod leap;
mod linear;
mod matrix;
mod phases;
mod polynomial;
mod read;
mod recurrence;
mod reduced;
mod rewrite;
mod round;
mod scalar;
mod squaring;
mod sum;
mod tail;
mod tree;
mod wrapping;
mod write;

use loopc_memory::FxHashMap;

use super::Aim;
use super::progress::{Budget, Progress};
use super::walk::{
    block_size, contains, count_uses, for_each_statement, fresh_copies, is_procedure,
    rewrite_statements, value_statement, variables,
};
use crate::arithmetic::Domain;
use crate::flat::{Block, Function, Operation, Program, Statement};
use crate::names::{Name, Names};
use atoms::{Algebra, Condition};
use leap::Leap;
use phases::Shortcuts;
use polynomial::Polynomial;
use read::Reader;
use write::Writer;

/// Runs once, since it keeps a copy of some loops for when they are short.
pub fn summarise(program: &mut Program, progress: &mut Progress) {
    if progress.aim == Aim::Formulas {
        return replace_loops(program, progress, Wanted::Formulas);
    }
    early::reduce_loops(program, progress);
    replace_loops(program, progress, Wanted::Any);
    early::reduce_powers(program, progress);
}

/// Replaces only the loops whose results are constants, which may be how often a loop over
/// procedures runs.
pub fn find_counts(program: &mut Program, progress: &mut Progress) {
    let is_over_procedures = |operation: &Operation| {
        matches!(operation, Operation::For { state, .. }
            if state.iter().any(|&name| is_procedure(&program.names, name)))
    };
    if program.definitions.iter().any(|(_, it)| contains(&it.body, &is_over_procedures)) {
        replace_loops(program, progress, Wanted::Constants);
    }
}

/// The work that one loop may take, with all that is inside it.
const ALLOWANCE: usize = 200_000;
/// A summary of this size costs about as much as entering a loop does.
const TRIFLING_SIZE: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Any,
    Formulas,
    Constants,
}

enum Plan {
    Closed(ClosedForm),
    Shortcuts(Shortcuts),
}

struct ClosedForm {
    summary: Block,
    /// Whether to use the summary in place of the loop, unless that is always so.
    guard: Option<Block>,
}

type Functions<'a> = FxHashMap<Name, &'a Function>;

struct Planner<'a> {
    names: &'a mut Names,
    domain: Domain,
    functions: Functions<'a>,
    progress: &'a mut Progress,
    uses: Vec<u32>,
    wanted: Wanted,
    /// By the first target of the loop.
    plans: FxHashMap<Name, Plan>,
}

/// Shows the body of each definition to `visit`, and returns the plans that were made.
fn survey(
    program: &mut Program,
    progress: &mut Progress,
    wanted: Wanted,
    visit: &mut dyn FnMut(&mut Planner<'_>, &Block),
) -> FxHashMap<Name, Plan> {
    let mut planner = Planner {
        uses: count_uses(program),
        names: &mut program.names,
        domain: program.domain,
        functions: functions_of(&program.definitions),
        progress,
        wanted,
        plans: FxHashMap::default(),
    };
    for (_, function) in &program.definitions {
        visit(&mut planner, &function.body);
    }
    planner.plans
}

fn replace_loops(program: &mut Program, progress: &mut Progress, wanted: Wanted) {
    let mut plans = survey(program, progress, wanted, &mut |planner, body| planner.block(body));
    #[cfg(feature = "explain")]
    if let Some(ledger) = &mut progress.ledger {
        ledger.record(program, &plans, wanted);
    }
    progress.has_advanced |= !plans.is_empty();
    for (_, function) in &mut program.definitions {
        rewrite_statements(&mut function.body, &mut |statement, written| match statement
            .targets
            .first()
            .and_then(|first| plans.remove(first))
        {
            Some(Plan::Closed(form)) => form.replace(statement, &mut program.names, written),
            Some(Plan::Shortcuts(shortcuts)) => {
                let mut algebra = Algebra::new(program.domain, 0);
                let mut writer = Writer::new(&mut algebra, &mut program.names);
                shortcuts.add_to(statement, &mut writer);
                written.append(&mut writer.statements);
            }
            None => written.push(statement),
        });
    }
}

/// Inner ones too.
fn functions_of(definitions: &[(Name, Function)]) -> Functions<'_> {
    let mut functions = Functions::default();
    for (name, function) in definitions {
        functions.insert(*name, function);
        for_each_statement(&function.body, &mut |Statement { targets, operation }| {
            if let Operation::Function(inner) = operation {
                functions.insert(targets[0], inner);
            }
        });
    }
    functions
}

impl Planner<'_> {
    fn block(&mut self, block: &Block) {
        for Statement { targets, operation } in &block.statements {
            let mut is_kept = true;
            if let (Operation::For { body, .. } | Operation::While { body, .. }, [first, ..]) =
                (operation, &targets[..])
                && let Some(plan) = self.plan(targets, operation, body)
            {
                is_kept = !matches!(plan, Plan::Closed(ClosedForm { guard: None, .. }));
                self.plans.insert(*first, plan);
            }
            if is_kept {
                operation.blocks().for_each(|inner| self.block(inner));
            }
        }
    }

    fn plan(&mut self, targets: &[Name], operation: &Operation, body: &Block) -> Option<Plan> {
        let budget: fn(&mut Progress) -> &mut Budget = match self.wanted {
            Wanted::Constants => |progress| &mut progress.counting,
            _ => |progress| &mut progress.algebra,
        };
        let closed = self.spending(budget, ALLOWANCE, |planner, algebra| {
            planner.closed_form(algebra, operation, body).filter(|_| !algebra.is_exhausted())
        });
        if closed.is_some() || self.wanted != Wanted::Any {
            return closed.map(Plan::Closed);
        }
        let is_needed = Vec::from_iter(targets.iter().map(|it| self.uses[it.index()] > 0));
        let shortcuts = self.spending(
            |it| &mut it.phases,
            2 * ALLOWANCE,
            |planner, algebra| {
                Shortcuts::of(algebra, planner.names, &planner.functions, operation, &is_needed)
            },
        );
        shortcuts.map(Plan::Shortcuts)
    }

    fn spending<T>(
        &mut self,
        budget: fn(&mut Progress) -> &mut Budget,
        most: usize,
        work: impl FnOnce(&mut Self, &mut Algebra) -> T,
    ) -> T {
        let allowance = most.min(budget(self.progress).left());
        let mut algebra = Algebra::new(self.domain, allowance);
        algebra.is_for_words = self.progress.aim == Aim::Words;
        let result = work(self, &mut algebra);
        budget(self.progress).spend(allowance - algebra.allowance());
        result
    }

    fn closed_form(
        &mut self,
        algebra: &mut Algebra,
        operation: &Operation,
        body: &Block,
    ) -> Option<ClosedForm> {
        let mut reader = Reader::new(algebra, self.names, &self.functions);
        let (recurrence, provisos) = match self.wanted {
            Wanted::Any => reader.recurrence_provided(operation)?,
            _ => (reader.recurrence(operation)?, Vec::new()),
        };
        let forms = recurrence.solve(algebra);
        let is_constant = |form: &Option<Polynomial>| form.as_ref()?.as_constant();
        if self.wanted == Wanted::Constants
            && !(recurrence.duration.ends.is(1) && forms.iter().all(|it| is_constant(it).is_some()))
        {
            return None;
        }
        (self.wanted == Wanted::Any || forms.iter().all(Option::is_some)).then_some(())?;
        let leap = match provisos.is_empty() {
            true => Leap::of(algebra, &recurrence, forms)?,
            false => Leap::provided(algebra, &recurrence, &provisos)?,
        };
        let rounds = &recurrence.duration.rounds;
        if let (Some(rounds), Some(least)) = (rounds.as_constant(), leap.least_rounds()) {
            (rounds > least.into()).then_some(())?;
        }
        let mut writer = Writer::new(algebra, self.names);
        let summary = writer.block(|writer| leap.write(writer))?;
        let least_rounds = leap.least_rounds().unwrap_or_else(|| {
            block_size(&summary).saturating_sub(TRIFLING_SIZE) / (2 * block_size(body))
        });
        let is_long = match least_rounds {
            0 | 1 => Polynomial::one(),
            _ => {
                let surplus = rounds - &Polynomial::constant(least_rounds);
                writer.algebra.test(Condition::Above(surplus), true)
            }
        };
        let zero = Polynomial::zero();
        let is_right = writer.algebra.when(&recurrence.duration.ends, leap.precondition(), &zero);
        let applies = writer.algebra.when(&is_long, &is_right, &zero);
        let guard = match applies.as_constant() {
            Some(known) if known.is_zero() || writer.algebra.is_exhausted() => return None,
            Some(_) => None,
            None => Some(writer.block(|writer| Some(vec![writer.value(&applies)?]))?),
        };
        Some(ClosedForm { summary, guard })
    }
}

impl ClosedForm {
    fn replace(self, original: Statement, names: &mut Names, written: &mut Vec<Statement>) {
        let Statement { targets, operation } = original;
        let Some(mut guard) = self.guard else {
            written.extend(self.summary.statements);
            let results = targets.into_iter().zip(self.summary.results);
            return written.extend(results.map(|(target, value)| value_statement(target, value)));
        };
        let copies = fresh_copies(names, &targets);
        let results = variables(&copies);
        let otherwise =
            Block { statements: vec![Statement { targets: copies, operation }], results };
        written.append(&mut guard.statements);
        let condition = guard.results.remove(0);
        let operation = Operation::If { condition, then: self.summary, otherwise };
        written.push(Statement { targets, operation });
    }
}
