//! The ways in which courses and tools spell the same things. Keywords are in lower case here,
//! and match in any case.

use crate::lexer::Dialect;
use crate::operators::Operator;

/// Some symbols are here only so that the grammar can refuse what they belong to by name.
pub(crate) const DIALECT: Dialect = Dialect {
    symbols: &[
        "(", ")", "{", "}", ",", ";", ":=", "=", "<-", "←", "≔", "++", "--", "+=", "-=", "*=", "+",
        "-", ".-", "-·", "∸", "*", "/", "%", "==", "!=", "<>", "≠", "<", "<=", "≤", ">", ">=", "≥",
        "!", "~", "¬", "&&", "∧", "||", "∨", ":", "#", "[", "]", ".", "^", "/=", "%=", "×", "·",
        "⋅", "∗", "=/=", "::=", "?", "&", "|", "/\\", "\\/", "**", "=>>",
    ],
    more_name_characters: SUBSCRIPTS,
    starts_comment,
    has_bracket_comments: true,
};

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
pub(crate) const ASSIGNMENTS: &[&str] = &[":=", "=", "<-", "←", "≔", "::="];
pub(crate) const UPDATES: &[&str] = &["++", "--", "+=", "-=", "*=", "/=", "%="];
pub(crate) const NEGATIONS: &[&str] = &["not", "!", "~", "¬"];
pub(crate) const CLOSERS: &[&str] =
    &["end", "od", "fi", "done", "endloop", "endwhile", "endif", "enddo", "endfor"];
const OTHER_KEYWORDS: &[&str] = &[
    "loop", "for", "to", "while", "if", "then", "else", "do", "begin", "skip", "div", "mod", "not",
    "and", "or", "true", "false", "int", "return", "print",
];
const DIRECTIVES: &[&str] = &["define", "include", "import", "macro"];

pub(crate) fn is_one_of(word: &str, spellings: &[&str]) -> bool {
    spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(word))
}

pub(super) fn is_keyword(word: &str) -> bool {
    is_one_of(word, CLOSERS) || is_one_of(word, OTHER_KEYWORDS)
}

/// Whether it changes the variable before it, and cannot be a comparison.
pub(super) fn is_assignment_only(sign: &str) -> bool {
    sign != "=" && ASSIGNMENTS.contains(&sign) || sign != "/=" && update_operator(sign).is_some()
}

/// The operator of `x += e`, `x++` and the like.
pub(super) fn update_operator(sign: &str) -> Option<Operator> {
    UPDATES.contains(&sign).then(|| Operator::of(&sign[..1]))?
}

/// The name of a file as an include writes it, without its quotes or angle brackets.
pub(crate) fn unquoted(name: &str) -> &str {
    name.trim_matches(['"', '\'', '“', '”', '<', '>'])
}

/// The digits of a register's name: `x1` and `X1` give `1`.
pub fn register_digits(name: &str) -> Option<&str> {
    name.strip_prefix(['x', 'X'])
        .filter(|rest| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit()))
}

/// A key that sorts `x2` before `x10`. Results are shown in this order.
pub fn natural_order(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|last: char| last.is_ascii_digit()), name.len(), name)
}

/// Names are case-sensitive, but `X1` and `x₁` are `x1`.
pub fn canonical_name(name: &str) -> String {
    let plain = |character| {
        let mut digits = SUBSCRIPTS.chars().zip('0'..='9');
        digits.find(|pair| pair.0 == character).map_or(character, |pair| pair.1)
    };
    let name = if name.is_ascii() { name.to_owned() } else { name.chars().map(plain).collect() };
    register_digits(&name).map(|digits| format!("x{digits}")).unwrap_or(name)
}

fn starts_comment(before: &str, after: &str) -> bool {
    let starts_line =
        || before.chars().rev().take_while(|&last| last != '\n').all(char::is_whitespace);
    let is_in_name =
        |character: char| character.is_alphanumeric() || matches!(character, '_' | '\'');
    if let Some(rest) = after.strip_prefix('#') {
        return !is_one_of(
            rest.split(|next| !is_in_name(next)).next().unwrap_or_default(),
            DIRECTIVES,
        );
    }
    if let Some(rest) = after.strip_prefix("--") {
        let word_before = before.rsplit(|last| !is_in_name(last)).next().unwrap_or_default();
        let follows_name = word_before.starts_with(|first: char| !first.is_ascii_digit())
            && !is_keyword(word_before);
        // `5--3` may be meant as a difference, so it must not vanish as a comment.
        let may_be_operand = rest.starts_with(|next: char| next == '(' || next.is_ascii_digit());
        let precedes_name = rest.starts_with(|next: char| next == '_' || next.is_alphabetic());
        return !(follows_name || precedes_name || may_be_operand && !starts_line());
    }
    after.starts_with('%') && starts_line()
}
