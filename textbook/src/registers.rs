//! Lets variables share a register where their lifetimes do not meet: first those with one name,
//! then the two sides of a copy, and then whatever else would be spelt alike.

use std::collections::BTreeMap;
use std::hash::Hash;

use loopc_memory::FxHashMap;

use crate::code::{Atom, Command, does_nothing, rewrite, visit};
use crate::lifetimes::{Lifetime, lifetimes};
use crate::refusal::Refusal;
use crate::variables::{Role, Variable, Variables};

/// So many of the oldest and of the newest registers of a name are tried, which keeps it linear.
const MOST_TRIED: usize = 8;

/// Replaces each variable by its register, which is one of the variables that share it.
pub(super) fn allocate(
    commands: &mut Vec<Command>,
    results: &[Variable],
    variables: &Variables,
) -> Result<(), Refusal> {
    let moments = |lifetime: Lifetime| lifetime.into_iter().map(|it| it.into_inner()).collect();
    let mut registers = Registers {
        roles: &variables.roles,
        parents: (0..variables.roles.len()).collect(),
        lifetimes: lifetimes(commands, results, variables)?.into_iter().map(moments).collect(),
    };
    registers.share_by(|role| match role {
        Role::Own(spelling) | Role::Interface(spelling) => Some((spelling, 0)),
        Role::Local { spelling, expansion, .. } => Some((spelling, *expansion)),
        Role::Temporary | Role::Helper(_) => None,
    });
    registers.share_copies(commands);
    registers.share_by(|role| match role {
        Role::Local { spelling, function, .. } => Some(Some((spelling, function))),
        Role::Temporary => Some(None),
        _ => None,
    });
    rewrite(commands, &mut |mut command, kept| {
        registers.rename(&mut command);
        let is_idle = match &command {
            Command::Assign(target, value, offset) => {
                value.variable() == Some(*target) && offset.is_zero()
            }
            Command::Loop { .. } | Command::If { .. } => {
                command.blocks().all(|it| does_nothing(it))
            }
            _ => false,
        };
        kept.extend((!is_idle).then_some(command));
    });
    Ok(())
}

struct Registers<'a> {
    roles: &'a [Role],
    /// A forest, whose roots are the registers.
    parents: Vec<usize>,
    /// From the first moment of each stretch to its last.
    lifetimes: Vec<BTreeMap<usize, usize>>,
}

impl<'a> Registers<'a> {
    fn of(&mut self, mut variable: usize) -> usize {
        while self.parents[variable] != variable {
            self.parents[variable] = self.parents[self.parents[variable]];
            variable = self.parents[variable];
        }
        variable
    }

    /// Makes the two registers one, if they are never needed at once. Among equals, `first` stays.
    fn join(&mut self, first: usize, second: usize) -> bool {
        let is_shorter = self.lifetimes[first].len() < self.lifetimes[second].len();
        let (shorter, longer) = if is_shorter { (first, second) } else { (second, first) };
        let meets = |(&start, &end): (&usize, &usize)| {
            self.lifetimes[longer].range(..=end).next_back().is_some_and(|(_, &last)| last >= start)
        };
        if first == second || self.lifetimes[shorter].iter().any(meets) {
            return false;
        }
        let mut joined = std::mem::take(&mut self.lifetimes[longer]);
        joined.extend(std::mem::take(&mut self.lifetimes[shorter]));
        let (root, child) =
            if self.roles[second] > self.roles[first] { (second, first) } else { (first, second) };
        (self.parents[child], self.lifetimes[root]) = (root, joined);
        true
    }

    fn share_by<Key: Hash + Eq>(&mut self, key: impl Fn(&'a Role) -> Option<Key>) {
        let mut groups: FxHashMap<Key, Vec<usize>> = FxHashMap::default();
        for (variable, role) in self.roles.iter().enumerate() {
            let Some(key) = key(role).filter(|_| self.parents[variable] == variable) else {
                continue;
            };
            let group = groups.entry(key).or_default();
            let oldest = group.len().min(MOST_TRIED);
            let newest = oldest.max(group.len().saturating_sub(MOST_TRIED));
            let mut tried = group[..oldest].iter().chain(&group[newest..]);
            if !tried.any(|&other| {
                let other = self.of(other);
                self.join(other, variable)
            }) {
                group.push(variable);
            }
        }
    }

    /// A value is best computed where it is going. Only then may a function work on its argument
    /// in place. A copy between two variables of the main program is the author's, and stays.
    fn share_copies(&mut self, commands: &[Command]) {
        let mut copies = Vec::new();
        visit(commands, &mut |command| match command {
            Command::Assign(target, Atom::Variable(source), offset) if offset.is_zero() => {
                copies.push((target.0, source.0));
            }
            _ => {}
        });
        let is_main = |role: &Role| matches!(role, Role::Own(_) | Role::Interface(_));
        for is_in_place in [false, true] {
            for &(target, source) in copies.iter().rev() {
                let is_argument = is_main(&self.roles[source]);
                let (target, source) = (self.of(target), self.of(source));
                let is_local = is_argument && matches!(self.roles[target], Role::Local { .. });
                let is_spare = matches!((&self.roles[target], &self.roles[source]),
                    (Role::Own(one) | Role::Interface(one), Role::Own(other) | Role::Interface(other)) if one == other);
                if !is_main(&self.roles[source]) || is_in_place && is_local || is_spare {
                    self.join(target, source);
                }
            }
        }
    }

    fn rename(&mut self, command: &mut Command) {
        let mut rename = |variable: &mut Variable| variable.0 = self.of(variable.0);
        let atoms = match command {
            Command::Assign(target, value, _) => {
                rename(target);
                std::slice::from_mut(value)
            }
            Command::Loop { count, .. } => std::slice::from_mut(count),
            Command::Print(values) => &mut values[..],
            Command::If { test, .. } | Command::While { test, .. } => {
                return rename(&mut test.variable);
            }
            Command::Invoke { saved, .. } => return saved.iter_mut().for_each(rename),
            _ => return,
        };
        for atom in atoms {
            if let Atom::Variable(variable) = atom {
                rename(variable);
            }
        }
    }
}
