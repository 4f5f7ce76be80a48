//! A file: definitions, and then the term that is the program.

use super::{Forms, Lambda};
use crate::parser::{Mark, Parsed, Parser};

pub(super) fn file(parser: &mut Parser<'_>, forms: &'static Forms) {
    // Where the last `;` was. What went wrong since then may be why an item does not end well.
    let mut since = parser.mark();
    let mut reader = Lambda { spare_levels: (since, 0), parser, forms, open_lists: 0 };
    loop {
        let start = reader.parser.mark();
        if reader.parser.is_at("let") {
            reader.parser.resume();
        }
        if let Err(error) = reader.item(since) {
            reader.recover(start, error, &[";"]);
            reader.parser.doubt(start);
            if reader.parser.is_at("in") {
                reader.parser.skip();
            }
        }
        if reader.parser.eat(";") {
            since = reader.parser.mark();
        }
        if reader.parser.is_at_end() {
            return;
        }
    }
}

impl Lambda<'_, '_> {
    /// A definition or the final term, up to its `;`.
    fn item(&mut self, since: Mark) -> Parsed {
        let start = self.parser.mark();
        if !self.parser.is_at("let") {
            self.body()?;
        } else {
            self.part(&[";"], |this| {
                this.binding()?;
                if this.parser.is_at_any(&[";", "in", ""]) {
                    return Ok(());
                }
                let error = this.parser.expected("`;` or `in` after the value");
                Err(error.with_hint("end each definition with `;`"))
            });
            if !self.parser.is_at("in") {
                return Ok(());
            }
            self.let_chain(start)?;
            (self.forms.suffix)(self, start)?;
        }
        let after = self.parser.peek_at(usize::from(self.parser.is_at(";")));
        if after.text.is_empty() {
            return Ok(());
        }
        if self.parser.is_in_doubt(since) {
            self.parser.excuse();
        }
        let hint = "a file is definitions `let x = t;` and then one term";
        Err(after.in_place_of("the end of the file").with_hint(hint))
    }
}
