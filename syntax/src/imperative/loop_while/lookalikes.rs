//! Text that the grammar takes, but that another dialect would read differently.

use loopc_memory::FxHashMap;

use super::spellings::{ASSIGNMENTS, is_keyword, is_one_of, register_digits};
use crate::diagnostic::Diagnostic;
use crate::imperative::remarks::MOST_OF_A_KIND;
use crate::kind::Kind;
use crate::lexer::Token;

pub(super) fn doubts(text: &str, tokens: &[Token<'_>]) -> Vec<Diagnostic> {
    let mut doubts = Vec::new();
    doubts.extend(truth_value(tokens, "tt", "true"));
    doubts.extend(truth_value(tokens, "ff", "false"));
    if text.contains('%') && text.lines().any(|line| line.trim_start().starts_with('%')) {
        doubts.extend(trailing_comments(tokens));
    }
    if text.contains('^') && text.contains("==") {
        doubts.extend(tokens.iter().find(|token| token.text == "^").map(|sign| {
            let title = "this `^` could be a power or C's exclusive or";
            Diagnostic::warning(title, sign.span, "it is a power")
                .with_hint("write `**` for a power")
        }));
    }
    doubts.extend(loose_remainders(tokens));
    doubts
}

/// In the dialect that closes a jump with `END`, `%` binds looser than a sum.
fn loose_remainders(tokens: &[Token<'_>]) -> Option<Diagnostic> {
    let is_sum = |token: &Token<'_>| matches!(token.text, "+" | "-");
    let [_, _, sign, ..] = tokens.array_windows().find(|[before, _, sign, _, after]| {
        sign.text == "%" && (is_sum(before) || is_sum(after) || after.text == "*")
    })?;
    let mut triples = tokens.array_windows();
    triples.find(|[jump, _, end]| {
        is_one_of(jump.text, &["goto"]) && is_one_of(end.text, &["end"]) && !end.starts_line
    })?;
    let title = "this `%` could bind as tightly as `*`, or looser than `+`";
    Some(Diagnostic::warning(title, sign.span, "it binds as `*` does").with_hint("add brackets"))
}

/// Some books write `tt` and `ff` for the truth values. Here they would be variables that hold 0.
fn truth_value(tokens: &[Token<'_>], name: &str, value: &str) -> Option<Diagnostic> {
    let [_, word, _] = tokens.array_windows().find(|[before, word, after]| {
        word.text == name
            && is_one_of(before.text, &["if", "while"])
            && is_one_of(after.text, &["then", "do"])
    })?;
    let is_variable = tokens.array_windows().any(|[target, sign]| {
        target.text == name && (ASSIGNMENTS.contains(&sign.text) || sign.text == "++")
    });
    let title = format!("`{name}` could be a truth value or a variable");
    let error = Diagnostic::error(title, word.span, "nothing assigns it");
    (!is_variable).then(|| error.with_hint(format!("write `{value}`, or `{name} != 0`")))
}

/// In a file whose comments start with `%`, `x := 7 % seven` is unlikely to be a remainder.
fn trailing_comments(tokens: &[Token<'_>]) -> impl Iterator<Item = Diagnostic> {
    let mut mentions: FxHashMap<&str, usize> = FxHashMap::default();
    tokens.iter().for_each(|token| *mentions.entry(token.text).or_default() += 1);
    let is_prose = move |word: &Token<'_>| {
        word.kind == Kind::Name
            && mentions[word.text] == 1
            && word.text.chars().count() > 1
            && !is_keyword(word.text)
            && register_digits(word.text).is_none()
    };
    let comments = (tokens.array_windows())
        .filter(move |[sign, word, next]| sign.text == "%" && is_prose(word) && next.starts_line);
    comments.take(MOST_OF_A_KIND).map(|[sign, word, _]| {
        let title = "this `%` could start a comment or take a remainder";
        Diagnostic::error(title, sign.span.to(word.span), "the name is used nowhere else")
            .with_hint("write `//` for a comment after a command, and `mod` for a remainder")
    })
}
