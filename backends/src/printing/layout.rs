//! Documents that break into lines of at most 100 columns where they can.

use std::borrow::Cow;

#[cfg(feature = "files")]
pub type Doc = pretty::RcDoc<'static>;
#[cfg(not(feature = "files"))]
pub use super::unbroken::Doc;

const WIDTH: usize = 100;

/// For a document that will stand `indent` columns from the margin.
pub fn render(document: &Doc, indent: usize) -> String {
    let mut rendered = String::new();
    document.render_fmt(WIDTH - indent, &mut rendered).expect("a string takes any text");
    rendered
}

pub fn text(text: impl Into<Cow<'static, str>>) -> Doc {
    Doc::text(text)
}

/// One under another.
pub fn lines(documents: impl IntoIterator<Item = Doc>) -> Doc {
    joined(documents, &Doc::hardline())
}

/// Separated by commas, as many on a line as fit.
pub fn commas(documents: impl IntoIterator<Item = Doc>) -> Doc {
    joined(documents, &text(",").append(Doc::softline()))
}

/// The tree is balanced, so that the length of a list costs no stack.
pub fn joined(documents: impl IntoIterator<Item = Doc>, separator: &Doc) -> Doc {
    fn join(documents: &[Doc], separator: &Doc) -> Doc {
        match documents {
            [] => Doc::nil(),
            [only] => only.clone(),
            _ => {
                let (first, second) = documents.split_at(documents.len() / 2);
                join(first, separator).append(separator.clone()).append(join(second, separator))
            }
        }
    }
    join(&documents.into_iter().collect::<Vec<Doc>>(), separator)
}

pub fn indented(text: &str, columns: usize) -> String {
    let margin = " ".repeat(columns);
    let line = |line: &str| if line.is_empty() { String::new() } else { format!("{margin}{line}") };
    text.lines().map(line).collect::<Vec<String>>().join("\n")
}

/// The parts that are not empty, with a blank line between them.
pub fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<String> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    parts.join("\n\n")
}

/// With a space for whatever a compiler could take for the end of a line.
pub fn on_one_line(text: &str) -> String {
    let is_break =
        |character: char| character.is_control() || "\u{2028}\u{2029}".contains(character);
    text.replace(is_break, " ")
}
