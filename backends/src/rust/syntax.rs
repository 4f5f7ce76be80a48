//! Small pieces of Rust syntax, laid out much as rustfmt would.

use crate::printing::layout::{Doc, indented, joined, lines, text};

const INDENT: isize = 4;

/// Statements between braces.
pub fn braced(statements: Vec<Doc>) -> Doc {
    if statements.is_empty() {
        return text("{}");
    }
    let inside = Doc::hardline().append(lines(statements)).nest(INDENT);
    text("{").append(inside).append(Doc::hardline()).append("}")
}

/// A value between braces, on one line with them if its group fits there.
pub fn spaced_braces(value: Doc) -> Doc {
    text("{").append(Doc::line().append(value).nest(INDENT)).append(Doc::line()).append("}")
}

/// The body of a closure, in braces only if it needs lines of its own.
pub fn optional_braces(value: Doc) -> Doc {
    let inside = Doc::line_().append(value).nest(INDENT).append(Doc::line_());
    if_broken("{").append(inside).append(if_broken("}")).group()
}

/// All on one line, or each on its own.
pub fn listed(open: &'static str, elements: Vec<Doc>, close: &'static str) -> Doc {
    bracketed(open, elements, close).group()
}

/// The parameters go on lines of their own before the results do.
pub fn signature(parameters: Vec<Doc>, results: Vec<Doc>) -> Doc {
    bracketed("(", parameters, ")").append(arrow(results)).group()
}

fn bracketed(open: &'static str, elements: Vec<Doc>, close: &'static str) -> Doc {
    if elements.is_empty() {
        return text(open).append(close);
    }
    let elements = joined(elements, &text(",").append(Doc::line())).append(if_broken(","));
    let inside = Doc::line_().append(elements).nest(INDENT).append(Doc::line_());
    text(open).append(inside).append(close)
}

/// On one line, whatever its length.
pub fn in_line(elements: impl IntoIterator<Item = Doc>) -> Doc {
    joined(elements, &text(", "))
}

/// A one-element tuple is its element.
pub fn tuple(mut components: Vec<Doc>) -> Doc {
    if components.len() == 1 { components.remove(0) } else { listed("(", components, ")") }
}

/// ` -> R`, or nothing if there are no results.
pub fn arrow(results: Vec<Doc>) -> Doc {
    if results.is_empty() { Doc::nil() } else { text(" -> ").append(tuple(results)) }
}

pub fn parenthesised(inside: Doc) -> Doc {
    text("(").append(inside).append(")")
}

/// `&&`, `+` or a method's dot starts the next line if the rest does not fit on this one.
pub fn continued(first: Doc, gap: Doc, rest: Doc) -> Doc {
    first.append(gap.append(rest).nest(INDENT).group())
}

pub fn infix(left: Doc, symbol: &'static str, right: Doc) -> Doc {
    continued(left, Doc::line(), text(symbol).append(" ").append(right))
}

pub fn declaration(pattern: Doc, value: Doc) -> Doc {
    text("let ").append(pattern).append(" = ").append(value).append(";")
}

/// `use parent::{…};`, or nothing if there are no items.
pub fn import<'a>(parent: &str, items: impl IntoIterator<Item = &'a str>) -> String {
    match &items.into_iter().collect::<Vec<&str>>()[..] {
        [] => String::new(),
        [only] => format!("use {parent}::{only};"),
        items => format!("use {parent}::{{{}}};", items.join(", ")),
    }
}

pub fn module(name: &str, items: &str) -> String {
    format!("mod {name} {{\n{}\n}}", indented(items, INDENT.unsigned_abs()))
}

fn if_broken(word: &'static str) -> Doc {
    text(word).flat_alt(Doc::nil())
}
