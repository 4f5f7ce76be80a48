//! Which variable of a recurrence is not solved, what makes it hard, and where that comes in.

use loopc_memory::{FxHashMap, FxHashSet};

use super::super::atoms::{Algebra, Atom};
use super::super::leap::Leap;
use super::super::polynomial::{AtomId, Polynomial};
use super::super::recurrence::Recurrence;
use super::origin_of;
use crate::arithmetic::Binary;
use crate::flat::{Block, Operation, Statement};
use crate::names::{Name, Names};

/// Something in the next value of a variable whose operands change from round to round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    Product,
    Power,
    Quotient,
    Remainder,
    /// A remainder whose divisor changes.
    Modulus,
    Guard,
    GuardOnRemainder,
    CutOff,
    /// None of those.
    Other,
}

/// What a flaw has to involve.
#[derive(Clone, Copy, PartialEq)]
enum Involving {
    /// The variables that are not solved. A product has two such factors.
    Unsolved,
    /// Anything that changes. A product has one factor that is not solved.
    Changing,
}

/// Those that no rule of the optimiser gets past come first.
const SUSPECTS: [(Flaw, Involving); 11] = [
    (Flaw::Product, Involving::Unsolved),
    (Flaw::Power, Involving::Unsolved),
    (Flaw::GuardOnRemainder, Involving::Changing),
    (Flaw::Quotient, Involving::Unsolved),
    (Flaw::Modulus, Involving::Unsolved),
    (Flaw::Guard, Involving::Changing),
    (Flaw::Product, Involving::Changing),
    (Flaw::Quotient, Involving::Changing),
    (Flaw::Remainder, Involving::Changing),
    (Flaw::Power, Involving::Changing),
    (Flaw::CutOff, Involving::Changing),
];

/// The variable's position, its flaw, and the first statement whose value has that flaw. There is
/// none if each variable can be solved without the others.
pub(super) fn find<'a>(
    algebra: &mut Algebra,
    names: &Names,
    recurrence: &Recurrence,
    forms: &[Option<Polynomial>],
    body: &'a Block,
    values: &FxHashMap<Name, Polynomial>,
) -> Option<(usize, Flaw, Option<&'a Statement>)> {
    let mut positions = least_unsolvable(algebra, recurrence, forms)?;
    positions.retain(|&it| forms[it].is_none());
    let unsolved = positions.iter().map(|&it| recurrence.state[it]).collect();
    let changing = [&recurrence.state[..], &[recurrence.round]].concat();
    let mut inspector = Inspector { algebra, unsolved, changing };
    let located = |position| {
        slice(body, &[position]).into_iter().filter(|(it, _)| origin_of(names, it).is_some())
    };
    for suspect in SUSPECTS {
        if let Some(&position) =
            positions.iter().find(|&&it| inspector.has(&recurrence.next[it], suspect))
        {
            let culprit = located(position).find(|(_, targets)| {
                targets.iter().filter_map(|it| values.get(it)).any(|it| inspector.has(it, suspect))
            });
            return Some((position, suspect.0, culprit.map(|(statement, _)| statement)));
        }
    }
    let position = *positions.first()?;
    Some((position, Flaw::Other, located(position).next_back().map(|(statement, _)| statement)))
}

/// The fewest variables that read no others, and that have no leap even by themselves.
fn least_unsolvable(
    algebra: &mut Algebra,
    recurrence: &Recurrence,
    forms: &[Option<Polynomial>],
) -> Option<Vec<usize>> {
    let mut groups = Vec::new();
    for first in (0..forms.len()).filter(|&it| forms[it].is_none()) {
        let (mut group, mut place) = (vec![first], 0);
        while let Some(&position) = group.get(place) {
            let mut inputs = recurrence.inputs_of(algebra, position);
            algebra.spend(group.len() * inputs.len()).then_some(())?;
            inputs.retain(|it| !group.contains(it));
            group.extend(inputs);
            place += 1;
        }
        groups.push(group);
    }
    groups.sort_by_key(Vec::len);
    groups.into_iter().find(|group| {
        let mut alone = recurrence.clone();
        for (position, next) in alone.next.iter_mut().enumerate() {
            if !group.contains(&position) {
                *next = Polynomial::atom(recurrence.state[position]);
            }
        }
        let forms = alone.solve(algebra);
        Leap::of(algebra, &alone, forms).is_none()
    })
}

