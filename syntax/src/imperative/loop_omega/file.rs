//! The top level of a file.

use super::{KEYWORDS, LoopOmega, is_at_margin, is_at_named_procedure, is_at_outer_declaration};
use crate::diagnostic::{Diagnostic, closest};
use crate::imperative::quotients;
use crate::kind::Kind;
use crate::parser::{Mark, Parsed, Parser};

pub(crate) fn file(parser: &mut Parser<'_>) {
    let doubts =
        quotients::doubts(parser.text, parser.rest(), |word| KEYWORDS.contains(&word), |_| false);
    if let Some(quotient) = quotients::refused(&doubts) {
        parser.split_again(&mut |_, _, offset| quotient(offset));
    }
    doubts.into_iter().for_each(|doubt| parser.report(doubt));
    let count = |text| parser.rest().iter().filter(|token| token.text == text).count() as isize;
    let mut reader = LoopOmega { missing_closers: count("{") - count("}"), parser };
    let (mut anonymous, mut previous) = (None, reader.parser.mark());
    while !reader.parser.is_at_end() {
        let (start, first) = (reader.parser.mark(), reader.parser.peek());
        let is_anonymous = first.text == "proc" && reader.parser.peek_at(1).text == "(";
        let is_declaration = reader.parser.is_at_any(&["proc", "cst"]);
        if first.kind == Kind::Name && is_at_margin(reader.parser) {
            reader.parser.resume();
        }
        if let Err(error) = reader.declaration() {
            // What is no declaration may be the rest of the one before.
            reader.parser.fail(if is_declaration { start } else { previous }, error);
            reader.skip_declaration(start);
        } else if let Some(keyword) = anonymous.take() {
            let title = "only the last procedure can be anonymous";
            let error = Diagnostic::error(title, keyword, "this has no name");
            reader.parser.object(error.with_hint("name it, or move it to the end of the file"));
        }
        (anonymous, previous) = (is_anonymous.then_some(first.span).or(anonymous), start);
    }
}

impl LoopOmega<'_, '_> {
    fn declaration(&mut self) -> Parsed {
        let (start, first) = (self.parser.mark(), self.parser.peek());
        let ends_in_block = if self.parser.eat("cst") {
            let is_procedure = self.constant()?;
            self.parser.wrap(start, Kind::Constant);
            is_procedure
        } else if self.parser.eat("proc") {
            if !self.parser.is_at("(") {
                self.parser.declared_name("the procedure's name", KEYWORDS)?;
            }
            self.procedure(start)?;
            true
        } else {
            let hint = match closest(first.text, ["proc", "cst"]) {
                Some(keyword) => format!("did you mean `{keyword}`?"),
                None if first.text == "}" => "this `}` closes nothing; remove it".into(),
                None => "commands go inside a procedure: `proc main(in n: int; out r: int) { … }`"
                    .into(),
            };
            return Err(self.parser.expected("`proc` or `cst`").with_hint(hint));
        };
        self.terminator(ends_in_block)
    }

    /// Goes to the next declaration. While a `}` is left over, this is still inside a procedure.
    fn skip_declaration(&mut self, start: Mark) {
        while !self.parser.is_at_end() {
            let parser = &*self.parser;
            let is_next = parser.is_at("cst")
                || is_at_named_procedure(parser)
                || (parser.is_at("proc")
                    || parser.peek().kind == Kind::Name && is_at_margin(parser))
                    && parser.mark() != start
                    && matches!(parser.previous().text, "}" | ";");
            if is_next && (self.missing_closers >= 0 || is_at_outer_declaration(parser)) {
                break;
            }
            self.missing_closers += isize::from(parser.is_at("}") && self.missing_closers < 0);
            self.skip_token_or_block();
        }
        self.parser.wrap(start, Kind::Error);
    }
}
