//! Expressions and conditions, which the imperative languages write alike.

use fastrand::Rng;

/// Each lies at the edge of some target's machine word.
const EDGES: &[&str] =
    &["4611686018427387903", "9223372036854775807", "18446744073709551615", "18446744073709551616"];

pub(crate) fn pick<T: Clone>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())].clone()
}

pub(crate) fn atom(random: &mut Rng, variables: &[&str]) -> String {
    if variables.is_empty() || random.u8(..4) == 0 {
        random.u8(..5).to_string()
    } else {
        pick(random, variables).to_owned()
    }
}

/// A product has a small factor or is reduced, so that no loop squares a number again and again.
pub(crate) fn expression(random: &mut Rng, variables: &[&str], depth: usize) -> String {
    if depth == 0 {
        return atom(random, variables);
    }
    let left = expression(random, variables, depth - 1);
    let right = atom(random, variables);
    match random.u8(..40) {
        0..10 => format!("{left} + {right}"),
        10..17 => format!("{left} - {right}"),
        17..20 => format!("{right} - ({left})"),
        20..23 => format!("({left}) * {}", random.u8(..4)),
        23..25 => format!("({left}) * {right} % 97"),
        25..28 => format!("({left}) / {right}"),
        28..31 => format!("({left}) % {right}"),
        31 => format!("{left} + {}", pick(random, EDGES)),
        _ => left,
    }
}

pub(crate) fn condition(random: &mut Rng, variables: &[&str], depth: usize) -> String {
    let inner = |random: &mut Rng| condition(random, variables, depth - 1);
    match random.u8(if depth == 0 { 3..12 } else { 0..13 }) {
        0 => format!("not ({})", inner(random)),
        1 => format!("({}) and ({})", inner(random), inner(random)),
        2 => format!("{} or {}", inner(random), inner(random)),
        3..5 => expression(random, variables, 1),
        12 => pick(random, &["true", "false"]).to_owned(),
        _ => {
            let comparison = pick(random, &["=", "!=", "<", "<=", ">", ">="]);
            format!("{} {comparison} {}", expression(random, variables, 1), atom(random, variables))
        }
    }
}

/// Mostly small, and often 0.
pub(crate) fn bound(random: &mut Rng, variables: &[&str]) -> String {
    match random.u8(..4) {
        0 => random.u8(..4).to_string(),
        1 => atom(random, variables),
        _ => format!("{} % {}", atom(random, variables), random.u8(2..6)),
    }
}

/// For the generators that have an evaluator of their own. `None` on overflow.
pub fn operate(left: i128, operator: &str, right: i128, is_signed: bool) -> Option<i128> {
    Some(match operator {
        "+" => left.checked_add(right)?,
        "-" if is_signed => left.checked_sub(right)?,
        "-" => (left - right).max(0),
        "*" => left.checked_mul(right)?,
        "/" => left.checked_div(right).unwrap_or(0),
        "%" => left.checked_rem(right).unwrap_or(left),
        "=" => (left == right).into(),
        "!=" => (left != right).into(),
        "<" => (left < right).into(),
        "<=" => (left <= right).into(),
        ">" => (left > right).into(),
        ">=" => (left >= right).into(),
        "and" => (left != 0 && right != 0).into(),
        "or" => (left != 0 || right != 0).into(),
        _ => unreachable!("no other operator is generated"),
    })
}
