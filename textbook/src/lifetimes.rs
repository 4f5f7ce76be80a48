//! When each variable holds a value that will be read, found by one walk from the end backwards.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use loopc_memory::{FxHashMap, FxHashSet};

use crate::code::{Atom, Command, Procedure, Recursion};
use crate::refusal::{MAX_COMMANDS, Refusal};
use crate::variables::{Variable, Variables};

/// Moments count up from the end of the text.
pub(super) type Lifetime = Vec<RangeInclusive<usize>>;

/// One for each variable. It also notes, in each `Invoke`, the variables to be saved.
pub(super) fn lifetimes(
    commands: &mut [Command],
    results: &[Variable],
    variables: &Variables,
) -> Result<Vec<Lifetime>, Refusal> {
    let mut walk = Walk { lifetimes: vec![Vec::new(); variables.roles.len()], ..Walk::default() };
    walk.exposed(commands);
    results.iter().for_each(|&result| walk.set(result, true));
    walk.block(commands);
    Vec::from_iter(walk.live.keys().copied()).into_iter().for_each(|it| walk.set(it, false));
    variables.cells.iter().for_each(|cell| walk.lifetimes[cell.0] = vec![0..=usize::MAX]);
    if walk.saved > MAX_COMMANDS { Err(Refusal::TooLong) } else { Ok(walk.lifetimes) }
}

#[derive(Default)]
struct Walk {
    now: usize,
    /// With the moment at which each was found to be so.
    live: BTreeMap<Variable, usize>,
    lifetimes: Vec<Lifetime>,
    /// Each variable that has become live or dead, and whether it was live before.
    changes: Vec<(Variable, bool)>,
    /// What each loop or recursion may read before it assigns it, in the order in which they end.
    exposures: Vec<Vec<Variable>>,
    /// By the procedure's number: what a call reads, and what it assigns.
    calls: FxHashMap<usize, [Vec<Variable>; 2]>,
    /// Where the variables of the present recursion start.
    first_variable: usize,
    saved: usize,
}

/// What a block may read before it assigns it, and what it is sure to assign.
#[derive(Default)]
struct Effect {
    reads: BTreeSet<Variable>,
    assigns: FxHashSet<Variable>,
}

impl Effect {
    fn read(&mut self, variables: impl IntoIterator<Item = Variable>) {
        self.reads
            .extend(variables.into_iter().filter(|variable| !self.assigns.contains(variable)));
    }
}

impl Walk {
    fn exposed(&mut self, commands: &[Command]) -> Effect {
        let mut effect = Effect::default();
        for command in commands {
            match command {
                Command::Assign(target, value, _) => {
                    effect.read(value.variable());
                    effect.assigns.insert(*target);
                }
                Command::Loop { count, body, .. } => {
                    let reads = self.exposed(body).reads;
                    effect.read(reads.iter().copied().chain(count.variable()));
                    self.exposures.push(Vec::from_iter(reads));
                }
                Command::While { before, test, body } => {
                    let mut round = self.exposed(before);
                    round.read(self.exposed(body).reads.into_iter().chain([test.variable]));
                    effect.read(round.reads.iter().copied());
                    self.exposures.push(Vec::from_iter(round.reads));
                }
                Command::If { test, then, otherwise } => {
                    let (then, otherwise) = (self.exposed(then), self.exposed(otherwise));
                    effect
                        .read(then.reads.into_iter().chain(otherwise.reads).chain([test.variable]));
                    effect.assigns.extend(then.assigns.intersection(&otherwise.assigns));
                }
                Command::Recursion(Recursion { procedures, first_variable }) => {
                    for Procedure { number, parameters, captured, results, .. } in procedures {
                        self.calls.insert(
                            *number,
                            [[&parameters[..], captured].concat(), results.clone()],
                        );
                    }
                    let mut outer = Vec::new();
                    for procedure in procedures {
                        outer.extend(self.exposed(&procedure.body).reads.range(..first_variable));
                    }
                    effect.read(outer.iter().copied());
                    self.exposures.push(outer);
                    self.note_call(procedures[procedures.len() - 1].number, &mut effect);
                }
                Command::Invoke { procedure, .. } => self.note_call(*procedure, &mut effect),
                _ => effect.read(command.mentions()),
            }
        }
        effect
    }

