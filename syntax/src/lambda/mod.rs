//! PCF and System T: files of definitions, binders, operators and types. Each language adds its
//! own forms.

mod angles;
mod binders;
mod file;
mod foreign;
mod layout;
mod lookahead;
pub(crate) mod pcf;
mod scope;
pub mod t_text;
mod terms;
mod view;

pub use view::{Binding, Form, Pattern, Term, Type, TypeDefinition};

use loopc_memory::{FxHashMap, FxHashSet};

use self::foreign::{Lack, NO_TUPLES};
use self::layout::Layout;
use self::scope::Scope;
use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::lexer::Token;
use crate::parser::{LOOKAHEAD, Mark, Parsed, Parser, Reader};

/// What sets one of the two languages apart.
struct Forms {
    keywords: &'static [&'static str],
    operators: &'static [&'static str],
    lacks: &'static [Lack],
    /// Also cells.
    has_tuples: bool,
    /// Reads a form that reaches as far to the right as it can, if one starts here.
    open_form: fn(&mut Lambda<'_, '_>) -> Parsed<bool>,
    /// Reads a form that can be applied or be an argument, if one starts here.
    atom: fn(&mut Lambda<'_, '_>, is_argument: bool) -> Parsed<bool>,
    /// Reads what may follow the body of a binder, or a term in brackets.
    suffix: fn(&mut Lambda<'_, '_>, start: Mark) -> Parsed,
}

struct Lambda<'p, 'a> {
    parser: &'p mut Parser<'a>,
    forms: &'static Forms,
    /// How many binders, starting at this token, belong to a level that is already counted.
    spare_levels: (Mark, usize),
    /// How many lists in brackets are being read.
    open_lists: usize,
    /// The bracket that closes the innermost. If that is `>`, it is no operator.
    closer: &'static str,
    /// Where the last term ended.
    term_end: Mark,
    scope: Scope<'a>,
    type_names: FxHashSet<&'a str>,
    layout: Layout<'a>,
    /// Whether `let val` is ML's, once that has been asked.
    has_val_declarations: Option<bool>,
    /// The `<`s that may open a tuple, once one has been met.
    angles: Option<FxHashMap<usize, bool>>,
}

/// The bracket that matches one which opens a tuple or a substitution.
fn closer_of(opener: Token<'_>) -> &'static str {
    match opener.text {
        "<" => ">",
        "⟨" => "⟩",
        "[" => "]",
        _ => ")",
    }
}

/// Whether a `--` at the start of `after` stands apart from the text before it, or from a word after
/// it, as a comment does.
fn is_at_dashes(before: &str, after: &str) -> bool {
    let Some(rest) = after.strip_prefix("--") else { return false };
    before.is_empty()
        || before.ends_with(|last: char| last.is_whitespace() || last == ';')
        || rest.starts_with(' ') && rest.trim_start_matches(' ').starts_with(char::is_alphabetic)
}

fn starts_line(before: &str) -> bool {
    before.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|last| last == '\n')
}

impl<'a> Reader<'a> for Lambda<'_, 'a> {
    fn parser(&mut self) -> &mut Parser<'a> {
        self.parser
    }
}

impl Lambda<'_, '_> {
    /// Says that this many binders, if they come next, are not to count as nesting. A loop of
    /// another language is one level there, and a bracket and two binders here.
    fn spare(&mut self, levels: usize) {
        self.spare_levels = (self.parser.mark(), levels);
    }

    /// Reads items between commas and the bracket after them, one level deeper. Gives their number.
    fn list(&mut self, opener: Token<'_>, item: impl Fn(&mut Self) -> Parsed) -> Parsed<usize> {
        self.nested(|this| {
            let (closer, mut count) = (closer_of(opener), 0);
            let outer = std::mem::replace(&mut this.closer, closer);
            this.open_lists += 1;
            while !this.parser.is_at(closer) && (count == 0 || this.parser.eat(",")) {
                this.part(&[",", closer], &item);
                count += 1;
            }
            this.open_lists -= 1;
            this.closer = outer;
            this.parser.close(closer, opener).map(|()| count)
        })
    }

    /// Whether the token after the next is a bracket that touches it, as in `succ(x)`.
    fn is_at_call(&self) -> bool {
        let (name, next) = (self.parser.peek(), self.parser.peek_at(1));
        next.text == "(" && name.touches(next)
    }

    /// Refuses what starts here, in a language without tuples.
    fn require_tuples(&mut self, start: Mark) -> Parsed {
        if self.forms.has_tuples {
            return Ok(());
        }
        let span = self.parser.span_from(start);
        Err(Diagnostic::error("PCF has no tuples", span, "these brackets must hold one item")
            .with_hint(NO_TUPLES))
    }

    /// Reads a part of a construct, which one of `ends` should follow. If that fails, the part is
    /// an `Error`.
    fn part(&mut self, ends: &[&str], read: impl FnOnce(&mut Self) -> Parsed) {
        let start = self.parser.mark();
        if let Err(error) = read(self) {
            self.recover(start, error, ends);
        }
    }

    /// Reports the error, and goes on to one of `ends` or to the end of something further out.
    fn recover(&mut self, start: Mark, error: Diagnostic, ends: &[&str]) {
        let foreign = self.foreign().filter(|foreign| foreign.range() == error.range());
        self.parser.fail(start, foreign.unwrap_or(error));
        let (first, stop) = (self.parser.token_at(start), self.parser.mark());
        loop {
            let (next, is_level) = (self.parser.peek(), self.parser.open_brackets(start) <= 0);
            match next.text {
                "" | "in" => break,
                ";" if self.is_at_loop_condition() => self.parser.skip(),
                ";" => break,
                ")" if is_level && self.open_lists > 0 => break,
                text if is_level && ends.contains(&text) => break,
                "let" if self.parser.mark() == stop && ends.contains(&";") => break,
                "let"
                    if next.starts_line
                        && self.parser.indentation(next) <= self.parser.indentation(first) =>
                {
                    break;
                }
                // It may have mistakes of its own.
                "let" => {
                    _ = self.nested(|this| {
                        this.part(ends, Self::term);
                        Ok(())
                    })
                }
                _ => self.parser.skip(),
            }
        }
        // With nothing there at all, it may be the separator that is out of place.
        if self.parser.mark() != stop || stop == start || self.parser.missing_closers() != 0 {
            self.parser.doubt(start);
        }
        self.parser.wrap(start, Kind::Error);
    }

    /// Whether this `;` is the one of a `while`, and does not end a definition.
    fn is_at_loop_condition(&self) -> bool {
        let mut ahead = self.parser.rest().iter().skip(1).take(LOOKAHEAD).map(|token| token.text);
        self.forms.keywords.contains(&"do")
            && ahead.find(|text| matches!(*text, ";" | "while" | "do")) == Some("do")
    }
}
