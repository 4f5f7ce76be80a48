//! Whether a place is in the header of a loop or a conditional, from the tokens before it alone.

use super::spellings::{CLOSERS, is_assignment_only, is_keyword, is_one_of};
use crate::kind::Kind;
use crate::lexer::Token;
use crate::operators::Operator;
use crate::parser::LOOKAHEAD;

const BOUNDARIES: &[&str] = &[";", "{", "}", "do", "then", "else", "begin", "skip"];

/// The position of the keyword whose condition or bound these tokens end in.
pub(super) fn header_keyword(tokens: &[Token<'_>]) -> Option<usize> {
    for position in (0..tokens.len().checked_sub(1)?).rev().take(LOOKAHEAD) {
        let (token, next) = (tokens[position], tokens[position + 1]);
        if is_boundary(next) || next.starts_line && ends_operand(token) && is_variable(next) {
            return None;
        }
        let starts_command = token.starts_line || is_boundary(tokens[position.saturating_sub(1)]);
        let is_test = is_one_of(token.text, &["test", "if0", "elif"])
            && starts_command
            && Operator::of(next.text).is_none();
        if is_test || is_one_of(token.text, &["if", "while", "loop", "for", "to"]) {
            return Some(position);
        }
    }
    None
}

fn is_boundary(token: Token<'_>) -> bool {
    is_one_of(token.text, BOUNDARIES)
        || is_one_of(token.text, CLOSERS)
        || is_assignment_only(token.text)
}

fn is_variable(token: Token<'_>) -> bool {
    token.kind == Kind::Name && !is_keyword(token.text)
}

fn ends_operand(token: Token<'_>) -> bool {
    is_variable(token) || token.kind == Kind::Number || token.text == ")"
}

/// In `WHILE a not 0`, the `not` is "not equal". The last of these tokens is the one in question.
pub(super) fn infix_not(tokens: &[Token<'_>]) -> Option<&'static str> {
    let [.., left, word] = *tokens else { return None };
    (word.text.eq_ignore_ascii_case("not") && ends_operand(left) && !word.starts_line)
        .then(|| header_keyword(&tokens[..tokens.len() - 1]))?
        .filter(|&keyword| keyword + 2 < tokens.len())
        .map(|_| "≠")
}
