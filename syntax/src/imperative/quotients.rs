//! In Python, `total // parts` is a quotient. Here the `//` starts a comment.

use std::cell::LazyCell;

use super::loop_while::is_one_of;
use super::remarks::{Continuation, MOST_OF_A_KIND, after_operand, names_of};
use crate::diagnostic::Diagnostic;
use crate::lexer::Token;
use crate::source::Span;

/// An error where the comment has also taken the end of the command, or is one word that
/// `is_no_prose`. Where it is only made of the program's names, a warning.
pub(super) fn doubts(
    text: &str,
    tokens: &[Token<'_>],
    is_keyword: fn(&str) -> bool,
    is_no_prose: fn(&str) -> bool,
) -> Vec<Diagnostic> {
    let names = LazyCell::new(|| names_of(tokens));
    let doubt = |position: usize| {
        let start = after_operand(text, tokens[position], "//", is_keyword)?;
        let divisor = Continuation::of(&text[start + 2..], is_keyword)?;
        let is_ended = divisor.closes_bracket
            || is_one_of(divisor.end, &["do", "then", "{"])
            || !divisor.has_test && is_one_of(divisor.end, &[";", "}", "end", "od", "fi", "else"]);
        let is_whole = divisor.end.is_empty() && !divisor.has_test;
        if !is_ended && !is_whole {
            return None;
        }
        let is_known = divisor.is_among(&names);
        let only = if let [only] = divisor.operands[..] { Some(only) } else { None };
        let report = if is_known && is_ended || only.is_some_and(is_no_prose) {
            Diagnostic::error
        } else if divisor.end == ";" || is_known && !is_label(&tokens[..=position], only) {
            Diagnostic::warning
        } else {
            return None;
        };
        let (title, span) =
            ("this `//` could start a comment or divide", Span::new(start..start + 2));
        Some(report(title, span, "it would hide the rest of the line").with_hint(
            "write `/` or `div` to divide, or end the command with `;` before a comment",
        ))
    };
    let places = if text.contains("//") { 0..tokens.len() } else { 0..0 };
    places.filter_map(doubt).take(MOST_OF_A_KIND).collect()
}

/// In `count := 0 // count`, the comment only repeats what its line starts with.
fn is_label(before: &[Token<'_>], word: Option<&str>) -> bool {
    before.iter().rfind(|token| token.starts_line).map(|first| first.text) == word
}
