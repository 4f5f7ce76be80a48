//! A file less its definitions, and with marks where they stood and where it names other files.

use std::cell::OnceCell;
use std::rc::Rc;

use loopc_memory::FxHashSet;

use super::definition::Definition;
use super::lexemes::{Lexeme, assigns_value};
use crate::diagnostic::Diagnostic;
use crate::imperative::loop_while::unquoted;
use crate::kind::Kind;
use crate::lexer::indentation;
use crate::operators::Operator;
use crate::source::Span;

/// What an expression or a list goes on after, so that `macro` or `import` is a variable there.
const BEFORE_OPERAND: &[&str] = &[
    "(", ",", "!", "~", "¬", "not", "loop", "while", "if", "test", "for", "to", "int", "var",
    "return", "print",
];

pub(super) enum Entry<'a> {
    Text(Lexeme<'a>),
    /// Is copied without a look for macros.
    Verbatim(Span),
    /// A comment inside a definition.
    Comment(Span),
    Definition(Rc<Definition>),
    Include(&'a str, Span),
}

impl Entry<'_> {
    pub fn definition(&self) -> Option<&Rc<Definition>> {
        if let Entry::Definition(definition) = self { Some(definition) } else { None }
    }
}

pub(super) struct Outline<'a> {
    pub entries: Vec<Entry<'a>>,
    pub errors: Vec<Diagnostic>,
    /// The file's text, and its offset in the program.
    pub text: &'a str,
    pub start: usize,
    pub lexemes: &'a [Lexeme<'a>],
    pub position: usize,
    /// The file's tokens, once they are wanted.
    pub names: OnceCell<FxHashSet<&'a str>>,
}

impl<'a> Outline<'a> {
    pub fn of(
        text: &'a str,
        start: usize,
        lexemes: &'a [Lexeme<'a>],
    ) -> (Vec<Entry<'a>>, Vec<Diagnostic>) {
        let (entries, errors) = (Vec::with_capacity(lexemes.len()), Vec::new());
        let mut outline =
            Outline { entries, errors, text, start, lexemes, position: 0, names: OnceCell::new() };
        let (mut starts_line, mut last, mut braces) = (true, None::<Lexeme<'_>>, 0_usize);
        while let Some(&lexeme) = lexemes.get(outline.position) {
            if lexeme.kind.is_trivia() {
                starts_line |= lexeme.breaks_line();
            } else {
                let is_free = !last.is_some_and(wants_operand);
                // Braces may hold prose.
                if outline.directive(starts_line, is_free, braces == 0) {
                    (starts_line, last) = (false, None);
                    continue;
                }
                braces += usize::from(lexeme.text == "{");
                braces = braces.saturating_sub(usize::from(lexeme.text == "}"));
                (starts_line, last) = (false, Some(lexeme));
            }
            outline.entries.push(Entry::Text(lexeme));
            outline.position += 1;
        }
        (outline.entries, outline.errors)
    }

    /// Reads a definition or an include, if one starts here.
    fn directive(&mut self, starts_line: bool, is_free: bool, is_outside: bool) -> bool {
        let (before, first) = (self.position, self.lexemes[self.position]);
        let has_hash = first.text == "#";
        let Some(&word) = self.lexemes.get(before + usize::from(has_hash)) else { return false };
        self.position += 1 + usize::from(has_hash);
        let read = if has_hash && starts_line && word.is(&["define"]) {
            self.define(first)
        } else if !has_hash
            && is_free
            && is_outside
            && starts_line
            && word.is(&["macro"])
            && self.is_at_name()
        {
            self.block(first)
        } else if (has_hash || is_free) && word.is(&["include", "import"]) && self.include(first) {
            return true;
        } else {
            self.position = before;
            return false;
        };
        match read {
            Ok(definition) => self.entries.push(Entry::Definition(Rc::new(definition))),
            Err(error) => self.errors.push(error),
        }
        true
    }

    /// The grammar reads it too, and says what is wrong with it. The name is all that touches.
    fn include(&mut self, first: Lexeme<'_>) -> bool {
        let is_name = |next: Lexeme<'_>| {
            matches!(next.kind, Kind::Name | Kind::Invalid | Kind::Number) || next.is(&["<", "."])
        };
        let Some(mut path) = self.take_on_line(is_name).map(|first| first.span) else {
            return false;
        };
        while let Some(next) = self.lexemes.get(self.position)
            && !next.kind.is_trivia()
            && next.text != ";"
        {
            (path, self.position) = (path.to(next.span), self.position + 1);
        }
        let name = &self.text[path.range().start - self.start..path.range().end - self.start];
        let name = unquoted(name);
        self.entries.extend([Entry::Verbatim(first.span.to(path)), Entry::Include(name, path)]);
        true
    }

    /// How far in the line of a header starts, and the column of the body's first token.
    pub(super) fn layout(&self, keyword: Lexeme<'_>, body: &[Lexeme<'_>]) -> [usize; 2] {
        let offset = |lexeme: Lexeme<'_>| lexeme.span.range().start - self.start;
        let margin = indentation(self.text, offset(keyword));
        let first = body.iter().find(|lexeme| !lexeme.kind.is_trivia());
        let header = first.map(|&first| self.text[offset(keyword)..offset(first)].chars().count());
        [margin, margin + header.unwrap_or(0)]
    }

    /// Whether only spaces and comments are left on this line.
    pub(super) fn ends_line(&self) -> bool {
        self.next_on_line().is_none()
    }

    fn is_at_name(&self) -> bool {
        self.next_on_line().is_some_and(|next| next.kind == Kind::Name)
    }

    pub(super) fn take_on_line(
        &mut self,
        is_wanted: impl Fn(Lexeme<'_>) -> bool,
    ) -> Option<Lexeme<'a>> {
        let next = self.next_on_line().filter(|&next| is_wanted(next))?;
        let later = self.lexemes[self.position..].iter();
        self.position += later.take_while(|lexeme| lexeme.span <= next.span).count();
        Some(next)
    }

    pub(super) fn next_on_line(&self) -> Option<Lexeme<'a>> {
        let line = self.lexemes[self.position..].iter().take_while(|next| !next.breaks_line());
        line.copied().find(|next| !next.kind.is_trivia())
    }
}

fn wants_operand(last: Lexeme<'_>) -> bool {
    last.is(BEFORE_OPERAND) || assigns_value(last.text) || Operator::of(last.text).is_some()
}

/// `(a, b)`
pub(super) fn parameters<'a>(
    name: Lexeme<'_>,
    rest: &mut impl Iterator<Item = Lexeme<'a>>,
) -> Result<Vec<Lexeme<'a>>, Diagnostic> {
    let mut tokens = rest.filter(|lexeme| !lexeme.kind.is_trivia());
    let (mut parameters, mut last) = (Vec::new(), tokens.next().unwrap_or(name));
    loop {
        let wants_name = last.kind != Kind::Name;
        match tokens.next() {
            Some(next) if next.text == ")" && last.text != "," => return Ok(parameters),
            Some(next) if wants_name && next.kind == Kind::Name => {
                parameters.push(next);
                last = next;
            }
            Some(next) if !wants_name && next.text == "," => last = next,
            next => {
                let title = if wants_name { "expected a parameter" } else { "expected `,` or `)`" };
                let place = next.map_or(last.span.after(), |next| next.span);
                return Err(Diagnostic::error(title, place, "").with_hint(
                    "parameters are names, as in `NAME(a, b)`; before a text in brackets, leave a space",
                ));
            }
        }
    }
}
