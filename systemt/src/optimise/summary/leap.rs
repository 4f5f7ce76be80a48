//! All the rounds of a recurrence at once: closed forms, and code for the variables that have none.

use loopc_memory::FxHashMap;

use super::atoms::Algebra;
use super::facts::Facts;
use super::group::{Group, System, within_count};
use super::polynomial::Polynomial;
use super::recurrence::Recurrence;
use super::reduced::Reduced;
use super::tail::Tail;
use super::write::Writer;
use crate::arithmetic::Binary;
use crate::flat::{Expression, Operation, Statement};
use crate::optimise::walk::variables;

pub struct Leap {
    /// The last value of each variable, where a formula gives it.
    forms: Vec<Option<Polynomial>>,
    /// Those that are exact come first.
    groups: Vec<Group>,
    tail: Option<Box<Tail>>,
    rounds: Polynomial,
    precondition: Box<Polynomial>,
}

impl Leap {
    /// `forms` is what [`Recurrence::solve`] gave.
    pub fn of(
        algebra: &mut Algebra,
        recurrence: &Recurrence,
        forms: Vec<Option<Polynomial>>,
    ) -> Option<Leap> {
        Leap::under(algebra, recurrence, forms, Facts::none(recurrence))
            .or_else(|| Leap::provided(algebra, recurrence, &[]))
    }

    /// For a recurrence that is right as long as none of the provisos is negative.
    pub fn provided(
        algebra: &mut Algebra,
        recurrence: &Recurrence,
        provisos: &[Polynomial],
    ) -> Option<Leap> {
        Reduced::attempt(algebra, recurrence, provisos, &mut |algebra, mut reduced| {
            let forms = reduced.solve(algebra);
            Leap::under(algebra, &reduced.recurrence, forms, reduced.facts)
        })
    }

    fn under(
        algebra: &mut Algebra,
        recurrence: &Recurrence,
        forms: Vec<Option<Polynomial>>,
        mut facts: Facts,
    ) -> Option<Leap> {
        let (mut groups, mut tail) = (Vec::new(), None);
        if forms.contains(&None) {
            let mut open = recurrence.clone();
            open.duration.rounds = Polynomial::atom(recurrence.round);
            let open = open.solve(algebra).into_iter();
            let forms = open.map(|form| Some(within_count(algebra, recurrence, &form?))).collect();
            let mut system = System { algebra, recurrence, forms, facts };
            let unsolved: Vec<usize> =
                (0..system.forms.len()).filter(|&it| system.forms[it].is_none()).collect();
            groups = groups_for(&mut system, &unsolved)?;
            if !unsolved.iter().all(|&it| is_settled(&mut system, &groups, it)) {
                tail = Some(Box::new(Tail::of(&mut system, &groups, &unsolved)?));
            }
            facts = system.facts;
        }
        let (rounds, precondition) =
            (recurrence.duration.rounds.clone(), Box::new(facts.precondition(algebra)));
        (!algebra.is_exhausted()).then_some(Leap { forms, groups, tail, rounds, precondition })
    }

    /// 1 where [`Leap::write`] is right, else 0. It reads the first state.
    pub fn precondition(&self) -> &Polynomial {
        &self.precondition
    }

    /// If its code has a loop: below this many rounds, the loop as written does less work.
    pub fn least_rounds(&self) -> Option<usize> {
        self.groups.iter().map(Group::least_rounds).max()
    }

    /// The last state. Code with a loop needs at least one round.
    pub fn write(&self, writer: &mut Writer<'_>) -> Option<Vec<Expression>> {
        let mut values = match &self.tail {
            None => self.write_groups(writer, &self.rounds)?,
            Some(tail) => {
                tail.positions.iter().copied().zip(self.write_with(writer, tail)?).collect()
            }
        };
        let result = |(position, form): (usize, &Option<Polynomial>)| match form {
            Some(form) => writer.value(form),
            None => values.remove(&position),
        };
        self.forms.iter().enumerate().map(result).collect()
    }

    fn write_groups(
        &self,
        writer: &mut Writer<'_>,
        rounds: &Polynomial,
    ) -> Option<FxHashMap<usize, Expression>> {
        let mut values = FxHashMap::default();
        for group in self.groups.iter().rev() {
            values.extend(group.positions.iter().copied().zip(group.write(writer, rounds)?));
        }
        Some(values)
    }

    fn write_with(&self, writer: &mut Writer<'_>, tail: &Tail) -> Option<Vec<Expression>> {
        let surplus = &self.rounds - &Polynomial::constant(tail.rounds);
        let early = if tail.rounds == 1 { surplus } else { writer.algebra.positive(&surplus) };
        let first = |writer: &mut Writer<'_>| {
            tail.initial.iter().map(|it| writer.value(it)).collect::<Option<Vec<_>>>()
        };
        let condition =
            Expression::binary(Binary::Greater, writer.value(&early)?, Expression::number(0));
        let then = writer.block(|writer| {
            let mut values = self.write_groups(writer, &early)?;
            let pairs = tail.positions.iter().zip(first(writer)?);
            Some(pairs.map(|(position, first)| values.remove(position).unwrap_or(first)).collect())
        })?;
        let otherwise = writer.block(first)?;
        let targets: Vec<_> = tail.positions.iter().map(|_| writer.fresh("nearly")).collect();
        let reached = variables(&targets);
        writer
            .statements
            .push(Statement { targets, operation: Operation::If { condition, then, otherwise } });
        tail.write(writer, reached, &early, &self.rounds)
    }
}

/// Groups for all the variables that feed themselves. No variable has two moduli.
fn groups_for(system: &mut System<'_>, unsolved: &[usize]) -> Option<Vec<Group>> {
    if let Some(all) = system.squared(unsolved) {
        return Some(vec![all]);
    }
    let mut roots = Vec::new();
    for &position in unsolved {
        system.algebra.spend(unsolved.len()).then_some(())?;
        let read =
            system.closure(&system.recurrence.inputs_of(system.algebra, position), &|_| false);
        roots.extend(read.contains(&position).then_some((read.len(), position)));
    }
    // The group of a variable that reads many may serve those too.
    roots.sort_unstable_by(|first, second| second.cmp(first));
    let mut groups: Vec<Group> = Vec::new();
    for (_, root) in roots {
        let own = groups.iter().filter(|it| it.positions.contains(&root));
        let is_exact = own.clone().any(|it| it.modulus().is_none());
        let has_residue = own.count() > 0;
        if is_exact {
            continue;
        }
        match system.squared(&[root]).or_else(|| system.multiplied(&[root])) {
            Some(exact) => groups.insert(0, exact),
            None if has_residue => {}
            None => {
                let group = system.modular(&[root])?;
                let clashes = |other: &Group| {
                    other.modulus().is_some_and(|it| Some(it) != group.modulus())
                        && other.positions.iter().any(|it| group.positions.contains(it))
                };
                (!groups.iter().any(clashes)).then_some(())?;
                groups.push(group);
            }
        }
    }
    Some(groups).filter(|it| !it.is_empty())
}

/// Whether a group gives the variable's value, and not only one that is congruent.
fn is_settled(system: &mut System<'_>, groups: &[Group], position: usize) -> bool {
    let Some(group) = groups.iter().find(|it| it.positions.contains(&position)) else {
        return false;
    };
    let Some(modulus) = group.modulus() else { return true };
    let remainder = system.algebra.as_remainder(&system.recurrence.next[position]);
    remainder.is_some_and(|[dividend, divisor]| {
        divisor == *modulus
            && (group.positions.len() == 1 && system.only_multiplies(position)
                || system.facts.secures(system.algebra, &dividend))
    })
}
