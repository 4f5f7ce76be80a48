//! Blocks, and how one goes on after a command that cannot be read.

use super::refusals::foreign_operator;
use super::{LoopOmega, is_at_named_procedure, is_at_outer_declaration, name};
use crate::kind::Kind;
use crate::parser::{Mark, Parsed, Parser, Reader};

impl LoopOmega<'_, '_> {
    pub fn block(&mut self, context: &str) -> Parsed {
        let (start, opener) = (self.parser.mark(), self.parser.peek());
        if self.parser.is_at("{") {
            self.nested(|this| {
                this.parser.advance();
                this.commands()
            })?;
            let closed = match is_at_outer_declaration(self.parser) {
                true => {
                    Err(self.parser.never_closed("}", opener, "the next declaration starts here"))
                }
                false => self.parser.close("}", opener),
            };
            let Err(error) = closed else {
                self.annotation();
                self.parser.wrap(start, Kind::Block);
                return Ok(());
            };
            self.parser.fail(start, error);
            self.missing_closers -= 1;
        } else {
            let hint =
                foreign_operator(self.parser).unwrap_or("a body is always in braces: `{ … }`");
            let error = self.parser.expected(&format!("`{{` {context}")).with_hint(hint);
            if self.missing_closers >= 0 || opener.kind != Kind::Name && opener.text != "}" {
                return Err(error);
            }
            // A `}` is left over, so only the `{` is missing.
            self.parser.fail(start, error);
            self.missing_closers += 1;
            self.nested(Self::commands)?;
            if self.parser.eat("}") {
                self.annotation();
            }
        }
        self.parser.wrap(start, Kind::Error);
        Ok(())
    }

    /// Passes over a token. A block is read, since it may have mistakes of its own.
    pub fn skip_token_or_block(&mut self) {
        let start = self.parser.mark();
        if !self.parser.is_at("{") {
            self.parser.skip();
        } else if self.parser.previous().text == "_" || !can_be_block(self.parser) {
            self.parser.skip();
            self.parser.doubt(start);
            self.parser
                .skip_until(|parser| parser.peek().starts_line || parser.is_at_any(&["}", ";"]));
            if self.parser.is_at("}") {
                self.parser.skip();
            }
        } else if let Err(error) = self.block("") {
            self.parser.fail(start, error);
        }
    }

    fn commands(&mut self) -> Parsed {
        while !self.is_at_block_end() {
            let start = self.parser.mark();
            if self.parser.eat(";") {
                continue;
            }
            if self.parser.peek().starts_line || is_at_command(self.parser) {
                self.parser.resume();
            }
            if let Err(error) = self.command() {
                self.parser.fail(start, error);
                self.skip_command(start);
            }
        }
        Ok(())
    }

    fn is_at_block_end(&self) -> bool {
        let parser = &*self.parser;
        parser.is_at("}")
            || parser.is_at_end()
            || self.missing_closers > 0 && (parser.is_at("else") || is_at_outer_declaration(parser))
    }

    fn skip_command(&mut self, start: Mark) {
        loop {
            let parser = &*self.parser;
            let (next, is_enclosed) = (parser.peek(), parser.is_in_brackets(start));
            let has_ended = match parser.previous().text {
                _ if parser.mark() == start => false,
                ";" => !is_enclosed && !parser.is_at("else"),
                "}" => !is_enclosed && !parser.is_at_any(&["else", "(", ")", ","]),
                _ => false,
            };
            let is_at_next = next.starts_line && parser.mark() != start && is_at_command(parser);
            if has_ended || is_at_next || parser.is_at("}") || parser.is_at_end() {
                break;
            }
            self.skip_token_or_block();
        }
        self.parser.wrap(start, Kind::Error);
    }

    /// `_x` or `_{x, …}`, unless the word starts a command about a variable called `_x`.
    fn annotation(&mut self) {
        let (token, after) = (self.parser.peek(), self.parser.peek_at(1));
        let is_command =
            after.text == ":=" || after.text == "(" && !self.parser.previous().touches(token);
        if !token.text.starts_with('_') || is_command {
            return;
        }
        let start = self.parser.mark();
        let annotation = self.parser.node(Kind::Annotation, |parser| {
            if !parser.eat("_") {
                parser.take_prefixed_name();
                return Ok(());
            }
            parser
                .expect("{", "after `_`")
                .map_err(|error| error.with_hint("an annotation is `_x` or `_{x, y}`"))?;
            let first = parser.mark();
            while !parser.is_at("}") && (parser.mark() == first || parser.eat(",")) {
                name(parser, "a variable's name")?;
            }
            parser.close("}", after)
        });
        if let Err(error) = annotation {
            self.parser.fail(start, error);
            self.parser
                .skip_until(|parser| parser.peek().starts_line || parser.is_at_any(&["}", ";"]));
            if self.parser.is_at("}") && !self.parser.peek().starts_line {
                self.parser.skip();
            } else {
                self.missing_closers -= isize::from(after.text == "{");
            }
            self.parser.wrap(start, Kind::Error);
        }
    }
}

/// Whether what follows this `{` is the start or the end of some commands.
fn can_be_block(parser: &Parser<'_>) -> bool {
    let next = parser.peek_at(1);
    next.starts_line || next.kind == Kind::Name || matches!(next.text, "{" | "}" | "(")
}

fn is_at_command(parser: &Parser<'_>) -> bool {
    parser.is_at_any(&["cst", "var", "inc", "dec", "for", "loop", "if"])
        || is_at_named_procedure(parser)
        || parser.peek().kind == Kind::Name
            && !parser.is_at("proc")
            && matches!(parser.peek_at(1).text, ":=" | "(" | "=" | "++" | "+=" | "-=")
}
