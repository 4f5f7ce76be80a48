//! The grammar of LOOP, WHILE and IMP. It takes the spellings of many courses, and refuses
//! whatever could be read in two ways.

mod assertions;
mod bodies;
mod commands;
mod file;
mod hash;
mod headers;
mod lookalikes;
mod refusals;
mod spellings;

pub(crate) use file::file;
pub use refusals::no_reading;
pub(crate) use spellings::DIALECT;
pub use spellings::{canonical_name, register_digits};
pub(super) use spellings::{is_one_of, update_operator};

use self::refusals::Unsupported;
use self::spellings::{ASSIGNMENTS, is_keyword};
use crate::lexer::Token;
use crate::parser::{Parsed, Parser, Reader};
use crate::source::Span;

struct LoopWhile<'p, 'a> {
    parser: &'p mut Parser<'a>,
    /// Whether every `end` in the file is needed by a `begin`, so that none is a closer.
    is_end_a_bracket: bool,
    last_closer: Option<Span>,
    /// The keyword of a construct that took a closer indented for one further out, and that closer.
    misaligned: Option<(Token<'a>, Token<'a>)>,
    /// The last `else`, outside brackets, whose branch ended with a closer.
    closed_else: Option<Span>,
    /// How far the last construct that lacked its closer is indented.
    unclosed_indentation: Option<usize>,
    /// How many closers may belong to constructs that could not be read.
    spare_closers: usize,
    /// What has been refused once, and needs no second error.
    refused: Vec<Unsupported>,
}

impl<'a> Reader<'a> for LoopWhile<'_, 'a> {
    fn parser(&mut self) -> &mut Parser<'a> {
        self.parser
    }
}

impl LoopWhile<'_, '_> {
    fn is_at(&self, spellings: &[&str]) -> bool {
        is_one_of(self.parser.peek().text, spellings)
    }

    fn eat(&mut self, spellings: &[&str]) -> bool {
        self.is_at(spellings).then(|| self.parser.advance()).is_some()
    }

    fn is_at_assignment(&self) -> bool {
        ASSIGNMENTS.contains(&self.parser.peek_at(1).text)
    }

    fn variable(&mut self, role: &str) -> Parsed {
        let text = self.parser.peek().text;
        if is_keyword(text) {
            let hint =
                format!("`{text}` is a keyword, in any letter case; `{text}_` can be a name");
            return Err(self.parser.expected(role).with_hint(hint));
        }
        self.parser.name(role, &[]).map(drop)
    }
}
