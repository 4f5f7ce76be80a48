//! Takes a remainder early where nothing else is wanted of a large number: in each round of the
//! loop that makes it, or in each squaring of a power.

use loopc_memory::FxHashMap;

use super::atoms::{Algebra, Atom};
use super::facts::Facts;
use super::matrix::Matrix;
use super::polynomial::{AtomId, Polynomial};
use super::read::Reader;
use super::recurrence::Recurrence;
use super::write::Writer;
use super::{ALLOWANCE, Planner, Wanted, squaring, survey, tree};
use crate::arithmetic::{Binary, Domain};
use crate::flat::{Block, Expression, Operation, Program, Statement};
use crate::names::Name;
use crate::optimise::progress::Progress;
use crate::optimise::walk::{
    as_number, blocks_mut, giving, is_leaf, operands, operands_mut, rewrite_statements, uses_in,
    value_statement,
};

/// So few rounds, or so low a power, make no large number.
const FEW: u8 = 64;
/// How many statements after a loop are searched for its remainder.
const REACH: usize = 16;

/// The modulus, and the positions of the variables to reduce by it.
type Reduction = (Expression, Vec<usize>);

pub fn reduce_loops(program: &mut Program, progress: &mut Progress) {
    let mut found = FxHashMap::default();
    survey(program, progress, Wanted::Any, &mut |planner, body| {
        planner.find_reductions(body, &mut found)
    });
    for (_, function) in &mut program.definitions {
        rewrite_statements(&mut function.body, &mut |mut statement, written| {
            if let Some((modulus, positions)) =
                statement.targets.first().and_then(|it| found.remove(it))
                && let Operation::For { body, .. } | Operation::While { body, .. } =
                    &mut statement.operation
            {
                for position in positions {
                    let whole = program.names.copy(statement.targets[position]);
                    let reduced = Expression::binary(
                        Binary::Remainder,
                        Expression::Variable(whole),
                        modulus.clone(),
                    );
                    let value = std::mem::replace(&mut body.results[position], reduced);
                    body.statements.push(value_statement(whole, value));
                }
            }
            written.push(statement);
        });
    }
}

impl Planner<'_> {
    fn find_reductions(&mut self, block: &Block, found: &mut FxHashMap<Name, Reduction>) {
        for (place, Statement { targets, operation }) in block.statements.iter().enumerate() {
            operation.blocks().for_each(|inner| self.find_reductions(inner, found));
            if matches!(operation, Operation::For { .. } | Operation::While { .. })
                && let Some((modulus, free)) = only_reduced(block, place, &self.uses, self.domain)
            {
                let positions = self.spending(
                    |it| &mut it.algebra,
                    ALLOWANCE,
                    |planner, algebra| {
                        let recurrence = Reader::new(algebra, planner.names, &planner.functions)
                            .recurrence(operation)?;
                        let modulus = as_polynomial(algebra, &modulus)?;
                        reducible(algebra, &recurrence, &modulus, free)
                            .filter(|_| !algebra.is_exhausted())
                    },
                );
                found.extend(positions.map(|positions| (targets[0], (modulus, positions))));
            }
        }
    }
}

/// A modulus that is known before the loop at this place, and the positions of the results that
/// are needed only modulo it.
fn only_reduced(block: &Block, place: usize, uses: &[u32], domain: Domain) -> Option<Reduction> {
    let near = &block.statements[place..block.statements.len().min(place + REACH)];
    let Statement { targets, operation } = &near[0];
    let is_known = |value: &Expression| {
        is_leaf(value)
            && near.iter().flat_map(|it| &it.targets).all(|&it| *value != Expression::Variable(it))
    };
    let results = block.results.iter().filter(|_| place + REACH >= block.statements.len());
    let (mut modulus, mut reduced) = (None, Vec::new());
    for value in near[1..].iter().flat_map(|it| operands(&it.operation)).chain(results) {
        for_each_reduced(&mut value.clone(), None, domain, &mut |part, divisor| {
            if let Expression::Variable(name) = part
                && targets.contains(name)
                && is_known(divisor)
                && modulus.get_or_insert_with(|| divisor.clone()) == divisor
            {
                reduced.push(*name);
            }
        });
    }
    let is_free = |&position: &usize| {
        let is_tested = matches!(operation, Operation::While { state, test, .. } if uses_in(test, state[position]) > 0);
        let target = targets[position];
        !is_tested
            && reduced.iter().filter(|&&it| it == target).count() == uses[target.index()] as usize
    };
    Some((modulus?, (0..targets.len()).filter(is_free).collect()))
}

/// Visits the parts that are always computed and may give way to their remainders, with the divisor.
fn for_each_reduced(
    value: &mut Expression,
    modulus: Option<&Expression>,
    domain: Domain,
    visit: &mut dyn FnMut(&mut Expression, &Expression),
) {
    if let Expression::Binary(operator, left, right) = value {
        // Among integers a remainder has its dividend's sign, which a sum of remainders may not.
        let passes =
            *operator == Binary::Multiply || *operator == Binary::Add && domain == Domain::Natural;
        let inherited = modulus.filter(|_| passes);
        for_each_reduced(right, inherited, domain, visit);
        for_each_reduced(
            left,
            if *operator == Binary::Remainder { Some(right) } else { inherited },
            domain,
            visit,
        );
    }
    if let Some(modulus) = modulus {
        visit(value, modulus);
    }
}

