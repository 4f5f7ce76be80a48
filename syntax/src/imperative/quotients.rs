//! In Python, `total // parts` is a quotient. Here the `//` starts a comment.

use std::cell::LazyCell;

use super::loop_while::is_one_of;
use super::remarks::{Continuation, MOST_OF_A_KIND, after_operand, names_of};
use crate::diagnostic::Diagnostic;
use crate::lexer::{Special, Token};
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
        let divisor = Continuation::of(tokens[position], &text[start + 2..], is_keyword)?;
        let line =
            &tokens[tokens[..=position].iter().rposition(|token| token.starts_line)?..=position];
        let has_keyword = line.iter().any(|token| is_keyword(token.text));
        let is_ended = divisor.closes_bracket
            || has_keyword && is_one_of(divisor.end, &["do", "then", "{"])
            || !divisor.has_test
                && (is_one_of(divisor.end, &[";", "}"])
                    || has_keyword && is_one_of(divisor.end, &["end", "od", "fi", "else"]));
        let is_whole = matches!(divisor.end, "" | "{") && !divisor.has_test;
        if !is_ended && !is_whole {
            return None;
        }
        let is_known = divisor.is_among(&names);
        let only = if let [only] = divisor.operands[..] { Some(only) } else { None };
        // In `count := 0 // count`, the comment only repeats what its line starts with.
        let is_label = only == Some(line[0].text);
        let is_alone = !divisor.has_remark && divisor.end != "{";
        let report = if is_known && is_ended || is_alone && only.is_some_and(is_no_prose) {
            Diagnostic::error
        } else if divisor.end == ";" || (is_known || only.is_some_and(is_no_prose)) && !is_label {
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

/// A `//` that has been refused is read as a quotient, so that no second error follows from it.
pub(super) fn refused(doubts: &[Diagnostic]) -> Option<impl Fn(usize) -> Option<Special> + use<>> {
    let errors = doubts.iter().filter(|doubt| !doubt.is_warning);
    let offsets: Vec<usize> = errors.map(|error| error.range().start).collect();
    (!offsets.is_empty())
        .then_some(move |offset| offsets.contains(&offset).then_some(Special::Symbol(2, "/")))
}
