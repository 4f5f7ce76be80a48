//! Arithmetic by counting. Each construction has a closed form in the optimiser.

use dashu_int::IBig;

use crate::code::{Atom, Command, Test, assign, repeat, step, when};
use crate::variables::Variable;

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Up,
    Down,
}

/// Moves `target` by `amount`.
pub(super) fn shift(target: Variable, direction: Direction, amount: Atom) -> Command {
    match (amount, direction) {
        (Atom::Number(number), Direction::Up) => step(target, number),
        (Atom::Number(number), Direction::Down) => step(target, -number),
        (count, _) => repeat(count, vec![shift(target, direction, Atom::ONE)]),
    }
}

/// Moves `target`, which is neither factor, by their product.
pub(super) fn shift_by_product(
    target: Variable,
    direction: Direction,
    [left, right]: [Atom; 2],
) -> Command {
    let (outer, inner) = if left.variable().is_some() { (left, right) } else { (right, left) };
    repeat(outer, vec![shift(target, direction, inner)])
}

/// `target := value + offset`
pub(super) fn offset(target: Variable, value: Atom, offset: IBig) -> Command {
    match value {
        Atom::Number(number) => assign(target, Atom::Number((number + offset).max(IBig::ZERO))),
        variable => Command::Assign(target, variable, offset),
    }
}

/// `target := target * factor`
pub(super) fn scale(target: Variable, factor: Atom, spare: Variable) -> Vec<Command> {
    vec![
        assign(spare, Atom::ZERO),
        shift_by_product(spare, Direction::Up, [target.into(), factor]),
        assign(target, spare),
    ]
}

/// Counts up to the dividend, and starts again each time that the divisor is reached. The divisor
/// is not 0, and all the variables differ.
pub(super) fn divide(
    [dividend, divisor]: [Atom; 2],
    quotient: Option<Variable>,
    remainder: Variable,
    spare: Variable,
) -> Vec<Command> {
    let mut restart = vec![assign(remainder, Atom::ZERO)];
    restart.extend(quotient.map(|quotient| step(quotient, 1)));
    let mut round = vec![step(remainder, 1)];
    match divisor {
        Atom::Number(divisor) => round.extend([
            offset(spare, remainder.into(), IBig::ONE - divisor),
            when(Test::nonzero(spare), restart),
        ]),
        divisor => round.extend([
            assign(spare, divisor),
            shift(spare, Direction::Down, remainder.into()),
            when(Test::nonzero(spare).negated(), restart),
        ]),
    }
    let starts = quotient.into_iter().chain([remainder]).map(|start| assign(start, Atom::ZERO));
    starts.chain([repeat(dividend, round)]).collect()
}

/// Sets `flag` to 1 if the test holds, else to 0. The test is of another variable.
pub(super) fn decide(flag: Variable, test: Test) -> [Command; 2] {
    match test.is_equal && test.numeral.is_zero() {
        true => [assign(flag, Atom::ONE), when(test.negated(), vec![assign(flag, Atom::ZERO)])],
        false => [assign(flag, Atom::ZERO), when(test, vec![assign(flag, Atom::ONE)])],
    }
}
