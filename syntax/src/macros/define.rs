//! `#define NAME text` and `#define NAME(a, b) text`.

use super::definition::{Definition, Form};
use super::lexemes::Lexeme;
use super::outline::{Entry, Outline, parameters};
use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::source::Span;

impl<'a> Outline<'a> {
    /// What follows `#define`.
    pub(super) fn define(&mut self, hash: Lexeme<'_>) -> Result<Definition, Diagnostic> {
        let keyword = hash.span.to(self.lexemes[self.position - 1].span);
        let line = self.continued_line();
        let mut rest = line.iter().copied();
        let name = rest.find(|lexeme| lexeme.kind != Kind::Space);
        let Some(name) = name.filter(|name| name.kind == Kind::Name) else {
            let place = name.map_or(keyword, |name| name.span);
            return Err(Diagnostic::error("expected the name of a macro", place, "")
                .with_hint("write `#define NAME text` or `#define NAME(a, b) text`"));
        };
        let (form, parameters) = match rest.clone().next() {
            Some(next) if next.text == "(" => (Form::Bracketed, parameters(name, &mut rest)?),
            _ => (Form::Bare, Vec::new()),
        };
        let body: Vec<Lexeme<'_>> = rest.collect();
        self.refuse_lookalikes(&body, &parameters)?;
        Definition::new(name, form, &parameters, &body, self.layout(hash, &body))
    }

    /// The code up to a line break that no `\` comes before. Its comments become entries.
    fn continued_line(&mut self) -> Vec<Lexeme<'a>> {
        let (mut line, mut goes_on) = (Vec::new(), false);
        while let Some(&lexeme) = self.lexemes.get(self.position) {
            if lexeme.breaks_line() && (!goes_on || lexeme.text.matches('\n').count() > 1) {
                break;
            }
            self.position += 1;
            if lexeme.is_comment() {
                let code = lexeme.text.trim_end().strip_suffix('\\');
                goes_on |= code.is_some();
                let length = code.unwrap_or(lexeme.text).len();
                let span = Span::new(0..length).moved(lexeme.span.range().start);
                self.entries.push(Entry::Comment(span));
            } else if lexeme.text == "\\" && self.ends_line() {
                goes_on = true;
            } else {
                goes_on &= !lexeme.breaks_line();
                line.push(lexeme);
            }
        }
        line
    }
}
