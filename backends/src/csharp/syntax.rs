//! Small pieces of C# syntax, and the user's text made safe inside them.

use std::fmt::Write;

use crate::printing::layout::{Doc, commas, indented, lines, on_one_line, text};

/// Statements between braces, starting on a new line.
pub fn braced(statements: Vec<Doc>) -> Doc {
    let inside = if statements.is_empty() {
        Doc::nil()
    } else {
        Doc::hardline().append(lines(statements)).nest(4)
    };
    Doc::hardline().append("{").append(inside).append(Doc::hardline()).append("}")
}

/// Parameters or arguments, in their parentheses.
pub fn listed(elements: impl IntoIterator<Item = Doc>) -> Doc {
    text("(").append(commas(elements).nest(4)).append(")")
}

pub fn array(element_type: &str, elements: impl IntoIterator<Item = Doc>) -> Doc {
    let elements: Vec<Doc> = elements.into_iter().collect();
    if elements.is_empty() {
        return text(format!("new {element_type}[0]"));
    }
    text("new[] { ").append(commas(elements).nest(4)).append(" }")
}

/// A class or a namespace.
pub fn container(head: &str, members: &str) -> String {
    format!("{head}\n{{\n{}\n}}", indented(members, 4))
}

/// In ASCII, so that the file's encoding does not matter.
pub fn string_literal(content: &str) -> Doc {
    let mut literal = String::from('"');
    for unit in content.encode_utf16() {
        match u8::try_from(unit).map(char::from) {
            Ok(quoted @ ('"' | '\\')) => literal.extend(['\\', quoted]),
            Ok(plain @ ' '..='~') => literal.push(plain),
            _ => write!(literal, "\\u{unit:04X}").expect("a string takes any text"),
        }
    }
    text(literal + "\"")
}

/// A documentation comment with its final line break, or nothing for an empty text.
pub fn summary(documentation: &str) -> String {
    let escaped =
        documentation.trim().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let lines: Vec<String> = escaped.lines().map(on_one_line).collect();
    match &lines[..] {
        [] => String::new(),
        [only] => format!("/// <summary>{only}</summary>\n"),
        _ => {
            let lines: Vec<String> =
                lines.iter().map(|line| format!("/// {line}").trim_end().into()).collect();
            format!("/// <summary>\n{}\n/// </summary>\n", lines.join("\n"))
        }
    }
}

/// The statements of one attempt, or of two, the second for when the first overflows.
pub fn with_fallback(mut attempts: impl Iterator<Item = Vec<Doc>>) -> Vec<Doc> {
    let first = attempts.next().unwrap_or_default();
    let Some(second) = attempts.next() else { return first };
    vec![
        text("try").append(braced(first)),
        text("catch (OverflowException)").append(braced(second)),
    ]
}
