//! The reader's state, and how it goes on after an error.

use loopc_syntax::{Cursor, Diagnostic, Dialect, Span};

pub(super) const DIALECT: Dialect = Dialect {
    symbols: &[
        "(", ")", "{", "}", ",", ";", ":", ":=", "+", "-", "*", "/", "%", "=", "==", "!=", "<",
        "<=", ">", ">=", "&&", "||", "!", "++", "+=", "-=", "..",
    ],
    more_name_characters: "",
    starts_comment: |_, _| false,
};

const MOST_ERRORS: usize = 20;

pub(super) struct Reader<'a> {
    pub cursor: Cursor<'a>,
    pub is_strict: bool,
    pub errors: Vec<Diagnostic>,
    /// Set once further errors would only repeat the last.
    pub has_given_up: bool,
}

impl Reader<'_> {
    /// Notes an error and skips the rest of its command, so that later ones are found too.
    pub fn recover(&mut self, error: Diagnostic) {
        if self.has_given_up {
            return;
        }
        self.errors.push(error);
        let mut depth = 0_usize;
        while !(self.cursor.is_at_end() || depth == 0 && self.cursor.is_at("}")) {
            match self.cursor.advance().text {
                "{" => depth += 1,
                "}" => depth -= 1,
                ";" => {}
                _ => continue,
            }
            if depth == 0
                && self.cursor.peek().starts_line
                && !self.cursor.is_at_any(&["else", "out"])
            {
                break;
            }
        }
        self.has_given_up = self.cursor.is_at_end() || self.errors.len() >= MOST_ERRORS;
    }

    /// Under `--strict`, refuses a construct that the paper does not have.
    pub fn shorthand(&mut self, what: &str, span: Span, hint: &str) {
        if self.is_strict {
            let title = format!("{what} shorthand, which --strict refuses");
            self.errors
                .push(Diagnostic::error(title, span, "not in the core language").with_hint(hint));
        }
    }
}
