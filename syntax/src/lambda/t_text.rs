//! The forms that only System T has.

use super::view::projection;
use super::{Forms, Lambda, foreign, is_at_dashes, starts_line};
use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::lexer::Dialect;
use crate::parser::{Mark, Parsed, Parser, Reader};

pub(crate) const DIALECT: Dialect = Dialect {
    symbols: &[
        "λ", "\\", ".", "=>", "⇒", "->", "→", "(", ")", ",", ":", ";", "=", "×", "·", "⋅", "+",
        "-", "*", "/", "%", "^", "==", "!=", "<", "<=", ">", ">=", "&&", "||", "⟨", "⟩", ":=", "&",
        "|", "!", "∧", "∨", "¬", "≠", "<>", "≤", "≥", "**",
    ],
    more_name_characters: "₀₁₂₃₄₅₆₇₈₉¹²",
    starts_comment,
    has_bracket_comments: true,
};

pub const KEYWORDS: &[&str] =
    &["let", "in", "fn", "fun", "rec", "if", "then", "else", "while", "do", "fix"];

/// The names that take a bracket which touches them as their own argument.
pub const PRIMITIVES: &[&str] =
    &["S", "succ", "pred", "not", "min", "max", "delay", "out_of_fuel", "Ω", "new", "get", "set"];

/// One more, but only where nothing binds it: to a file that defines it, it is an ordinary name.
pub const PRINT: &str = "print";

const FORMS: Forms = Forms {
    keywords: KEYWORDS,
    operators: &["||", "&&", "=", "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%", "^"],
    lacks: foreign::SYSTEM_T,
    has_tuples: true,
    open_form,
    atom,
    suffix: |_, _| Ok(()),
};

pub(crate) fn file(parser: &mut Parser<'_>) {
    super::file::file(parser, &FORMS);
}

/// `x -- 1` subtracts `-1`.
fn starts_comment(before: &str, after: &str) -> bool {
    let is_numeral = |rest: &str| {
        rest.trim_start_matches(' ').starts_with(|first: char| first.is_ascii_digit())
            && !(rest.starts_with(' ') && starts_line(before))
    };
    after.starts_with('#') || is_at_dashes(before, after) && !is_numeral(&after[2..])
}

fn open_form(reader: &mut Lambda<'_, '_>) -> Parsed<bool> {
    let start = reader.parser.mark();
    if reader.parser.eat("if") {
        reader.nested(|reader| {
            reader.condition();
            reader.branches(start, Kind::If)
        })?;
    } else if reader.parser.eat("while") {
        reader.nested(|reader| while_loop(reader, start))?;
    } else if reader.parser.eat("fix") {
        reader.recursion(start)?;
    }
    Ok(reader.parser.mark() != start)
}

fn atom(reader: &mut Lambda<'_, '_>, is_argument: bool) -> Parsed<bool> {
    const USAGE: &str = "rec(count, base, \\i. \\previous. next)";
    let start = reader.parser.mark();
    if reader.parser.eat("rec") {
        let (operands, opener) = (reader.parser.mark(), reader.parser.peek());
        if !reader.parser.eat("(") {
            return Err(reader.parser.expected("`(`").with_hint(format!("write `{USAGE}`")));
        }
        let count = reader.list(opener, |reader| reader.component(2))?;
        reader.exactly_three(count, operands, USAGE)?;
        reader.parser.wrap(start, Kind::Recursor);
    } else if reader.parser.is_at("⟨")
        || reader.parser.is_at("<") && (!is_argument || reader.is_at_tuple_argument())
    {
        reader.bracketed()?;
    } else if let name = reader.parser.peek().text
        && projection(name).is_some()
        && !reader.scope.has(name)
    {
        let is_call = reader.is_at_call();
        reader.parser.leaf(Kind::Projection);
        if is_call || !is_argument && reader.parser.is_at("<") {
            reader.bracketed()?;
            reader.parser.wrap(start, Kind::Application);
        }
    } else if is_argument
        && reader.is_at_call()
        && (reader.parser.is_at_any(PRIMITIVES) || reader.is_at_word(PRINT))
    {
        // Whoever writes `add x S(y)` means two arguments.
        reader.scope.note_use(reader.parser.take(Kind::Name).text, start);
        reader.bracketed()?;
        reader.parser.wrap(start, Kind::Application);
    }
    Ok(reader.parser.mark() != start)
}

fn while_loop(reader: &mut Lambda<'_, '_>, start: Mark) -> Parsed {
    let with_usage = |error: Diagnostic| {
        error.with_hint("write `while (x, y) = first state; condition do next state`")
    };
    reader.pattern().map_err(with_usage)?;
    for (sign, context) in [
        ("=", "after the loop's variables"),
        (";", "after the first state"),
        ("do", "after the condition"),
    ] {
        reader.parser.expect(sign, context).map_err(with_usage)?;
        reader.term()?;
    }
    reader.parser.wrap(start, Kind::While);
    Ok(())
}
