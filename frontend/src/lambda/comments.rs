//! Comments that another language would read as an operator and its operand, as in `a // b`.

use loopc_memory::FxHashSet;
use loopc_syntax::{Diagnostic, Kind, Node, Span, Tree};
use loopc_systemt::Domain;

use super::MOST_WARNINGS;
use super::file::File;

/// What may stand in a term, or after one, without being bound.
const WORDS: &[&str] = &["S", "succ", "pred", "min", "max", "in", "then", "else"];

impl<F> File<F> {
    pub(crate) fn doubtful_comments(&self, tree: &Tree, domain: Domain) -> Vec<Diagnostic> {
        let (mut warnings, mut line, mut bound) = (Vec::new(), Vec::new(), None);
        for token in tree.root().tokens() {
            if !token.kind().is_trivia() {
                line.push(token);
            } else if token.text().contains('\n') {
                line.clear();
            } else if token.kind() == Kind::LineComment
                && line.last().is_some_and(|last| is_operand(*last))
                && let Some((rest, warning)) = as_operator(token, domain)
                && is_term(rest, bound.get_or_insert_with(|| self.spellings()))
                && (rest.contains(char::is_alphabetic) || !is_example(&line))
                && warnings.len() < MOST_WARNINGS
            {
                warnings.push(warning);
            }
        }
        warnings
    }

    fn spellings(&self) -> FxHashSet<&str> {
        self.binders.iter().map(|binder| &*binder.spelling).chain(WORDS.iter().copied()).collect()
    }
}

fn is_operand(token: Node<'_>) -> bool {
    matches!(token.kind(), Kind::Name | Kind::Number) || token.text() == ")"
}

/// The text after the comment's sign, and what to say if that is a term.
fn as_operator(comment: Node<'_>, domain: Domain) -> Option<(&str, Diagnostic)> {
    let text = comment.text();
    let (sign, meaning, cure) = match text.chars().next()? {
        '/' => ("//", "divide", "write `/` to divide"),
        '#' => ("#", "mean \"not equal\"", "write `!=` to compare"),
        _ if domain == Domain::Signed => ("--", "subtract", "write `+` to subtract a negative"),
        _ => return None,
    };
    let start = comment.span().range().start;
    let title = format!("this `{sign}` starts a comment, and does not {meaning}");
    let warning =
        Diagnostic::warning(title, Span::new(start..start + text.len()), "this is skipped");
    // A comment that is meant as one may follow.
    let rest = &text[sign.len()..];
    let end = ["//", "/*", "(*", "# ", "-- "].iter().filter_map(|next| rest.find(next)).min();
    Some((
        &rest[..end.unwrap_or(rest.len())],
        warning.with_hint(format!("{cure}, or `/* */` for the comment")),
    ))
}

fn is_term(text: &str, bound: &FxHashSet<&str>) -> bool {
    let starts_operand = |first: char| first.is_alphanumeric() || first == '(';
    let words = text.split(|next: char| next.is_whitespace() || "+-*/%^(),;".contains(next));
    let is_numeral = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    text.trim_start().starts_with(starts_operand)
        && words.into_iter().all(|word| is_numeral(word) || bound.contains(word))
}

/// Whether a line ends with a numeral as an argument. In `double 4 // 8` the comment is the result.
fn is_example(line: &[Node<'_>]) -> bool {
    let mut back = line.iter().rev().skip_while(|token| token.text() == ")");
    back.next().is_some_and(|last| last.kind() == Kind::Number)
        && back.next().is_some_and(|before| {
            is_operand(*before) || matches!(before.text(), "(" | "," | "·" | "succ" | "pred")
        })
}
