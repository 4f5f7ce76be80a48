//! Builds expressions in their simplest form. None is deeper than the one asked for.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::ranges::Ranges;
use super::walk::{as_number, is_number};
use crate::arithmetic::{Binary, Domain};
use crate::flat::Expression;

/// Larger numbers are left to the run, which keeps compiling quick and literals short.
pub const MAX_FOLDED_BITS: usize = 128;

/// The result of an operator, if it and the operands are small.
pub fn constant(operator: Binary, domain: Domain, left: &IBig, right: &IBig) -> Option<IBig> {
    let is_long_power =
        operator == Binary::Power && left.bit_len() > 1 && *right > IBig::from(MAX_FOLDED_BITS);
    if is_long_power || left.bit_len().max(right.bit_len()) > MAX_FOLDED_BITS {
        return None;
    }
    operator.apply(domain, left, right).ok().filter(|result| result.bit_len() <= MAX_FOLDED_BITS)
}

pub fn binary(
    ranges: &Ranges,
    operator: Binary,
    left: Expression,
    right: Expression,
) -> Expression {
    use Binary::*;
    if let (Some(left), Some(right)) = (as_number(&left), as_number(&right))
        && let Some(result) = constant(operator, ranges.domain, left, right)
    {
        return Expression::Number(result);
    }
    match operator {
        Add | Subtract if is_number(&right, 0) => left,
        Add if is_number(&left, 0) => right,
        Add | Subtract => offset(ranges, operator, left, right),
        Multiply | Divide | Power if is_number(&right, 1) => left,
        Multiply if is_number(&left, 1) => right,
        Multiply | Divide | Remainder if is_number(&left, 0) => left,
        Multiply | Divide if is_number(&right, 0) => right,
        Remainder if is_number(&right, 0) => left,
        Remainder if is_number(&right, 1) => Expression::number(0),
        Power if is_number(&right, 0) || is_number(&left, 1) => Expression::number(1),
        Multiply | Divide | Remainder | Power => Expression::binary(operator, left, right),
        Minimum | Maximum => {
            let (first, second) = (ranges.of(&left), ranges.of(&right));
            match (first.is_at_most(second) || left == right, second.is_at_most(first), operator) {
                (true, _, Minimum) | (_, true, Maximum) => left,
                (true, _, _) | (_, true, _) => right,
                _ => Expression::binary(operator, left, right),
            }
        }
        And | Or => match (truth(ranges, &left), truth(ranges, &right)) {
            (Some(known), _) | (_, Some(known)) if known == (operator == Or) => {
                Expression::number(known)
            }
            (Some(_), _) => binary(ranges, NotEqual, right, Expression::number(0)),
            (_, Some(_)) => binary(ranges, NotEqual, left, Expression::number(0)),
            _ => Expression::binary(operator, left, right),
        },
        _ => comparison(ranges, operator, left, right),
    }
}

pub fn select(
    ranges: &Ranges,
    condition: Expression,
    then: Expression,
    otherwise: Expression,
) -> Expression {
    match truth(ranges, &condition) {
        Some(true) => then,
        Some(false) => otherwise,
        None if then == otherwise => then,
        None if is_number(&then, 1) && is_number(&otherwise, 0) => {
            binary(ranges, Binary::NotEqual, condition, otherwise)
        }
        None if is_number(&then, 0) && is_number(&otherwise, 1) => {
            binary(ranges, Binary::Equal, condition, then)
        }
        None => as_logic(&condition, &then, &otherwise)
            .unwrap_or_else(|| Expression::select(condition, then, otherwise)),
    }
}

/// A choice between a test and a truth value, as `&&` or `||`. Those compute both operands, so the
/// test must be one that costs little and cannot meet a limit.
fn as_logic(
    condition: &Expression,
    then: &Expression,
    otherwise: &Expression,
) -> Option<Expression> {
    let Expression::Binary(operator, left, right) = condition else { return None };
    let is_comparison = |operator: &Binary| operator.is_test() && *operator < Binary::And;
    let (test, fixed, is_then) = if as_number(otherwise).is_some() {
        (then, otherwise, true)
    } else {
        (otherwise, then, false)
    };
    let is_or = is_number(fixed, 1);
    let applies = is_comparison(operator)
        && (is_or || is_number(fixed, 0))
        && matches!(test, Expression::Binary(inner, ..) if is_comparison(inner) && test.depth() == 1);
    applies.then(|| {
        let first = if is_then == is_or { opposite(*operator) } else { *operator };
        let first = Expression::Binary(first, left.clone(), right.clone());
        Expression::binary(if is_or { Binary::Or } else { Binary::And }, first, test.clone())
    })
}

