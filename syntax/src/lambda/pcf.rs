//! The forms that only PCF has.

use super::terms::{BINDER_ENDS, LAMBDAS};
use super::{Forms, Lambda, foreign, is_at_dashes, starts_line};
use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::lexer::Dialect;
use crate::operators::{Level, Operators};
use crate::parser::{Mark, Parsed, Parser, Reader};

pub(crate) const DIALECT: Dialect = Dialect {
    symbols: &[
        "λ", "\\", ".", "=>", "⇒", "->", "→", "(", ")", ",", ":", ";", "=", "·", "⋅", "+", "-",
        "*", "/", "<", ">", "⟨", "⟩", "<-", "←", "[", "]", ":=", "%", "^", "**", "==", "!=", "≠",
        "<=", ">=", "≤", "≥", "&", "&&", "∧", "|", "||", "∨", "!", "#",
    ],
    more_name_characters: "₀₁₂₃₄₅₆₇₈₉",
    starts_comment,
    has_bracket_comments: true,
};

const FORMS: Forms = Forms {
    keywords: &[
        "let", "rec", "in", "end", "fn", "fun", "fix", "if", "ifz", "iszero", "then", "else",
        "succ", "suc", "pred",
    ],
    operators: &["+", "-", "*", "/"],
    lacks: foreign::PCF,
    has_tuples: false,
    open_form,
    atom,
    suffix: substitution,
};

pub(crate) fn file(parser: &mut Parser<'_>) {
    super::file::file(parser, &FORMS);
}

/// `x --1` subtracts `-1`.
fn starts_comment(before: &str, after: &str) -> bool {
    is_at_dashes(before, after) && !after[2..].starts_with(|first: char| first.is_ascii_digit())
        || after.starts_with("# ") && starts_line(before)
}

fn open_form(reader: &mut Lambda<'_, '_>) -> Parsed<bool> {
    let start = reader.parser.mark();
    if reader.parser.eat("rec") {
        reader.recursion(start)?;
    } else if reader.parser.eat("if") {
        let opener = reader.parser.peek();
        let has_brackets = reader.parser.peek_at(1).text == "iszero" && reader.parser.eat("(");
        reader.parser.expect("iszero", "after `if`").map_err(|error| {
            error.with_hint("PCF's only test is for zero: write `ifz L then M else N`")
        })?;
        reader.nested(|reader| {
            if has_brackets {
                reader.term()?;
                reader.parser.close(")", opener)?;
            } else {
                reader.condition();
            }
            reader.branches(start, Kind::IfZero)
        })?;
    }
    Ok(reader.parser.mark() != start)
}

fn atom(reader: &mut Lambda<'_, '_>, is_argument: bool) -> Parsed<bool> {
    match reader.parser.peek().text {
        "succ" | "suc" => arithmetic(reader, Kind::Successor, is_argument),
        "pred" => arithmetic(reader, Kind::Predecessor, is_argument),
        "fix" => fixed_point(reader),
        "ifz" => zero_test(reader),
        _ => return Ok(false),
    }
    .map(|()| true)
}

fn substitution(reader: &mut Lambda<'_, '_>, start: Mark) -> Parsed {
    let opener = reader.parser.peek();
    if !reader.parser.eat_any(&["<", "⟨"]) {
        return Ok(());
    }
    let outer = reader.scope.size();
    if reader.parser.is_at("[") {
        let list = reader.parser.advance();
        reader.list(list, entry)?;
        reader.parser.close(super::closer_of(opener), opener)?;
    } else {
        reader.list(opener, entry)?;
    }
    reader.scope.shrink(outer);
    reader.parser.wrap(start, Kind::Substitution);
    Ok(())
}

/// `x <- M`, or the paper's `x <- ([…], M)`.
fn entry(reader: &mut Lambda<'_, '_>) -> Parsed {
    let with_usage = |error: Diagnostic| {
        error.with_hint(
            "PCF has no comparisons; `<` starts an explicit substitution, as in `\\x. M <y <- N>`",
        )
    };
    let start = reader.parser.mark();
    reader.pattern().map_err(with_usage)?;
    if !reader.parser.eat_any(&["<-", "←"]) {
        return Err(with_usage(reader.parser.expected("`<-` after the variable")));
    }
    let (closure, opener) = (reader.parser.mark(), reader.parser.peek());
    if reader.parser.peek_at(1).text == "[" && reader.parser.eat("(") {
        let list = reader.parser.advance();
        reader.list(list, entry)?;
        reader.parser.expect(",", "after the closure's substitution")?;
        reader.nested(|reader| reader.component(1))?;
        reader.parser.close(")", opener)?;
        reader.parser.wrap(closure, Kind::Closure);
    } else {
        reader.component(1)?;
    }
    reader.parser.wrap(start, Kind::Binding);
    Ok(())
}

/// `succ f x` is `succ (f x)`. Where it is an argument, as in `twice succ 0`, or has no operand,
/// `succ` is a function.
fn arithmetic(reader: &mut Lambda<'_, '_>, kind: Kind, is_argument: bool) -> Parsed {
    let (start, is_call) = (reader.parser.mark(), reader.is_at_call());
    reader.parser.advance();
    let operand = reader.parser.mark();
    let has_operand = (is_call || !is_argument) && prefixed(reader, |reader| reader.atom(false))?;
    if has_operand && !is_call && reader.atom(true)? {
        while reader.atom(true)? {}
        reader.parser.wrap(operand, Kind::Application);
    }
    reader.parser.wrap(start, kind);
    Ok(())
}

/// `fix M`, or `fix f. M` for `fix (λf. M)`. Before a function, a new name needs no dot.
fn fixed_point(reader: &mut Lambda<'_, '_>) -> Parsed {
    let start = reader.parser.mark();
    reader.parser.advance();
    let after = reader.parser.peek_at(1).text;
    let is_named = reader.is_at_name()
        && !reader.is_at_lambda()
        && (after == ":" || reader.has_patterns(0, 1, BINDER_ENDS));
    if is_named || reader.is_at_free_name() && LAMBDAS.contains(&after) {
        return reader.recursion(start);
    }
    prefixed(reader, |reader| reader.required_atom(true))?;
    reader.parser.wrap(start, Kind::Fix);
    Ok(())
}

/// Reads a prefix's operand one level deeper. A bracket counts that level itself.
fn prefixed<T>(
    reader: &mut Lambda<'_, '_>,
    read: fn(&mut Lambda<'_, '_>) -> Parsed<T>,
) -> Parsed<T> {
    reader.nested_by(usize::from(!reader.parser.is_at("(")), read)
}

/// Only what follows a bracket tells `ifz(L, M, N)` from `ifz (L) then M else N`.
fn zero_test(reader: &mut Lambda<'_, '_>) -> Parsed {
    let start = reader.parser.mark();
    reader.parser.advance();
    let (test, opener) = (reader.parser.mark(), reader.parser.peek());
    if !reader.parser.eat("(") {
        return reader.nested(|reader| {
            reader.condition();
            reader.branches(start, Kind::IfZero)
        });
    }
    let count = reader.list(opener, |reader| reader.component(1))?;
    if count != 1 {
        reader.exactly_three(count, test, "ifz(test, if zero, if not)")?;
        reader.parser.wrap(start, Kind::IfZero);
        return Ok(());
    }
    reader.parser.wrap(test, Kind::Brackets);
    reader.nested(|reader| {
        reader.arguments(test)?;
        reader.operations(test, Level::Or)?;
        reader.branches(start, Kind::IfZero)
    })
}
