//! Tests and negations that were written for integers, and that naturals decide by themselves.

use loopc_syntax::Diagnostic;
use loopc_systemt::Binary;

use crate::imperative::surface::{Expression, Form};

/// What is known of a number, whatever the variables hold.
#[derive(Clone, Copy)]
struct Bounds {
    least: u64,
    most: Option<u64>,
    /// Whether it would not be known of integers.
    needs_naturals: bool,
}

const ANY: Bounds = Bounds { least: 0, most: None, needs_naturals: true };

/// For `left operator right`, a comparison or a difference.
pub(in crate::imperative) fn warning(
    left: &Expression,
    operator: Binary,
    right: &Expression,
    has_signed_flag: bool,
) -> Option<Diagnostic> {
    let is_zero =
        |side: &Expression| matches!(&side.form, Form::Number(number) if number.is_zero());
    let (title, label) = match operator {
        Binary::Subtract if is_zero(left) && !is_zero(right) => {
            ("this difference is always 0".to_owned(), "`-` stops at 0")
        }
        _ => (
            format!("this test is always {}", outcome(left, operator, right)?),
            "no natural number is negative",
        ),
    };
    let hint = match has_signed_flag {
        true => {
            "pass --signed to compute with integers; without it, `a - b` stops at 0, so test `a < b`"
        }
        false => {
            "`int` is the naturals, and LOOP^ω has no --signed: `a - b` stops at 0, so test `a < b`"
        }
    };
    Some(Diagnostic::warning(title, left.span.to(right.span), label).with_hint(hint))
}

fn outcome(left: &Expression, operator: Binary, right: &Expression) -> Option<bool> {
    let decide: fn(Bounds, Bounds) -> Option<bool> = match operator {
        Binary::Less => is_less,
        Binary::Greater => |left, right| is_less(right, left),
        Binary::GreaterOrEqual => |left, right| is_less(left, right).map(|holds| !holds),
        Binary::LessOrEqual => |left, right| is_less(right, left).map(|holds| !holds),
        Binary::NotEqual => is_unequal,
        Binary::Equal => |left, right| is_unequal(left, right).map(|holds| !holds),
        _ => return None,
    };
    let (left, right) = (bounds(left), bounds(right));
    decide(left, right).filter(|_| left.needs_naturals || right.needs_naturals)
}

fn is_less(left: Bounds, right: Bounds) -> Option<bool> {
    if left.most.is_some_and(|most| most < right.least) {
        return Some(true);
    }
    right.most.is_some_and(|most| most <= left.least).then_some(false)
}

fn is_unequal(left: Bounds, right: Bounds) -> Option<bool> {
    match (is_less(left, right), is_less(right, left)) {
        (Some(true), _) | (_, Some(true)) => Some(true),
        (Some(false), Some(false)) => Some(false),
        _ => None,
    }
}

fn bounds(expression: &Expression) -> Bounds {
    match &expression.form {
        Form::Number(number) => {
            let most = u64::try_from(number).ok();
            Bounds { least: most.unwrap_or(u64::MAX), most, needs_naturals: false }
        }
        Form::Chain(first, rest) => (rest.iter())
            .fold(bounds(first), |left, (operator, right)| combine(left, *operator, bounds(right))),
        _ => ANY,
    }
}

fn combine(left: Bounds, operator: Binary, right: Bounds) -> Bounds {
    let needs_naturals = left.needs_naturals || right.needs_naturals;
    let most = |apply: fn(u64, u64) -> Option<u64>| apply(left.most?, right.most?);
    match operator {
        Binary::Add => Bounds {
            least: left.least.saturating_add(right.least),
            most: most(u64::checked_add),
            needs_naturals,
        },
        Binary::Multiply => Bounds {
            least: left.least.saturating_mul(right.least),
            most: most(u64::checked_mul),
            needs_naturals,
        },
        Binary::Subtract => {
            let least = right.most.and_then(|most| left.least.checked_sub(most));
            Bounds {
                least: least.unwrap_or(0),
                most: left.most.map(|most| most.saturating_sub(right.least)),
                needs_naturals: needs_naturals || least.is_none(),
            }
        }
        _ => ANY,
    }
}
