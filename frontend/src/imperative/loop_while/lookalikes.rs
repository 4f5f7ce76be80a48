//! Text that the grammar takes, but that another dialect would read differently.

use loopc_syntax::{Diagnostic, Source, Span, Token, TokenKind};
use rustc_hash::FxHashMap;

use super::spellings::{ASSIGNMENTS, is_keyword, is_one_of, register_digits};
use crate::imperative::operators::Parsed;

pub(super) fn refuse(source: &Source, tokens: &[Token<'_>]) -> Parsed<()> {
    refuse_truth_values(tokens)?;
    refuse_floor_division(source, tokens)?;
    let has_percent_comments = source.text().lines().any(|line| line.trim_start().starts_with('%'));
    if has_percent_comments { refuse_trailing_comments(tokens) } else { Ok(()) }
}

/// Some books write `tt` and `ff` for the truth values. Here they would be variables that hold 0.
fn refuse_truth_values(tokens: &[Token<'_>]) -> Parsed<()> {
    for (name, value) in [("tt", "true"), ("ff", "false")] {
        let is_variable = |pair: &[Token<'_>]| {
            pair[0].text == name && (ASSIGNMENTS.contains(&pair[1].text) || pair[1].text == "++")
        };
        let is_whole_condition = |around: &&[Token<'_>]| {
            is_one_of(around[0].text, &["if", "while"])
                && around[1].text == name
                && is_one_of(around[2].text, &["then", "do"])
        };
        if let Some(around) = tokens.windows(3).find(is_whole_condition)
            && !tokens.windows(2).any(is_variable)
        {
            let title = format!("`{name}` could be a truth value or a variable");
            return Err(Diagnostic::error(title, around[1].span, "nothing assigns it")
                .with_hint(format!("write `{value}`, or `{name} != 0`")));
        }
    }
    Ok(())
}

/// In a file whose comments start with `%`, `x := 7 % seven` is unlikely to be a remainder.
fn refuse_trailing_comments(tokens: &[Token<'_>]) -> Parsed<()> {
    let mut mentions: FxHashMap<&str, usize> = FxHashMap::default();
    tokens.iter().for_each(|token| *mentions.entry(token.text).or_default() += 1);
    let is_prose = |word: Token<'_>| {
        word.kind == TokenKind::Word
            && mentions[word.text] == 1
            && word.text.chars().count() > 1
            && !is_keyword(word.text)
            && register_digits(word.text).is_none()
    };
    let is_comment = |around: &&[Token<'_>]| {
        around[0].text == "%" && is_prose(around[1]) && around[2].starts_line
    };
    let Some([sign, word, _]) = tokens.windows(3).find(is_comment) else { return Ok(()) };
    Err(Diagnostic::error(
        "this `%` could start a comment or take a remainder",
        sign.span.to(word.span),
        "the name is used nowhere else",
    )
    .with_hint("write `//` for a comment after a command, and `mod` for a remainder"))
}

/// In Python, `x // 2` is a quotient.
fn refuse_floor_division(source: &Source, tokens: &[Token<'_>]) -> Parsed<()> {
    for pair in tokens.windows(2) {
        let is_operand = pair[0].text == ")"
            || matches!(pair[0].kind, TokenKind::Word | TokenKind::Number)
                && !is_keyword(pair[0].text);
        let end = pair[0].span.range().end;
        let rest = source.text()[end..].trim_start_matches([' ', '\t']);
        let Some(comment) = rest.strip_prefix("//").filter(|_| is_operand) else { continue };
        let divisor = comment.lines().next().unwrap_or_default().trim().trim_end_matches(';');
        let is_numeral = !divisor.is_empty() && divisor.bytes().all(|byte| byte.is_ascii_digit());
        if is_numeral || register_digits(divisor).is_some() {
            let start = source.text().len() - rest.len();
            let title = "this `//` could start a comment or divide";
            return Err(Diagnostic::error(title, Span::new(start..start + 2), "").with_hint(
                "write `/` or `div` to divide, or end the command with `;` before a comment",
            ));
        }
    }
    Ok(())
}
