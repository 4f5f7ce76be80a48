//! `if c { … } else { … }`, and the paper's `if c then … else …`.

use super::LoopOmega;
use crate::diagnostic::Diagnostic;
use crate::imperative::expressions::Expressions;
use crate::kind::Kind;
use crate::lexer::Token;
use crate::parser::{Parsed, Reader};

impl LoopOmega<'_, '_> {
    /// What follows `if`. `keyword` is the first one of a chain.
    pub fn conditional(&mut self, keyword: Token<'_>) -> Parsed {
        self.expression()?;
        let has_then = self.parser.eat("then");
        self.branch(keyword, has_then, "after the condition")?;
        if !self.parser.eat("else") {
            return Ok(());
        }
        let start = self.parser.mark();
        if !self.parser.eat("if") {
            return self.branch(keyword, has_then, "or `if` after `else`");
        }
        self.nested(|this| this.conditional(keyword)).map(|()| self.parser.wrap(start, Kind::If))
    }

    /// After `then`, an assignment, an `inc`, a `dec` or a call can do without braces.
    fn branch(&mut self, keyword: Token<'_>, has_then: bool, context: &str) -> Parsed {
        let (start, first) = (self.parser.mark(), self.parser.peek());
        let is_simple = first.kind == Kind::Name
            && !self.parser.is_at_any(&["if", "loop", "proc"])
            && matches!(self.parser.peek_at(1).text, ":=" | "(");
        if !has_then || !is_simple {
            return self.block(context);
        }
        let ends_in_block = self.nested(Self::unterminated_command)?;
        self.parser.wrap(start, Kind::Block);
        if !self.parser.is_at("else") {
            self.terminator(ends_in_block)?;
        }
        let next = self.parser.peek();
        let is_outside = self.parser.is_at_end()
            || self.parser.is_at_any(&["else", "}"])
            || next.starts_line
                && self.parser.indentation(next) <= self.parser.indentation(keyword);
        if !is_outside {
            let title = "this could be inside the `if` or after it";
            let error = Diagnostic::error(title, next.span, "")
                .with_label(first.span, "the branch starts here")
                .with_hint("put the branch in braces: `{ … }`");
            self.parser.object(error);
        }
        Ok(())
    }
}
