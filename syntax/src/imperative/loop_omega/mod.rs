//! The grammar of LOOP^ω.

mod blocks;
mod commands;
mod conditionals;
mod file;
mod refusals;
mod types;

pub(crate) use file::file;

use crate::kind::Kind;
use crate::lexer::{Dialect, Token};
use crate::parser::{Parsed, Parser, Reader};

pub(crate) const DIALECT: Dialect = Dialect {
    symbols: &[
        "(", ")", "{", "}", ",", ";", ":", ":=", "+", "-", "*", "/", "%", "=", "==", "!=", "<",
        "<=", ">", ">=", "&&", "||", "!", "++", "+=", "-=", "..", "^", "≠", "≤", "≥", "×", "·",
        "⋅", "∗", "∸", "∧", "∨", "&", "|", "#",
    ],
    more_name_characters: "",
    starts_comment,
    has_bracket_comments: true,
};

pub const KEYWORDS: &[&str] = &[
    "cst", "var", "proc", "in", "out", "int", "inc", "dec", "for", "to", "loop", "if", "else",
    "not", "and", "or", "true", "false",
];

struct LoopOmega<'p, 'a> {
    parser: &'p mut Parser<'a>,
    /// How many more `{` than `}` the file has, less those that errors have accounted for.
    missing_closers: isize,
}

impl<'a> Reader<'a> for LoopOmega<'_, 'a> {
    fn parser(&mut self) -> &mut Parser<'a> {
        self.parser
    }
}

/// After an operand, `#` might be meant as "not equal".
fn starts_comment(before: &str, after: &str) -> bool {
    let is_between_commands = || {
        let last = before.chars().rfind(|&last| last == '\n' || !last.is_whitespace());
        matches!(last, None | Some('\n' | ';' | '{' | '}'))
    };
    after.strip_prefix('#').is_some_and(|rest| {
        rest.chars().next().is_none_or(|next| next == '#' || next.is_whitespace())
            && is_between_commands()
    })
}

fn name<'a>(parser: &mut Parser<'a>, role: &str) -> Parsed<Token<'a>> {
    parser.name(role, KEYWORDS)
}

fn is_at_named_procedure(parser: &Parser<'_>) -> bool {
    parser.is_at("proc") && parser.peek_at(1).kind == Kind::Name
}

fn is_at_margin(parser: &Parser<'_>) -> bool {
    parser.peek().starts_line && parser.indentation(parser.peek()) == 0
}

/// Whether a declaration starts here at the left margin, as those at the top of a file do.
fn is_at_outer_declaration(parser: &Parser<'_>) -> bool {
    (is_at_named_procedure(parser) || parser.is_at("cst")) && is_at_margin(parser)
}
