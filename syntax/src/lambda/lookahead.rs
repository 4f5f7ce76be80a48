//! Telling forms apart by the tokens ahead.

use super::Lambda;
use super::angles::angle_brackets;
use super::t_text::PRIMITIVES;
use super::terms::{BINDER_ENDS, EQUALS, LAMBDAS};
use super::view::projection;
use crate::kind::Kind;
use crate::lexer::Token;
use crate::parser::LOOKAHEAD;

impl Lambda<'_, '_> {
    pub fn is_name(&self, token: Token<'_>) -> bool {
        token.kind == Kind::Name && !self.forms.keywords.contains(&token.text)
    }

    /// Whether the next token is a name that stands for nothing here.
    pub fn is_at_free_name(&self) -> bool {
        let name = self.parser.peek().text;
        let is_predefined = PRIMITIVES.contains(&name) || projection(name).is_some();
        self.is_at_name() && !self.scope.has(name) && !(self.forms.has_tuples && is_predefined)
    }

    /// Whether the next token is this word, and no variable.
    pub fn is_at_word(&self, word: &str) -> bool {
        self.parser.is_at(word) && !self.scope.has(word)
    }

    pub fn ends_operand(&self, token: Token<'_>) -> bool {
        self.is_name(token) || token.kind == Kind::Number || matches!(token.text, ")" | "⟩" | "end")
    }

    /// Whether at least so many patterns start so far ahead, and one of `ends` follows them.
    pub fn has_patterns(&self, distance: usize, fewest: usize, ends: &[&str]) -> bool {
        let level = self.parser.peek_at(distance).brackets;
        let ahead = self.parser.rest().iter().skip(distance).take(LOOKAHEAD);
        let (mut count, mut is_in_type, mut wants_type) = (0, false, false);
        for &token in ahead.filter(|token| token.brackets <= level) {
            match token.text {
                ":" => (is_in_type, wants_type) = (true, true),
                "->" | "→" | "*" | "×" if is_in_type => wants_type = true,
                text if text == "(" || self.is_name(token) => {
                    is_in_type = std::mem::take(&mut wants_type);
                    count += usize::from(!is_in_type);
                }
                text => return count >= fewest && ends.contains(&text),
            }
        }
        false
    }

    /// Whether this is one of these words with parameters and a body, which no application has.
    pub fn is_at_binder(&self, words: &[&str]) -> bool {
        self.parser.is_at_any(words) && self.has_patterns(1, 1, BINDER_ENDS)
    }

    pub fn is_at_lambda(&self) -> bool {
        self.parser.is_at_any(LAMBDAS) || self.is_at_binder(&["lam", "lambda", "function"])
    }

    /// ML's `fun f x =` or `val x =`.
    pub fn is_at_declaration(&self) -> bool {
        (self.parser.is_at("fun") || self.is_at_word("val"))
            && (self.parser.peek_at(1).text == "rec" && self.has_patterns(2, 1, EQUALS)
                || self.has_patterns(1, 1, EQUALS))
    }

    /// The same after `let`, where `val` may also be a function that is being defined.
    pub fn is_at_first_declaration(&mut self) -> bool {
        if self.parser.is_at("val") && self.has_val_declarations.is_none() {
            let rest = self.parser.rest();
            let declares = |index: usize| {
                (index == 0 || rest[index - 1].text != "in")
                    && (rest[index + 1].text == "rec" || self.has_patterns(index + 1, 1, EQUALS))
            };
            let mut places = (0..rest.len()).filter(|&index| rest[index].text == "val");
            let mut body = rest.iter().skip_while(|token| token.text != "in");
            let has_end = body.any(|token| token.text == "end") && !self.scope.has("end");
            self.has_val_declarations = Some(has_end && places.all(declares));
        }
        self.is_at_declaration()
            && (self.parser.is_at("fun") || self.has_val_declarations == Some(true))
    }

    /// Whether this `<` after an operand opens a tuple. In `(a < b, c > d)` it does not.
    pub fn is_at_tuple_argument(&mut self) -> bool {
        let angles = self.angles.get_or_insert_with(|| angle_brackets(self.parser.rest()));
        let has_operand_after = angles.get(&self.parser.peek().span.range().start);
        has_operand_after.is_some_and(|&has_operand| !has_operand || self.closer != ")")
    }
}
