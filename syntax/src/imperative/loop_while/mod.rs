//! The grammar of LOOP, WHILE, IMP and GOTO. It takes the spellings of many courses, and refuses
//! whatever could be read in two ways.

mod assertions;
mod bodies;
mod commands;
mod conditionals;
mod davis;
mod declarations;
mod definitions;
mod file;
mod hash;
mod headers;
mod jumps;
mod layout;
mod lookalikes;
mod prose;
mod refusals;
mod registers;
mod spellings;
mod survey;
mod view;

pub(crate) use file::{file, goto_file};
pub use refusals::arrays;
pub use registers::Registers;
pub(crate) use spellings::{
    ASSIGNMENTS, CLOSERS, DIALECT, NEGATIONS, UPDATES, is_one_of, unquoted,
};

pub use spellings::{canonical_name, natural_order, register_digits};
pub use view::{Call, Function, Statement};

use self::spellings::{is_keyword, update_operator};
use self::survey::Survey;
use crate::lexer::Token;
use crate::parser::{Mark, Parsed, Parser, Reader};
use crate::source::Span;

struct LoopWhile<'p, 'a> {
    parser: &'p mut Parser<'a>,
    survey: Survey<'a>,
    /// The start of the innermost construct whose body a closer will end.
    enclosing: Option<Mark>,
    is_in_header: bool,
    is_in_match: bool,
    /// The keyword of a construct that took a closer indented for one further out, and that closer.
    misaligned: Option<(Token<'a>, Token<'a>)>,
    /// The last `else`, outside brackets, whose branch ended with a closer.
    closed_else: Option<Span>,
    /// How far the last construct that lacked its closer is indented.
    unclosed_indentation: Option<usize>,
    /// How many closers may belong to constructs that could not be read.
    spare_closers: usize,
    /// Whether exceptions have been refused, which needs no second error.
    has_refused_exceptions: bool,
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

    /// Whether the next word is a variable that changes, whatever else it could be.
    fn is_at_change(&self) -> bool {
        self.is_at_assignment() || update_operator(self.parser.peek_at(1).text).is_some()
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
