//! Comments that read as the rest of an expression, and so may not be meant as comments.

use super::loop_while::{DIALECT, canonical_name, is_one_of};
use crate::kind::Kind;
use crate::lexer::{Lexer, Token};
use crate::operators::{Level, Operator};
use crate::parser::LOOKAHEAD;

/// A file can have this many doubts of one kind before the rest go unreported.
pub(super) const MOST_OF_A_KIND: usize = 20;

/// The start of a comment that goes on with the expression before it.
#[derive(Clone, Default)]
pub(super) struct Continuation<'a> {
    /// Its names and numerals.
    pub operands: Vec<&'a str>,
    pub has_test: bool,
    /// The token that follows it, or nothing at the end of the line.
    pub end: &'a str,
    /// Whether it closes a bracket that was open before the comment.
    pub closes_bracket: bool,
    /// Whether a comment that is meant as one follows it.
    pub has_remark: bool,
}

impl<'a> Continuation<'a> {
    /// `rest` starts after the comment's sign, which follows `last`. Gives `None` for prose.
    pub fn of(last: Token<'_>, rest: &'a str, is_keyword: fn(&str) -> bool) -> Option<Self> {
        let rest = &rest[..rest.floor_char_boundary(2 * LOOKAHEAD)];
        // Further signs of the same kind may be operators too.
        let with_operators = rest.replace("//", "/ ").replace('#', "=");
        let lexer = Lexer::new(&with_operators, &DIALECT);
        let (mut found, mut before_remark) = (Continuation::default(), None);
        let (mut wants_operand, mut depth, mut read) = (true, 0, 0);
        let open = last.brackets - i32::from(last.text == ")");
        for (offset, word) in lexer.ahead(0) {
            // Only an operator carries it over to the next line.
            if rest[read..offset].contains('\n') && (!wants_operand || read == 0) {
                break;
            }
            read = offset + word.len();
            if !wants_operand
                && depth <= 0
                && ["//", "#"].iter().any(|sign| rest[offset..].starts_with(sign))
            {
                before_remark
                    .get_or_insert_with(|| Continuation { has_remark: true, ..found.clone() });
            }
            match (wants_operand, word, Operator::of(word)) {
                (true, "(", _) => depth += 1,
                (true, "-" | "!" | "¬" | "~", _) => {}
                (true, ..) if word.eq_ignore_ascii_case("not") => {}
                (true, ..) if word.starts_with(is_word) && !is_keyword(word) => {
                    found.operands.push(&rest[offset..read]);
                    wants_operand = false;
                }
                (true, ..) => break,
                (false, ")", _) if open + depth > 0 => {
                    depth -= 1;
                    found.closes_bracket |= depth < 0;
                }
                (false, _, Some(operator)) => {
                    found.has_test |= operator.level() <= Level::Comparison;
                    wants_operand = true;
                }
                (false, ..) => {
                    found.end = &rest[offset..read];
                    break;
                }
            }
        }
        let whole = (!wants_operand && depth <= 0).then_some(found);
        let is_ended =
            |whole: &Self| whole.closes_bracket || is_one_of(whole.end, &["do", "then", "{"]);
        if whole.as_ref().is_some_and(is_ended) { whole } else { before_remark.or(whole) }
    }

    /// Whether it has only numerals and names that the program uses.
    pub fn is_among(&self, names: &Names) -> bool {
        self.operands.iter().all(|word| is_numeral(word) || names.contains(&canonical_name(word)))
    }
}

pub(super) type Names = loopc_memory::FxHashSet<String>;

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
