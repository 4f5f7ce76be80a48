//! A macro as it is kept, and the macros that a file can use.

use std::cell::Cell;
use std::rc::Rc;

use loopc_memory::FxHashMap;

use super::lexemes::Lexeme;
use crate::diagnostic::{Diagnostic, shortened};
use crate::imperative::canonical_name;
use crate::kind::Kind;
use crate::lexer::indentation;
use crate::source::{Source, Span};

/// How the arguments of a use are written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// `NAME`, anywhere.
    Bare,
    /// `NAME(a, b)`, anywhere.
    Bracketed,
    /// `NAME a b`, as a command.
    Spaced,
}

#[derive(Clone, Copy)]
pub(super) enum Piece {
    Copied(Kind, Span),
    Parameter(usize, Span),
    /// A new line, so much further in than that of the use.
    Line(usize),
}

pub(super) struct Definition {
    pub name: Span,
    pub form: Form,
    pub parameter_count: usize,
    pub body: Vec<Piece>,
    /// Whether its text starts as only a command can.
    pub is_command: bool,
    /// Whether its body is being expanded.
    pub is_active: Cell<bool>,
}

impl Definition {
    /// `body` has no comments, and its line breaks say how far in the next line starts. The header's
    /// line is indented by `margin`, and a body that starts on it does so in `column`.
    pub fn new(
        name: Lexeme<'_>,
        form: Form,
        parameters: &[Lexeme<'_>],
        body: &[Lexeme<'_>],
        [margin, column]: [usize; 2],
    ) -> Result<Definition, Diagnostic> {
        let mut positions = FxHashMap::default();
        for (position, parameter) in parameters.iter().enumerate() {
            if positions.insert(canonical_name(parameter.text), position).is_some() {
                let title = format!("`{}` is a parameter twice", shortened(parameter.text, 40));
                return Err(Diagnostic::error(title, parameter.span, "").with_hint("rename one"));
            }
        }
        let is_token = |lexeme: &Lexeme<'_>| lexeme.kind != Kind::Space;
        let first = body.iter().position(is_token).unwrap_or(0);
        let end = body.iter().rposition(is_token).map_or(0, |last| last + 1);
        let depth = |line: &Lexeme<'_>| indentation(line.text, line.text.len());
        let later_lines = body[first..end].iter().filter(|lexeme| lexeme.breaks_line());
        let base = match body[..first].iter().rfind(|lexeme| lexeme.breaks_line()) {
            Some(line) => depth(line),
            None if later_lines.map(depth).all(|depth| depth >= column) => column,
            None => margin,
        };
        let piece = |lexeme: &Lexeme<'_>| match lexeme.kind {
            Kind::Space if lexeme.breaks_line() => Piece::Line(depth(lexeme).saturating_sub(base)),
            Kind::Name if let Some(&position) = positions.get(&canonical_name(lexeme.text)) => {
                Piece::Parameter(position, lexeme.span)
            }
            kind => Piece::Copied(kind, lexeme.span),
        };
        let mut tokens = body.iter().filter(|lexeme| is_token(lexeme));
        let is_command = form == Form::Spaced
            || tokens.next().is_some_and(|first| first.is(&["loop", "while", "for", "if"]))
            || tokens.next().is_some_and(|second| second.is(&[":=", "=", "<-", "←"]));
        let (body, is_active) = (body[first..end].iter().map(piece).collect(), Cell::new(false));
        Ok(Definition {
            name: name.span,
            form,
            parameter_count: parameters.len(),
            body,
            is_command,
            is_active,
        })
    }

    fn has_same_text(&self, other: &Definition, source: &Source) -> bool {
        let text = |piece: &Piece| match *piece {
            Piece::Copied(Kind::Space, _) => None,
            Piece::Copied(_, span) => Some((source.slice(span), 0)),
            Piece::Parameter(position, _) => Some(("", position)),
            Piece::Line(depth) => Some(("\n", depth)),
        };
        (self.form, self.parameter_count) == (other.form, other.parameter_count)
            && self.body.iter().filter_map(text).eq(other.body.iter().filter_map(text))
    }
}

/// Those of one file.
#[derive(Clone, Default)]
pub struct Definitions(pub(super) Vec<Rc<Definition>>);

impl Definitions {
    pub fn first_name(&self) -> Option<Span> {
        self.0.first().map(|definition| definition.name)
    }
}

/// The macros so far of a program and the files that it includes.
#[derive(Default)]
pub struct Scope(pub(super) FxHashMap<String, Rc<Definition>>);

impl Scope {
    /// Adds the macros of a file that was expanded for another program.
    pub fn import(&mut self, definitions: &Definitions, source: &Source) -> Vec<Diagnostic> {
        definitions.0.iter().filter_map(|definition| self.add(definition, source).err()).collect()
    }

    pub(super) fn add(&mut self, new: &Rc<Definition>, source: &Source) -> Result<(), Diagnostic> {
        let name = source.slice(new.name);
        let old = self.0.entry(name.to_owned()).or_insert_with(|| new.clone());
        if Rc::ptr_eq(old, new) || old.has_same_text(new, source) {
            return Ok(());
        }
        let title = format!("the macro `{}` is defined twice", shortened(name, 40));
        Err(Diagnostic::error(title, new.name, "with another text here")
            .with_label(old.name, "first here")
            .with_hint("remove one, or rename it"))
    }
}
