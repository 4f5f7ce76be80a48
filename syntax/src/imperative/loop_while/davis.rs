//! The language S of Davis, Sigal and Weyuker: how to know a program of it, and its comments.

use super::file::fragment;
use super::jumps::HALTS;
use super::spellings::{is_keyword, is_one_of};
use crate::diagnostic::Diagnostic;
use crate::imperative::remarks::MOST_OF_A_KIND;
use crate::kind::Kind;
use crate::lexer::Token;
use crate::source::Span;

/// Whether it has that book's variables. Only a GOTO file can be one without a `[A]`.
pub(super) fn is_program(tokens: &[Token<'_>], is_goto: bool) -> bool {
    let has_labels = has_labels(tokens);
    if !has_labels && !is_goto {
        return false;
    }
    let (mut is_remark, mut has_own_variable) = (false, false);
    for (position, [token, next]) in tokens.array_windows().enumerate() {
        is_remark = token.text == ";" || is_remark && !token.starts_line;
        let is_variable = token.kind == Kind::Name
            && !is_keyword(token.text)
            && !is_one_of(token.text, &["goto"])
            && !is_one_of(token.text, HALTS)
            && !is_one_of(tokens[position.saturating_sub(1)].text, &["goto"])
            && !matches!(next.text, "]" | "(");
        let stem = token.text.trim_end_matches(char::is_numeric);
        let is_his = match has_labels {
            true => is_one_of(stem, &["x", "y", "z"]),
            false => matches!(stem, "X" | "Y" | "Z"),
        };
        if is_remark {
            continue;
        }
        let is_foreign = token.text == ":=" || is_variable && !is_his;
        if is_one_of(token.text, &["x0", "x₀"]) || is_foreign && !has_labels {
            return false;
        }
        // `x1` is also Schöning's, and so is `X1`.
        has_own_variable |= is_variable
            && is_his
            && (stem == token.text || !is_one_of(stem, &["x"]) || has_labels && stem == "X");
    }
    has_own_variable
}

pub(super) fn has_labels(tokens: &[Token<'_>]) -> bool {
    tokens.array_windows().any(|[opener, name, closer]| {
        opener.text == "[" && opener.starts_line && name.kind == Kind::Name && closer.text == "]"
    })
}

/// What each `;` of such a program is.
pub(super) struct Semicolons {
    /// Whether the file assigns with an arrow, so that `Y = X` is an equation.
    has_arrows: bool,
    has_comments: bool,
    /// Those that an instruction follows, with whether each starts its line and follows a space.
    doubtful: Vec<(Span, bool, bool)>,
}

impl Semicolons {
    pub fn of(tokens: &[Token<'_>]) -> Self {
        let has_arrows = tokens.iter().any(|token| matches!(token.text, "<-" | "←"));
        Semicolons { has_arrows, has_comments: false, doubtful: Vec::new() }
    }

    /// The length of the comment that the `;` at this offset starts, if it starts one.
    pub fn comment(&mut self, text: &str, offset: usize) -> Option<usize> {
        let rest = &text[offset + 1..];
        let next = rest[..rest.find(['\n', ';']).unwrap_or(rest.len())].trim();
        let starts_line =
            text[..offset].chars().rev().find(|&last| last == '\n' || !last.is_whitespace());
        let starts_line = starts_line.is_none_or(|last| last == '\n');
        if is_instruction(next, self.has_arrows) {
            if self.doubtful.last().is_none_or(|last| last.0.range().start < offset) {
                self.doubtful.push((
                    Span::new(offset..offset + 1),
                    starts_line,
                    text[..offset].ends_with(char::is_whitespace),
                ));
            }
            if !starts_line {
                return None;
            }
        }
        self.has_comments |= !next.is_empty();
        Some(1 + rest.find('\n').unwrap_or(rest.len()))
    }

    pub fn warnings(self) -> impl Iterator<Item = Diagnostic> {
        let doubtful = self
            .doubtful
            .into_iter()
            .filter(move |&(_, _, is_spaced)| self.has_comments || is_spaced);
        doubtful.take(MOST_OF_A_KIND).map(|(span, is_comment, _)| {
            let title = "this `;` could start a comment or come before an instruction";
            let label = if is_comment { "it starts a comment" } else { "the instruction is run" };
            Diagnostic::warning(title, span, label)
                .with_hint("write `//` for a comment, and give an instruction a line of its own")
        })
    }
}

fn is_instruction(text: &str, has_arrows: bool) -> bool {
    let tree = fragment(text);
    let first = tree.root().parts().find(|part| !part.text().starts_with('['));
    let is_command = first.is_some_and(|first| match first.kind() {
        Kind::Assignment => !has_arrows || first.children().all(|sign| sign.text() != "="),
        Kind::Update | Kind::If | Kind::Loop | Kind::While => true,
        // `; stop` is prose.
        Kind::Jump => {
            first.text().starts_with(['G', 'H', 'S']) && !first.text().ends_with(['t', 'p'])
        }
        _ => false,
    });
    is_command && tree.errors().is_empty()
}
