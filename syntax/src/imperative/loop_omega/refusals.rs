//! The hints for what other languages have, and for what is no command at all.

use crate::diagnostic::{Diagnostic, closest};
use crate::parser::Parser;

const NO_CLOSER: &str = "a body is in braces, `{ … }`, and has no closing word";

/// For the next token, if it is an operator of another language.
pub(super) fn foreign_operator(parser: &Parser<'_>) -> Option<&'static str> {
    Some(match parser.peek().text {
        "&&" | "&" => "write `and`",
        "||" | "|" => "write `or`",
        "#" => "for \"not equal\", write `!=`; for a comment, `//`",
        "!" => "there is no factorial operator; multiply in a loop",
        _ => return None,
    })
}

/// For the next token, which stands where a `;` should.
pub(super) fn after_command(parser: &Parser<'_>) -> String {
    match (parser.previous().text, parser.peek().text) {
        ("succ", "(") => "write `x + 1`, or the command `inc(x);`".into(),
        ("pred", "(") => "write `x - 1`, or the command `dec(x);`".into(),
        (callee, "(") => format!("a call is a command, not a value: `{callee}(argument; result);`"),
        (_, ",") => "declare or assign one variable at a time".into(),
        (_, "end" | "fi") => NO_CLOSER.into(),
        (_, "in") => "end a declaration with `;`: it lasts to the end of its block".into(),
        _ => foreign_operator(parser).unwrap_or("end each command with `;`").into(),
    }
}

pub(super) fn not_a_command(parser: &Parser<'_>) -> Diagnostic {
    let (first, second) = (parser.peek(), parser.peek_at(1));
    let word = first.text;
    let hint = match (word, second.text) {
        ("while", _) => "LOOP^ω has only bounded loops, which is why its programs end: write `for i := 1 to n { … }`".into(),
        ("return", _) => "assign the result to an `out` parameter".into(),
        ("let" | "int" | "const" | "val" | "new", _) => "declare a variable with `var x := …;` and a constant with `cst x = …;`".into(),
        ("else", _) => "`else` goes right after the `}` of an `if`, with no `;`".into(),
        (_, "=") => format!("assign with `{word} := …`"),
        (_, "++") => format!("write `inc({word})`"),
        ("#", _) => "start a comment with `//`, or with `#` and a space".into(),
        ("skip", _) => "write `{ }`, or nothing".into(),
        ("end" | "fi" | "od", _) => NO_CLOSER.into(),
        (_, "-") if parser.peek_at(2).text == "-" => format!("write `dec({word})`"),
        (_, "*" | "/" | "%") if parser.peek_at(2).text == "=" => {
            format!("write `{word} := {word} {} …`", second.text)
        }
        (_, "+=" | "-=") => format!("write `{word} := {word} {} …`", &second.text[..1]),
        _ => match closest(word, ["cst", "var", "proc", "for", "loop", "if"]) {
            Some(keyword) => format!("did you mean `{keyword}`?"),
            None => "a command is a declaration, `x := …`, `inc`, `dec`, a call, a block, a loop or an `if`".into(),
        },
    };
    parser.expected("a command").with_hint(hint)
}
