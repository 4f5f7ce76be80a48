//! `#` starts a comment, but in several courses it is "not equal".

use std::cell::LazyCell;

use super::headers::header_keyword;
use super::spellings::{is_keyword, is_one_of};
use crate::diagnostic::Diagnostic;
use crate::imperative::remarks::{Continuation, MOST_OF_A_KIND, after_operand, names_of};
use crate::lexer::Token;
use crate::operators::{Level, Operator};
use crate::source::Span;

/// Whether the `#` at this offset stands between two operands of a condition that ends on its line.
pub(super) fn is_unequal(text: &str, before: &[Token<'_>], offset: usize) -> bool {
    right_side(text, before).is_some_and(|(start, right)| {
        start == offset
            && (right.closes_bracket || is_one_of(right.end, &["do", "then", "{", "goto"]))
    })
}

/// For the comments that are left, if they would complete a condition.
pub(super) fn warnings(text: &str, tokens: &[Token<'_>]) -> Vec<Diagnostic> {
    let names = LazyCell::new(|| names_of(tokens));
    let warning = |count: usize| {
        let (start, right) = right_side(text, &tokens[..count])?;
        let next = tokens[count];
        let is_whole = is_one_of(right.end, &["", "begin"]) && next.span.range().start != start;
        let is_likely = || is_one_of(next.text, &["do", "then"]) || right.is_among(&names);
        (is_whole && is_likely()).then(|| {
            let title = "this `#` could start a comment or mean \"not equal\"";
            Diagnostic::warning(title, Span::new(start..start + 1), "it is read as a comment")
                .with_hint("write `!=` to compare, or put `DO` or `THEN` before a comment")
        })
    };
    let places = if text.contains('#') { 1..tokens.len() } else { 0..0 };
    places.filter_map(warning).take(MOST_OF_A_KIND).collect()
}

/// The offset of a `#` that follows the left side of a comparison, and what would be the right one.
fn right_side<'a>(text: &'a str, before: &[Token<'_>]) -> Option<(usize, Continuation<'a>)> {
    let last = *before.last()?;
    let start = after_operand(text, last, "#", is_keyword)?;
    let keyword = header_keyword(before)?;
    let mut levels = before[keyword..].iter().rev().filter_map(|token| Operator::of(token.text));
    let last_test = levels.find(|operator| operator.level() <= Level::Comparison);
    let can_compare = last_test.is_none_or(|operator| operator.level() != Level::Comparison)
        && is_one_of(before[keyword].text, &["if", "while", "test", "elif"]);
    Some((start, Continuation::of(last, &text[start + 1..], is_keyword).filter(|_| can_compare)?))
}