    fn note_call(&self, procedure: usize, effect: &mut Effect) {
        let [reads, assigns] = &self.calls[&procedure];
        effect.read(reads.iter().copied());
        effect.assigns.extend(assigns);
    }

    fn set(&mut self, variable: Variable, is_live: bool) {
        if self.live.contains_key(&variable) == is_live {
            return;
        }
        self.changes.push((variable, !is_live));
        match self.live.remove(&variable) {
            Some(since) => self.lifetimes[variable.0].push(since..=self.now),
            None => _ = self.live.insert(variable, self.now),
        }
    }

    fn read(&mut self, variables: impl IntoIterator<Item = Variable>) {
        self.now += 1;
        variables.into_iter().for_each(|variable| self.set(variable, true));
    }

    /// Even a value that nothing reads takes its register for a moment.
    fn assign(&mut self, variables: &[Variable]) {
        self.read(variables.iter().copied());
        variables.iter().for_each(|&variable| self.set(variable, false));
    }

    /// Walks a block that may be passed by, goes back to what was live after it, and gives what
    /// differed at its start.
    fn aside(&mut self, work: impl FnOnce(&mut Self)) -> Vec<(Variable, bool)> {
        let start = self.changes.len();
        work(self);
        let mut after = BTreeMap::new();
        self.changes
            .drain(start..)
            .rev()
            .for_each(|(variable, was)| _ = after.insert(variable, was));
        after.retain(|variable, was| self.live.contains_key(variable) != *was);
        after.iter().filter(|(_, was)| !**was).for_each(|(&variable, _)| self.set(variable, false));
        self.read(after.iter().filter(|(_, was)| **was).map(|(&variable, _)| variable));
        self.changes.truncate(start);
        after.into_iter().map(|(variable, was)| (variable, !was)).collect()
    }

    fn block(&mut self, commands: &mut [Command]) {
        commands.iter_mut().rev().for_each(|command| self.command(command));
    }

    fn command(&mut self, command: &mut Command) {
        if let Command::Loop { .. } | Command::While { .. } | Command::Recursion(_) = command {
            let exposed = self.exposures.pop().expect("each has been listed");
            self.read(exposed);
        }
        match command {
            Command::Assign(target, value, _) => {
                self.assign(&[*target]);
                self.read(value.variable());
            }
            Command::Loop { count, body, .. } => {
                self.aside(|this| this.block(body));
                self.read(count.variable());
            }
            Command::While { before, test, body } => {
                let at_start = self.aside(|this| this.block(body));
                self.read(
                    at_start.into_iter().filter(|it| it.1).map(|it| it.0).chain([test.variable]),
                );
                self.block(before);
            }
            Command::If { test, then, otherwise } => {
                let second = self.aside(|this| this.block(otherwise));
                let first = self.aside(|this| this.block(then));
                let dead_in_both =
                    first.iter().filter(|it| !it.1 && second.binary_search(it).is_ok());
                dead_in_both.for_each(|it| self.set(it.0, false));
                let live = first.iter().chain(&second).filter(|it| it.1).map(|it| it.0);
                self.read(live.chain([test.variable]));
            }
            Command::Recursion(recursion) => self.recursion(recursion),
            Command::Invoke { procedure, saved } => {
                let [reads, assigns] = self.calls[procedure].clone();
                self.assign(&assigns);
                if self.saved <= MAX_COMMANDS {
                    *saved =
                        self.live.range(Variable(self.first_variable)..).map(|it| *it.0).collect();
                    self.saved += saved.len();
                }
                self.read(reads);
            }
            Command::Print(values) => self.read(values.iter().filter_map(Atom::variable)),
            Command::Comment(_) | Command::Halt | Command::Jump { .. } => {}
        }
    }

    fn recursion(&mut self, Recursion { procedures, first_variable }: &mut Recursion) {
        let outer = std::mem::replace(&mut self.first_variable, first_variable.0);
        let [parameters, results] = self.calls[&procedures[procedures.len() - 1].number].clone();
        self.assign(&results);
        for procedure in procedures.iter_mut().rev() {
            self.aside(|this| {
                this.read(procedure.results.iter().copied());
                this.block(&mut procedure.body);
                this.read(procedure.parameters.iter().copied());
            });
        }
        self.read(parameters);
        self.first_variable = outer;
    }
}
