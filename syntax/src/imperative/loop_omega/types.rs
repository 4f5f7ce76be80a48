//! Types and parameter lists.

use super::name;
use crate::diagnostic::{Diagnostic, closest};
use crate::kind::Kind;
use crate::parser::{Parsed, Parser, Reader};

pub(super) fn value_type(parser: &mut Parser<'_>) -> Parsed {
    match parser.peek().text {
        "int" => parser.leaf(Kind::NumberType),
        "proc" => parser.node(Kind::ProcedureType, |parser| {
            parser.advance();
            parser.nested(|parser| modes(parser, value_type))
        })?,
        other => {
            let hint = match closest(other, ["int", "proc"]) {
                Some(keyword) => format!("did you mean `{keyword}`?"),
                None => {
                    "a type is `int`, or a procedure's, such as `proc (in int; out int)`".into()
                }
            };
            return Err(parser.expected("a type").with_hint(hint));
        }
    }
    Ok(())
}

pub(super) fn parameter(parser: &mut Parser<'_>) -> Parsed {
    parser.node(Kind::Parameter, |parser| {
        let name = name(parser, "a parameter's name")?;
        parser.expect(":", "and a type after the parameter").map_err(|error| {
            error.with_hint(format!("each parameter has its own type: `{}: int`", name.text))
        })?;
        value_type(parser)
    })
}

/// `( [in item, … ;] out item, … )`.
pub(super) fn modes(parser: &mut Parser<'_>, item: fn(&mut Parser<'_>) -> Parsed) -> Parsed {
    let opener = parser.peek();
    parser.expect("(", "to start the parameters")?;
    let has_inputs = list(parser, "in", Kind::Inputs, item)?;
    if !list(parser, "out", Kind::Outputs, item)? {
        let error = if parser.is_at(")") {
            let span = opener.span.to(parser.peek().span);
            Diagnostic::error("a procedure needs an `out` parameter", span, "no results")
        } else {
            parser.expected(if has_inputs { "`,` or `; out`" } else { "`in` or `out`" })
        };
        return Err(error.with_hint("parameters are written `(in a: int, b: int; out r: int)`"));
    }
    if parser.is_at("in") {
        let hint = "the `in` parameters come before the `out` ones";
        return Err(parser.expected("`)`").with_hint(hint));
    }
    parser.close(")", opener)
}

/// The items of one mode, if it comes next.
fn list(
    parser: &mut Parser<'_>,
    mode: &str,
    kind: Kind,
    item: fn(&mut Parser<'_>) -> Parsed,
) -> Parsed<bool> {
    let start = parser.mark();
    if !parser.eat(mode) {
        return Ok(false);
    }
    loop {
        item(parser)?;
        // A repeated mode, or a comma before `out`, can mean only one thing.
        let has_separator = parser.eat_any(&[",", ";"]);
        if !(has_separator && parser.eat(mode)
            || parser.previous().text == "," && !parser.is_at("out"))
        {
            parser.wrap(start, kind);
            return Ok(true);
        }
    }
}
