//! Types and parameter lists.

use loopc_syntax::{Cursor, Diagnostic, closest};

use crate::imperative::operators::Parsed;
use crate::imperative::surface::Name;
use crate::imperative::tree::Type;

pub const KEYWORDS: &[&str] = &[
    "cst", "var", "proc", "in", "out", "int", "inc", "dec", "for", "to", "loop", "if", "else",
    "not", "and", "or", "true", "false",
];

pub(super) fn name(cursor: &mut Cursor<'_>, role: &str) -> Parsed<Name> {
    cursor.name(role, KEYWORDS).map(Name::from)
}

pub(super) fn value_type(cursor: &mut Cursor<'_>) -> Parsed<Type> {
    if cursor.eat("int") {
        return Ok(Type::Int);
    }
    if !cursor.eat("proc") {
        let hint = match closest(cursor.peek().text, ["int", "proc"]) {
            Some(keyword) => format!("did you mean `{keyword}`?"),
            None => "a type is `int`, or a procedure's, such as `proc (in int; out int)`".into(),
        };
        return Err(cursor.expected("a type").with_hint(hint));
    }
    cursor.enter()?;
    let lists = modes(cursor, value_type);
    cursor.leave();
    lists
        .map(|(inputs, outputs)| Type::Procedure { inputs: inputs.into(), outputs: outputs.into() })
}

pub(super) fn parameter(cursor: &mut Cursor<'_>) -> Parsed<(Name, Type)> {
    let name = name(cursor, "a parameter's name")?;
    cursor.expect(":", "and a type after the parameter").map_err(|error| {
        error.with_hint(format!("each parameter has its own type: `{}: int`", name.text))
    })?;
    Ok((name, value_type(cursor)?))
}

/// `( [in item, … ;] out item, … )`.
pub(super) fn modes<T>(
    cursor: &mut Cursor<'_>,
    item: fn(&mut Cursor<'_>) -> Parsed<T>,
) -> Parsed<(Vec<T>, Vec<T>)> {
    let opener = cursor.peek();
    cursor.expect("(", "to start the parameters")?;
    let mut lists = [Vec::new(), Vec::new()];
    for (mode, list) in ["in", "out"].into_iter().zip(&mut lists) {
        if !cursor.eat(mode) {
            continue;
        }
        loop {
            list.push(item(cursor)?);
            // A repeated mode, or a comma before `out`, can mean only one thing.
            let has_separator = cursor.eat_any(&[",", ";"]);
            if !(has_separator && cursor.eat(mode)
                || cursor.previous().text == "," && !cursor.is_at("out"))
            {
                break;
            }
        }
    }
    let [inputs, outputs] = lists;
    if outputs.is_empty() {
        let error = if cursor.is_at(")") {
            Diagnostic::error(
                "a procedure needs an `out` parameter",
                opener.span.to(cursor.peek().span),
                "no results",
            )
        } else {
            cursor.expected(if inputs.is_empty() { "`in` or `out`" } else { "`,` or `; out`" })
        };
        return Err(error.with_hint("parameters are written `(in a: int, b: int; out r: int)`"));
    }
    if cursor.is_at("in") {
        return Err(cursor
            .expected("`)`")
            .with_hint("the `in` parameters come before the `out` ones"));
    }
    cursor.close(")", opener)?;
    Ok((inputs, outputs))
}