/// The statements that these results of a block come from, in order, each with the targets that
/// matter. A conditional comes after its branches, and a loop is taken whole.
pub(super) fn slice<'a>(block: &'a Block, positions: &[usize]) -> Vec<(&'a Statement, Vec<Name>)> {
    let mut found = Vec::new();
    slice_backwards(block, positions, &mut FxHashSet::default(), &mut found);
    found.reverse();
    found
}

fn slice_backwards<'a>(
    block: &'a Block,
    positions: &[usize],
    needed: &mut FxHashSet<Name>,
    found: &mut Vec<(&'a Statement, Vec<Name>)>,
) {
    for &position in positions {
        block.results[position].for_each_use(&mut |name| _ = needed.insert(name));
    }
    for statement in block.statements.iter().rev() {
        let Statement { targets, operation } = statement;
        let own = Vec::from_iter((0..targets.len()).filter(|&it| needed.contains(&targets[it])));
        if own.is_empty() {
            continue;
        }
        found.push((statement, own.iter().map(|&it| targets[it]).collect()));
        if let Operation::If { then, otherwise, .. } = operation {
            operation.for_each_direct_use(&mut |name| _ = needed.insert(name));
            [otherwise, then].into_iter().for_each(|it| slice_backwards(it, &own, needed, found));
        } else {
            operation.for_each_use(&mut |name| _ = needed.insert(name));
        }
    }
}

struct Inspector<'a> {
    algebra: &'a mut Algebra,
    unsolved: Vec<AtomId>,
    changing: Vec<AtomId>,
}

impl Inspector<'_> {
    /// What only a guard reads is that guard's flaw.
    fn has(&mut self, value: &Polynomial, suspect: (Flaw, Involving)) -> bool {
        self.algebra.spend(value.weight())
            && value.terms().any(|(factors, _)| {
                suspect.0 == Flaw::Product && self.is_product(factors, suspect.1)
                    || factors.iter().any(|&id| self.atom_has(id, suspect))
            })
    }

    fn is_product(&self, factors: &[AtomId], involving: Involving) -> bool {
        let count = |symbols: &[AtomId]| {
            let is_counted = |&&id: &&AtomId| {
                self.algebra.atom_mentions(id, symbols)
                    && !matches!(*self.algebra.get(id), Atom::Select(..))
            };
            factors.iter().filter(is_counted).count()
        };
        count(&self.unsolved) > 0 && count(self.symbols(involving)) > 1
    }

    fn atom_has(&mut self, id: AtomId, suspect @ (flaw, involving): (Flaw, Involving)) -> bool {
        if !self.algebra.atom_mentions(id, self.symbols(involving)) {
            return false;
        }
        let atom = self.algebra.get(id);
        let is_flawed = match (flaw, &*atom) {
            (Flaw::Power, Atom::Operator(Binary::Power, ..))
            | (Flaw::Quotient, Atom::Operator(Binary::Divide, ..))
            | (Flaw::Remainder, Atom::Operator(Binary::Remainder, ..))
            | (Flaw::CutOff, Atom::Positive(_)) => true,
            (Flaw::Modulus, Atom::Operator(Binary::Remainder, _, divisor)) => {
                self.algebra.mentions(divisor, &self.changing)
            }
            (Flaw::Guard, Atom::Select(condition, ..)) => {
                self.algebra.mentions(condition.value(), &self.changing)
            }
            (Flaw::GuardOnRemainder, Atom::Select(condition, ..)) => {
                self.has(condition.value(), (Flaw::Remainder, involving))
            }
            _ => false,
        };
        let guard = usize::from(matches!(*atom, Atom::Select(..)));
        is_flawed || atom.parts()[guard..].iter().any(|part| self.has(part, suspect))
    }

    fn symbols(&self, involving: Involving) -> &[AtomId] {
        if involving == Involving::Unsolved { &self.unsolved } else { &self.changing }
    }
}
