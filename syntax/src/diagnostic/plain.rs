//! Diagnostics as plain text, and the limits that every rendering keeps to.

use super::message::Diagnostic;
use crate::source::shortened;
use crate::source::{Place, Source, Span};

pub(super) const MOST_DIAGNOSTICS: usize = 20;
pub(super) const LONGEST_MESSAGE: usize = 400;
/// A longer line is shown only around its labels.
pub(super) const LONGEST_LINE: usize = 200;
pub(super) const CONTEXT: usize = 40;

/// Each label is `file:line:column: text`, above its line of the source.
pub fn render_plain(source: &Source, diagnostics: &[Diagnostic]) -> String {
    let mut text = String::new();
    for diagnostic in diagnostics.iter().take(MOST_DIAGNOSTICS) {
        let diagnostic = diagnostic.clone().placed(source);
        let severity = if diagnostic.is_warning { "warning" } else { "error" };
        text += &format!("{severity}: {}\n", shortened(&diagnostic.title, LONGEST_MESSAGE));
        for (span, label) in &diagnostic.labels {
            text += &place(source, *span, &shortened(label, LONGEST_MESSAGE));
        }
        if let Some(hint) = &diagnostic.hint {
            text += &format!("hint: {}\n", shortened(hint, LONGEST_MESSAGE));
        }
        text.push('\n');
    }
    text + &remainder(diagnostics)
}

/// The line that stands for the diagnostics that are not shown.
pub(super) fn remainder(diagnostics: &[Diagnostic]) -> String {
    match diagnostics.len().saturating_sub(MOST_DIAGNOSTICS) {
        0 => String::new(),
        more => format!("… and {more} more\n"),
    }
}

pub(super) fn printable(character: char) -> char {
    let is_safe = character == '\t' || !character.is_control();
    if is_safe { character } else { char::REPLACEMENT_CHARACTER }
}

fn place(source: &Source, span: Span, label: &str) -> String {
    let Place { file, range, .. } = source.place(span);
    let (before, after) = file.text().split_at(range.start);
    let before = before.rsplit('\n').next().unwrap_or_default();
    let after = after.split('\n').next().unwrap_or_default();
    let (line, column) = (source.line_of(span), before.chars().count() + 1);
    let separator = if label.is_empty() { "" } else { ": " };

    let room = if before.len() + after.len() > LONGEST_LINE { CONTEXT } else { LONGEST_LINE };
    let start = before.ceil_char_boundary(before.len().saturating_sub(room));
    let end = after.floor_char_boundary(room);
    let shown = |text: &str| text.chars().map(printable).collect::<String>().replace('\t', "    ");
    let cut = |is_cut| if is_cut { "…" } else { "" };
    let head = cut(start > 0).to_owned() + &shown(&before[start..]);
    let tail = shown(&after[..end]) + cut(end < after.len());
    let margin = " ".repeat(head.chars().count());
    let marks = "^".repeat(shown(&after[..end.min(range.len())]).chars().count().max(1));
    let name = file.name();
    format!("{name}:{line}:{column}{separator}{label}\n  | {head}{tail}\n  | {margin}{marks}\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rendered(text: &str, range: std::ops::Range<usize>) -> String {
        let error = Diagnostic::error("wrong", Span::new(range), "");
        render_plain(&Source::new("f", text), &[error])
    }

    #[test]
    fn marks_stand_under_the_first_line_of_the_place() {
        assert_eq!(
            rendered("a\n\té := \u{1b}b\nc", 9..13),
            "error: wrong\nf:2:7\n  |     é := \u{fffd}b\n  |          ^^\n\n"
        );
        assert_eq!(rendered("ab", 2..2), "error: wrong\nf:1:3\n  | ab\n  |   ^\n\n");
    }

    #[test]
    fn a_long_line_is_cut_between_characters() {
        let (kept, margin, marks) = ("∅".repeat(13), " ".repeat(14), "^".repeat(13));
        assert_eq!(
            rendered(&"∅".repeat(1000), 1500..3000),
            format!("error: wrong\nf:1:501\n  | …{kept}{kept}…\n  | {margin}{marks}\n\n")
        );
    }
}
