//! Where a definition ends if it has no `;`: before a line that is not indented.

use super::Lambda;
use crate::lexer::Token;

pub(super) struct Layout<'a> {
    /// The indentation of the file's first line.
    pub margin: usize,
    /// Whether a definition has gone without `let` or `;`, so that the others may too.
    pub is_in_use: bool,
    /// The name of the definition being read, outside its inner `let`s, while lines may end it.
    pub definition: Option<Token<'a>>,
}

impl Lambda<'_, '_> {
    pub fn is_at_margin(&self) -> bool {
        let next = self.parser.peek();
        next.starts_line && self.parser.indentation(next) <= self.layout.margin
    }

    /// Whether what could be one more argument starts the file's next item instead.
    pub fn is_at_next_item(&mut self) -> bool {
        let Some(defined) = self.layout.definition else { return false };
        let next = self.parser.peek();
        if next.brackets != defined.brackets || !self.is_at_margin() {
            return false;
        }
        self.layout.is_in_use = self.layout.is_in_use || self.needs_layout(defined);
        if !self.layout.is_in_use {
            self.layout.definition = None;
        }
        self.layout.is_in_use
    }

    /// Whether the text from here on makes no sense as part of the definition: no `;` or `in` comes
    /// before the next `let`, or it uses what is being defined.
    fn needs_layout(&self, defined: Token<'_>) -> bool {
        let (mut open_lets, mut is_used) = (0, false);
        let mut before = self.parser.previous();
        for &token in self.parser.rest() {
            match token.text {
                "let" if self.ends_operand(before) => return true,
                "let" => open_lets += 1,
                "in" if open_lets == 0 => return false,
                "in" => open_lets -= 1,
                ";" => return self.is_at_free_name() && self.parser.is_at(defined.text),
                text => is_used |= text == defined.text && self.is_name(defined),
            }
            before = token;
        }
        self.is_at_free_name() || is_used && (self.is_at_name() || !self.scope.has(defined.text))
    }
}
