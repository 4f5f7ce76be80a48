//! What was probably meant by a term in another language's notation.

use loopc_syntax::algol::{CALL_HINT, INFIX_HINT};
use loopc_syntax::{Diagnostic, shortened};
use loopc_systemt::Binary;

use super::tree::{Form, Term, Tree};

/// Words of other languages, and what Algol has in their place.
const FOREIGN_WORDS: [(&[&str], &str); 12] = [
    (&["set!", "set", "setq", "setref", "set-box!", "assign"], "assignment is `(setref! x value)`"),
    (&["get", "unbox", "val"], "a variable's value is `(deref x)`"),
    (&["ref", "box", "var"], "a variable is made by `(new (x first-value) body)`"),
    (&["let", "letrec"], "name a term with `define`, or with `((lambda (name) body) term)`"),
    (
        &["if", "ifz", "cond", "when", "unless", "zero?", "iszero", "not"],
        "the only test is for zero: `(if0 test when-zero otherwise)`",
    ),
    (&["then", "else"], "the branches follow the test at once: `(if0 test when-zero otherwise)`"),
    (&["eq?", "equal?", "eqv?"], "`(if0 (- a b) …)` tests whether a equals b"),
    (&["true", "false"], "there are no truth values; `if0` and `while` test a number"),
    (&["fn", "fun", "lam", "proc"], "a procedure is `(lambda (name …) body)`"),
    (&["fix", "Y"], "recursion is `(rec (lambda (itself …) body))`"),
    (&["for", "loop", "repeat"], "the only loop is `(while test command)`"),
    (&["seq", "progn"], "a sequence is `(begin command … last)`"),
];

/// For a name that nothing declares.
pub(super) fn for_foreign_word(name: &str) -> Option<&'static str> {
    FOREIGN_WORDS.iter().find(|(words, _)| words.contains(&name)).map(|(_, hint)| *hint)
}

/// For a name that nothing declares, such as `n-1`, if the parts around a `-` are terms.
pub(super) fn for_difference(name: &str, is_known: impl Fn(&str) -> bool) -> Option<String> {
    let (left, right) = name.split_once('-').filter(|(left, _)| is_known(left))?;
    let is_term = |part: &str| is_known(part) || part.bytes().all(|byte| byte.is_ascii_digit());
    let right = right.split('-').all(is_term).then(|| right.split('-').next())??;
    let [left, right] =
        [left, if right.is_empty() { "1" } else { right }].map(|it| shortened(it, 40));
    Some(format!(
        "a name may contain `-`, so this is one name; to subtract, write `(- {left} {right})`"
    ))
}

/// For a procedure that stands where a number, a variable or a command should.
pub(super) fn for_procedure(tree: &Tree, term: &Term) -> Option<&'static str> {
    const NEGATION: &str = "`-` takes two operands; the negative of x is `(- 0 x)`";
    let after = &tree.source.text()[term.span.range().end..];
    match &term.form {
        Form::Operator(Binary::Subtract) if after.starts_with(char::is_alphabetic) => {
            Some(NEGATION)
        }
        Form::Operator(_) => Some(INFIX_HINT),
        Form::Apply(function, only) if only.len() == 1 => {
            matches!(function.form, Form::Operator(Binary::Subtract)).then_some(NEGATION)
        }
        Form::Local(..) | Form::Defined(_) if after.starts_with('(') => Some(CALL_HINT),
        _ => None,
    }
}

/// For something that is given arguments but is no procedure, as `a` is in `(f(a b))`.
pub(super) fn for_callee(tree: &Tree, term: &Term) -> &'static str {
    let before = tree.source.text()[..term.span.range().start].strip_suffix('(');
    match before.is_some_and(|before| before.ends_with(char::is_alphanumeric)) {
        true => CALL_HINT,
        false => "the operator comes first, as in `(+ a b)`, and a sequence is `(begin a b)`",
    }
}

/// For a number that stands where a variable should.
pub(super) fn for_number(term: &Term) -> Option<&'static str> {
    match term.form {
        Form::Deref(_) => Some("this needs the variable itself, not its value; leave out `deref`"),
        Form::Local(..) => Some(
            "this is used as a number elsewhere: if it is a variable, that use needs `deref`; \
             if not, `(new (x number) …)` makes a variable of it",
        ),
        _ => None,
    }
}

/// How many of these arguments look like an operator and its right operand, as in `(n + 2)` and
/// `(n -1)`.
pub(super) fn infix_length(rest: &[Term], is_first: bool) -> Option<usize> {
    match rest {
        [Term { form: Form::Operator(_), .. }, _, ..] => Some(2),
        [Term { form: Form::Number(number), .. }] if is_first && *number < 0.into() => Some(1),
        _ => None,
    }
}

pub(super) fn infix(tree: &Tree, operator: &Term) -> Diagnostic {
    let title = "an operator must come first in its brackets";
    Diagnostic::error(title, operator.span, "this is read as an argument")
        .with_hint(for_procedure(tree, operator).unwrap_or(INFIX_HINT))
}
