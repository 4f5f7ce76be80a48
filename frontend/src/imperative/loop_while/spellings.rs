//! The ways in which courses and tools spell the same things. Keywords are in lower case here,
//! and match in any case.

use loopc_syntax::Dialect;
use loopc_systemt::Binary;

use crate::imperative::operators::common_operator;

/// Some symbols are here only so that the reader can refuse what they belong to by name.
pub(super) const DIALECT: Dialect = Dialect {
    symbols: &[
        "(", ")", "{", "}", ",", ";", ":=", "=", "<-", "←", "≔", "++", "--", "+=", "-=", "*=", "+",
        "-", ".-", "-·", "∸", "*", "/", "%", "==", "!=", "<>", "≠", "<", "<=", "≤", ">", ">=", "≥",
        "!", "~", "¬", "&&", "∧", "||", "∨", ":", "#", "\"", "[", "]", ".", "^", "/=", "%=", "×",
        "·", "⋅", "∗", "=/=", "::=",
    ],
    more_name_characters: SUBSCRIPTS,
    starts_comment,
};

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
pub(super) const ASSIGNMENTS: &[&str] = &[":=", "=", "<-", "←", "≔", "::="];
pub(super) const NEGATIONS: &[&str] = &["not", "!", "~", "¬"];
pub(super) const CLOSERS: &[&str] =
    &["end", "od", "fi", "done", "endloop", "endwhile", "endif", "enddo", "endfor"];
const OTHER_KEYWORDS: &[&str] = &[
    "loop", "for", "to", "while", "if", "then", "else", "do", "begin", "skip", "div", "mod", "not",
    "and", "or", "true", "false", "int", "return", "print",
];
const DIRECTIVES: &[&str] = &["define", "include", "import", "macro"];

pub(super) fn is_one_of(word: &str, spellings: &[&str]) -> bool {
    spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(word))
}

pub(super) fn is_keyword(word: &str) -> bool {
    is_one_of(word, CLOSERS) || is_one_of(word, OTHER_KEYWORDS)
}

pub(super) fn operator(text: &str) -> Option<Binary> {
    let is = |spellings: &[&str]| is_one_of(text, spellings);
    Some(match text {
        ".-" | "-·" | "∸" => Binary::Subtract,
        "×" | "·" | "⋅" | "∗" => Binary::Multiply,
        "<>" | "≠" | "=/=" => Binary::NotEqual,
        "≤" => Binary::LessOrEqual,
        "≥" => Binary::GreaterOrEqual,
        _ if is(&["div"]) => Binary::Divide,
        _ if is(&["mod"]) => Binary::Remainder,
        _ if is(&["and", "&&", "∧"]) => Binary::And,
        _ if is(&["or", "||", "∨"]) => Binary::Or,
        _ => return common_operator(text),
    })
}

/// The digits of a register's name: `x1` and `X1` give `1`.
pub(super) fn register_digits(name: &str) -> Option<&str> {
    name.strip_prefix(['x', 'X']).filter(|rest| is_numeral(rest))
}

/// Names are case-sensitive, but `X1` and `x₁` are `x1`.
pub(super) fn canonical_name(name: &str) -> String {
    let plain = |character| {
        let mut digits = SUBSCRIPTS.chars().zip('0'..='9');
        digits.find(|pair| pair.0 == character).map_or(character, |pair| pair.1)
    };
    let name = if name.is_ascii() { name.to_owned() } else { name.chars().map(plain).collect() };
    register_digits(&name).map(|digits| format!("x{digits}")).unwrap_or(name)
}

/// How a file spells the variables that take inputs by position.
#[derive(Clone, Copy)]
pub(super) enum Registers {
    /// `x1`
    Plain,
    /// `x_1`, in a file that has no plain one.
    Underscored,
}

impl Registers {
    pub fn of<'a>(names: impl Iterator<Item = &'a String> + Clone) -> Registers {
        let is_used = |style: Registers| names.clone().any(|name| style.digits(name).is_some());
        if is_used(Registers::Underscored) && !is_used(Registers::Plain) {
            Registers::Underscored
        } else {
            Registers::Plain
        }
    }

    pub fn digits(self, name: &str) -> Option<&str> {
        match self {
            Registers::Plain => register_digits(name),
            Registers::Underscored => name.strip_prefix("x_").filter(|rest| is_numeral(rest)),
        }
    }

    /// `x1` takes the first input, whose position is 0.
    pub fn position(self, name: &str) -> Option<usize> {
        let digits = self.digits(name).filter(|digits| !digits.starts_with('0'))?;
        digits.parse::<u16>().ok().map(|number| usize::from(number) - 1)
    }
}

fn is_numeral(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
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
