//! Comments that read as the rest of an expression, and so may not be meant as comments.

use super::loop_while::{DIALECT, canonical_name};
use crate::kind::Kind;
use crate::lexer::{Lexer, Token};
use crate::operators::{Level, Operator};
use crate::parser::LOOKAHEAD;

/// A file can have this many doubts of one kind before the rest go unreported.
pub(super) const MOST_OF_A_KIND: usize = 20;

/// The start of a comment that goes on with the expression before it.
pub(super) struct Continuation<'a> {
    /// Its names and numerals.
    pub operands: Vec<&'a str>,
    pub has_test: bool,
    /// The token that follows it, or nothing at the end of the line.
    pub end: &'a str,
    /// Whether it closes a bracket that was open before the comment.
    pub closes_bracket: bool,
}

impl<'a> Continuation<'a> {
    /// `rest` starts after the comment's sign, which follows `last`. Gives `None` for prose.
    pub fn of(last: Token<'_>, rest: &'a str, is_keyword: fn(&str) -> bool) -> Option<Self> {
        let cut = rest.char_indices().take(2 * LOOKAHEAD).find(|pair| pair.1 == '\n');
        let line = &rest[..cut.map_or(rest.floor_char_boundary(2 * LOOKAHEAD), |pair| pair.0)];
        // Further signs of the same kind are operators too.
        let line_with_operators = line.replace("//", "/ ").replace('#', "=");
        let lexer = Lexer::new(&line_with_operators, &DIALECT);
        let mut found =
            Continuation { operands: Vec::new(), has_test: false, end: "", closes_bracket: false };
        let (mut wants_operand, mut depth) = (true, 0);
        let open = last.brackets - i32::from(last.text == ")");
        for (offset, word) in lexer.ahead(0) {
            let written = &line[offset..offset + word.len()];
            match (wants_operand, word, Operator::of(word)) {
                (true, "(", _) => depth += 1,
                (true, "-" | "!" | "¬" | "~", _) => {}
                (true, ..) if word.eq_ignore_ascii_case("not") => {}
                (true, ..) if word.starts_with(is_word) && !is_keyword(word) => {
                    found.operands.push(written);
                    wants_operand = false;
                }
                (true, ..) => return None,
                (false, ")", _) if open + depth > 0 => {
                    depth -= 1;
                    found.closes_bracket |= depth < 0;
                }
                (false, _, Some(operator)) => {
                    found.has_test |= operator.level() <= Level::Comparison;
                    wants_operand = true;
                }
                (false, ..) => {
                    found.end = written;
                    break;
                }
            }
        }
        (!wants_operand && depth <= 0).then_some(found)
    }

    /// Whether it has only numerals and names that the program uses.
    pub fn is_among(&self, names: &Names) -> bool {
        self.operands.iter().all(|word| is_numeral(word) || names.contains(&canonical_name(word)))
    }
}

pub(super) type Names = rustc_hash::FxHashSet<String>;

pub(super) fn names_of(tokens: &[Token<'_>]) -> Names {
    let names = tokens.iter().filter(|token| token.kind == Kind::Name);
    names.map(|token| canonical_name(token.text)).collect()
}

/// Where `sign` starts, if it comes next on the line of a token that can end an operand.
pub(super) fn after_operand(
    text: &str,
    token: Token<'_>,
    sign: &str,
    is_keyword: fn(&str) -> bool,
) -> Option<usize> {
    let rest = text[token.span.range().end..]
        .trim_start_matches(|next: char| next != '\n' && next.is_whitespace());
    let is_operand = || {
        token.text == ")"
            || matches!(token.kind, Kind::Name | Kind::Number) && !is_keyword(token.text)
    };
    (rest.starts_with(sign) && is_operand()).then_some(text.len() - rest.len())
}

pub(super) fn is_numeral(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_word(first: char) -> bool {
    first == '_' || first.is_alphanumeric()
}