/// Whether a condition holds, if that is known.
pub fn truth(ranges: &Ranges, condition: &Expression) -> Option<bool> {
    let range = ranges.of(condition);
    if range.contains(0) { (range.low == range.high).then_some(false) } else { Some(true) }
}

/// A sum or a difference. Constants that are added one after another become one.
fn offset(ranges: &Ranges, operator: Binary, left: Expression, right: Expression) -> Expression {
    let is_natural = ranges.domain == Domain::Natural;
    if operator == Binary::Subtract
        && (left == right || (is_natural && ranges.of(&left).is_at_most(ranges.of(&right))))
    {
        return Expression::number(0);
    }
    let signed = |operator, number: &IBig| match operator {
        Binary::Add => number.clone(),
        _ => -number,
    };
    let Some(amount) = as_number(&right).filter(|amount| amount.bit_len() < MAX_FOLDED_BITS) else {
        return Expression::binary(operator, left, right);
    };
    let mut total = signed(operator, amount);
    let mut base = left;
    if let Expression::Binary(inner @ (Binary::Add | Binary::Subtract), start, earlier) = &base
        && let Some(earlier) = as_number(earlier).filter(|it| it.bit_len() < MAX_FOLDED_BITS)
    {
        let may_forget_cut_off = is_natural
            && (*inner, operator) == (Binary::Subtract, Binary::Add)
            && IBig::from(ranges.of(start).low) < *earlier;
        if !may_forget_cut_off {
            total += signed(*inner, earlier);
            base = (**start).clone();
        }
    }
    match total.cmp(&IBig::ZERO) {
        std::cmp::Ordering::Equal => base,
        std::cmp::Ordering::Less => {
            Expression::binary(Binary::Subtract, base, Expression::Number(-total))
        }
        std::cmp::Ordering::Greater => {
            Expression::binary(Binary::Add, base, Expression::Number(total))
        }
    }
}

fn comparison(
    ranges: &Ranges,
    operator: Binary,
    left: Expression,
    right: Expression,
) -> Expression {
    use Binary::*;
    let (first, second) = (ranges.of(&left), ranges.of(&right));
    let holds = |operator| match operator {
        Equal => left == right,
        NotEqual => first.is_below(second) || second.is_below(first),
        Less => first.is_below(second),
        Greater => second.is_below(first),
        LessOrEqual => first.is_at_most(second) || left == right,
        _ => second.is_at_most(first) || left == right,
    };
    if holds(operator) || holds(opposite(operator)) {
        return Expression::number(holds(operator));
    }
    let asks_for_zero = match operator {
        Equal | NotEqual if is_number(&right, 0) => operator == Equal,
        Greater | LessOrEqual if is_number(&right, 0) && first.low >= 0 => operator == LessOrEqual,
        Equal | NotEqual if is_number(&right, 1) && first.is_bit() => operator == NotEqual,
        _ => return Expression::binary(operator, left, right),
    };
    let directed = |test| if asks_for_zero { opposite(test) } else { test };
    match left {
        _ if first.is_bit() && !asks_for_zero => left,
        Expression::Binary(test, left, right) if test.is_test() && !matches!(test, And | Or) => {
            Expression::Binary(directed(test), left, right)
        }
        Expression::Binary(Subtract, left, right) => {
            let test = if ranges.domain == Domain::Natural { Greater } else { NotEqual };
            Expression::Binary(directed(test), left, right)
        }
        _ if is_number(&right, 0) => Expression::binary(operator, left, right),
        _ => Expression::binary(directed(NotEqual), left, Expression::number(0)),
    }
}

pub fn opposite(comparison: Binary) -> Binary {
    match comparison {
        Binary::Equal => Binary::NotEqual,
        Binary::NotEqual => Binary::Equal,
        Binary::Less => Binary::GreaterOrEqual,
        Binary::GreaterOrEqual => Binary::Less,
        Binary::Greater => Binary::LessOrEqual,
        Binary::LessOrEqual => Binary::Greater,
        _ => unreachable!("only a comparison has an opposite"),
    }
}
