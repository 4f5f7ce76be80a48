//! Small pieces of C# syntax, and the user's text made safe inside them.

use std::fmt::Write;

use crate::printing::layout::{Doc, commas, indented, lines, text};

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

/// A space, or a break after which only this one line is indented further.
pub fn continuation(columns: usize) -> Doc {
    Doc::hardline().append(" ".repeat(columns)).flat_alt(" ").group()
}

pub fn array(element_type: &str, elements: impl IntoIterator<Item = Doc>) -> Doc {
    let elements: Vec<Doc> = elements.into_iter().collect();
    if elements.is_empty() {
        return text(format!("new {element_type}[0]"));
    }
    text("new[] ").append(initialiser(elements))
}

/// An array's elements, in their braces.
pub fn initialiser(elements: Vec<Doc>) -> Doc {
    if elements.is_empty() {
        return text("{ }");
    }
    text("{ ").append(commas(elements).nest(4)).append(" }")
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

/// The statements of `last`, for when there is no `first` or it overflows.
pub fn with_fallback(first: Option<Vec<Doc>>, last: Vec<Doc>) -> Vec<Doc> {
    let Some(first) = first else { return last };
    vec![text("try").append(braced(first)), text("catch (OverflowException)").append(braced(last))]
}
