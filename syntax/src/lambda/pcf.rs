//! The forms that only PCF has.

use super::terms::BINDER_ENDS;
use super::{Forms, Lambda};
use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::lexer::Dialect;
use crate::operators::{Level, Operators};
use crate::parser::{Mark, Parsed, Parser, Reader};

pub(crate) const DIALECT: Dialect = Dialect {
    symbols: &[
        "λ", "\\", ".", "=>", "⇒", "->", "→", "(", ")", ",", ":", ";", "=", "·", "⋅", "+", "-",
        "*", "/", "<", ">", "⟨", "⟩", "<-", "←",
    ],
    more_name_characters: "",
    starts_comment: |_, _| false,
    has_bracket_comments: true,
};

const FORMS: Forms = Forms {
    keywords: &[
        "let", "rec", "in", "end", "fn", "fun", "fix", "if", "ifz", "iszero", "then", "else",
        "succ", "suc", "pred",
    ],
    operators: &["+", "-", "*", "/"],
    has_tuples: false,
    open_form,
    atom,
    suffix: substitution,
};

pub(crate) fn file(parser: &mut Parser<'_>) {
    super::file::file(parser, &FORMS);
}

fn open_form(reader: &mut Lambda<'_, '_>) -> Parsed<bool> {
    let start = reader.parser.mark();
    if reader.parser.eat("rec") {
        reader.recursion(start)?;
    } else if reader.parser.eat("if") {
        reader.parser.expect("iszero", "after `if`").map_err(|error| {
            error.with_hint("PCF's only test is for zero: write `ifz L then M else N`")
        })?;
        conditional(reader, start)?;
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
    reader.list(opener, if opener.text == "<" { ">" } else { "⟩" }, |reader| {
        let with_usage = |error: Diagnostic| {
            error.with_hint("`<` starts an explicit substitution, as in `\\x. M <y <- N>`")
        };
        let entry = reader.parser.mark();
        reader.pattern().map_err(with_usage)?;
        if !reader.parser.eat_any(&["<-", "←"]) {
            return Err(with_usage(reader.parser.expected("`<-` after the variable")));
        }
        reader.component(1).map(|()| reader.parser.wrap(entry, Kind::Binding))
    })?;
    reader.parser.wrap(start, Kind::Substitution);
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

/// `fix M`, or `fix f. M` for `fix (λf. M)`.
fn fixed_point(reader: &mut Lambda<'_, '_>) -> Parsed {
    let start = reader.parser.mark();
    reader.parser.advance();
    let after = reader.parser.peek_at(1).text;
    if reader.parser.peek().kind == Kind::Name && (BINDER_ENDS.contains(&after) || after == ":") {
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
        return conditional(reader, start);
    }
    let count = reader.list(opener, ")", |reader| reader.component(1))?;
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

fn conditional(reader: &mut Lambda<'_, '_>, start: Mark) -> Parsed {
    reader.nested(|reader| {
        reader.part(&["then"], Lambda::term);
        reader.branches(start, Kind::IfZero)
    })
}