/// Those of the free variables that grow fast, and whose residues are all that the loop reads.
fn reducible(
    algebra: &mut Algebra,
    recurrence: &Recurrence,
    modulus: &Polynomial,
    mut free: Vec<usize>,
) -> Option<Vec<usize>> {
    let Recurrence { state, initial, next, duration, .. } = recurrence;
    duration.rounds.as_constant().is_none_or(|it| it > FEW.into()).then_some(())?;
    free.retain(|&it| algebra.as_remainder(&next[it]).is_none());
    while algebra.spend(state.len()) {
        let (symbols, count): (Vec<AtomId>, _) =
            (free.iter().map(|&it| state[it]).collect(), free.len());
        for (position, next) in next.iter().enumerate() {
            if !algebra.keeps_congruence(next, modulus, &symbols)
                || !symbols.contains(&state[position])
            {
                free.retain(|&it| !algebra.mentions(next, &[state[it]]));
            }
        }
        free.retain(|&it| {
            algebra.line(&next[it], state[it]).is_none_or(|line| {
                tree::grows(algebra, &line.slope) || algebra.mentions(&line.offset, &symbols)
            })
        });
        if free.len() == count {
            break;
        }
    }
    let mut facts = Facts::none(recurrence);
    facts.known.extend(free.iter().map(|&it| Polynomial::atom(state[it])));
    let keeps_signs = match free[..] {
        [] => false,
        _ if algebra.domain == Domain::Natural => true,
        [only]
            if algebra.line(&next[only], state[only]).is_some_and(|it| it.offset.is_zero())
                && algebra
                    .remainders_within(&next[only..=only], &state[only..=only])
                    .is_empty() =>
        {
            true
        }
        _ => free
            .iter()
            .all(|&it| algebra.is_natural(&initial[it]) && facts.proves(algebra, &next[it])),
    };
    keeps_signs.then_some(free)
}

fn as_polynomial(algebra: &mut Algebra, leaf: &Expression) -> Option<Polynomial> {
    match leaf {
        Expression::Variable(name) => Some(algebra.intern(Atom::Variable(*name))),
        _ => as_number(leaf).cloned().map(Polynomial::constant),
    }
}

pub fn reduce_powers(program: &mut Program, progress: &mut Progress) {
    for (_, function) in &mut program.definitions {
        reduce_powers_in(&mut function.body, program.domain, &mut |power, modulus| {
            let mut algebra = Algebra::new(program.domain, ALLOWANCE);
            let mut writer = Writer::new(&mut algebra, &mut program.names);
            let value = modular_power(&mut writer, power, modulus)?;
            progress.has_advanced = true;
            Some((writer.statements, value))
        });
    }
}

type Replace<'a> = dyn FnMut(&Expression, &Expression) -> Option<(Vec<Statement>, Expression)> + 'a;

fn reduce_powers_in(block: &mut Block, domain: Domain, replace: &mut Replace<'_>) {
    let reduce =
        |value: &mut Expression, written: &mut Vec<Statement>, replace: &mut Replace<'_>| {
            for_each_reduced(value, None, domain, &mut |part, modulus| {
                if matches!(part, Expression::Binary(Binary::Power, ..))
                    && let Some((statements, value)) = replace(part, modulus)
                {
                    written.extend(statements);
                    *part = value;
                }
            });
        };
    for mut statement in std::mem::take(&mut block.statements) {
        blocks_mut(&mut statement.operation).for_each(|it| reduce_powers_in(it, domain, replace));
        operands_mut(&mut statement.operation)
            .for_each(|it| reduce(it, &mut block.statements, replace));
        block.statements.push(statement);
    }
    block.results.iter_mut().for_each(|it| reduce(it, &mut block.statements, replace));
}

/// A value that has the same remainder as the power.
fn modular_power(
    writer: &mut Writer<'_>,
    power: &Expression,
    modulus: &Expression,
) -> Option<Expression> {
    let Expression::Binary(_, base, exponent) = power else { return None };
    as_number(exponent).is_none_or(|it| *it > FEW.into()).then_some(())?;
    let [base, exponent, modulus] =
        [("base", &**base), ("exponent", exponent), ("modulus", modulus)]
            .map(|(spelling, value)| writer.named(spelling, value.clone()));
    let then = writer.block(|writer| {
        let [base, exponent, modulus] =
            [&base, &exponent, &modulus].map(|it| as_polynomial(writer.algebra, it));
        let matrix = Matrix { entries: vec![vec![base?]], start: vec![Polynomial::one()] };
        squaring::write(writer, &matrix, Some(&modulus?), &exponent?, 1)
    })?;
    let is_high = Expression::binary(Binary::Greater, exponent.clone(), Expression::number(FEW));
    let reduces = Expression::binary(Binary::NotEqual, modulus, Expression::number(0));
    let condition = Expression::binary(Binary::And, is_high, reduces);
    let otherwise = giving(vec![Expression::binary(Binary::Power, base, exponent)]);
    let target = writer.fresh("power");
    writer.statements.push(Statement {
        targets: vec![target],
        operation: Operation::If { condition, then, otherwise },
    });
    Some(Expression::Variable(target))
}
