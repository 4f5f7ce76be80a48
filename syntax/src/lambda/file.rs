//! A file: definitions, and then the term that is the program.

use super::layout::Layout;
use super::scope::Scope;
use super::terms::EQUALS;
use super::{Forms, Lambda};
use crate::kind::Kind;
use crate::parser::{Mark, Parsed, Parser};

pub(super) fn file(parser: &mut Parser<'_>, forms: &'static Forms) {
    // Where the last `;` was. What went wrong since then may be why an item does not end well.
    let mut since = parser.mark();
    let mut scope = Scope::default();
    // A substitution comes after the term that it binds in.
    for [name, arrow] in parser.rest().array_windows() {
        if matches!(arrow.text, "<-" | "←") {
            scope.bind(name.text);
        }
    }
    let margin = parser.indentation(parser.peek());
    let mut reader = Lambda {
        spare_levels: (since, 0),
        parser,
        forms,
        open_lists: 0,
        closer: "",
        term_end: since,
        scope,
        type_names: Default::default(),
        layout: Layout { margin, is_in_use: false, definition: None },
        has_val_declarations: None,
        angles: None,
    };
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
        while reader.parser.eat(";") {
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
        let (start, has_let) = (self.parser.mark(), self.parser.is_at("let"));
        if self.is_at_word("type")
            && self.is_name(self.parser.peek_at(1))
            && self.parser.peek_at(2).text == "="
        {
            return self.type_definition();
        }
        let is_equation = self.is_at_free_name() && self.has_patterns(0, 1, EQUALS);
        if !has_let && !is_equation && !self.is_at_declaration() {
            self.body()?;
        } else {
            let is_ml = has_let && matches!(self.parser.peek_at(1).text, "fun" | "val");
            self.layout.is_in_use |= !has_let;
            self.part(&[";"], |this| this.binding(true).and_then(|()| this.end_definition()));
            self.layout.definition = None;
            if !(self.parser.is_at("in") || is_ml && self.is_at_declaration()) {
                return Ok(());
            }
            self.let_chain(start)?;
            (self.forms.suffix)(self, start)?;
        }
        let after = self.parser.rest().iter().find(|token| token.text != ";");
        let Some(&after) = after.filter(|token| !token.text.is_empty()) else { return Ok(()) };
        if self.parser.is_in_doubt(since) {
            self.parser.excuse();
        }
        let hint = "a file is definitions `let x = t;` and then one term";
        Err(after.in_place_of("the end of the file").with_hint(hint))
    }

    fn end_definition(&mut self) -> Parsed {
        if self.parser.is_at_any(&[";", "in", ""]) || self.is_at_declaration() {
            return Ok(());
        }
        let next = self.parser.peek();
        let is_word = matches!(next.kind, Kind::Name | Kind::Number)
            && !matches!(next.text, "then" | "else" | "do" | "end");
        if self.is_at_margin() && (is_word || matches!(next.text, "(" | "λ" | "\\" | "⟨" | "<"))
        {
            self.layout.is_in_use = true;
            return Ok(());
        }
        let error = self.parser.expected("`;` or `in` after the value");
        Err(error.with_hint("end each definition with `;`"))
    }

    fn type_definition(&mut self) -> Parsed {
        let start = self.parser.mark();
        self.parser.advance();
        let name = self.type_name()?;
        self.parser.advance();
        let read = self.written_type();
        self.type_names.insert(name);
        read?;
        self.parser.wrap(start, Kind::TypeDefinition);
        self.end_definition()
    }
}
