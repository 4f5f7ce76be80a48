//! The notation of other languages, as the cause of a syntax error.

use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::parser::Parser;

pub(super) const OPERATORS: &[&str] = &["+", "-", "*"];

pub const INFIX_HINT: &str =
    "the operator comes first, and each operation has its brackets: `(+ a b)`, `(f (- n 1))`";
pub const CALL_HINT: &str = "a call is `(f a b)`: the name inside the brackets, and no commas";

/// The error at the next token, with a better hint if that token shows a habit.
pub(super) fn explained(parser: &Parser<'_>, error: Diagnostic) -> Diagnostic {
    let (before, token, after) = (parser.previous(), parser.peek(), parser.peek_at(1));
    let hint = match token.text {
        "-" if token.touches(after) && after.kind == Kind::Number && !before.touches(token) => {
            return error;
        }
        text if OPERATORS.contains(&text) => INFIX_HINT,
        "(" if before.kind == Kind::Name && before.touches(token) => CALL_HINT,
        "," => CALL_HINT,
        ":=" | "<-" | "←" => "assignment is `(setref! x value)`",
        "=" if before.text != "(" => {
            "assignment is `(setref! x value)`, and `(if0 (- a b) …)` tests whether a equals b"
        }
        "=" | "==" | "!=" => "there are no comparisons; `(if0 (- a b) …)` tests whether a equals b",
        "<" | ">" | "<=" | ">=" => {
            "the only test is for zero; to order two numbers, count from one until it meets the other"
        }
        "/" | "%" | "^" => {
            "the only operators are `+`, `-` and `*`; define others with `rec` or `while`"
        }
        "else" => "the branches follow the test at once: `(if0 test when-zero otherwise)`",
        "!" => "a variable's value is `(deref x)`",
        ":" => "types are inferred, and never written",
        "[" | "]" | "{" | "}" => {
            "all brackets are round, and a sequence is `(begin command … last)`"
        }
        _ => return error,
    };
    error.with_hint(hint)
}
