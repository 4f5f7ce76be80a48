//! `MACRO NAME a b … END` and `MACRO NAME(a, b) … END`.

use super::definition::{Definition, Form};
use super::lexemes::{CLOSERS, Lexeme};
use super::outline::{Entry, Outline, parameters};
use crate::diagnostic::{Diagnostic, shortened};
use crate::kind::Kind;
use crate::lexer::indentation;

const OPENERS: &[&str] = &["loop", "while", "for", "if"];

impl<'a> Outline<'a> {
    /// What follows `MACRO`, which is a name.
    pub(super) fn block(&mut self, keyword: Lexeme<'_>) -> Result<Definition, Diagnostic> {
        let start = self.position;
        let name = self.take_on_line(|_| true).expect("the caller has seen it");
        let (form, parameters) = if self.next_on_line().is_some_and(|next| next.text == "(") {
            let mut line = std::iter::from_fn(|| self.take_on_line(|_| true));
            (Form::Bracketed, parameters(name, &mut line)?)
        } else {
            let is_parameter = |next: Lexeme<'_>| next.kind == Kind::Name && !next.is(&["do"]);
            let list = std::iter::from_fn(|| {
                self.take_on_line(|next| next.text == ",");
                self.take_on_line(is_parameter)
            });
            (Form::Spaced, list.collect())
        };
        self.take_on_line(|next| next.is(&["do", ":", ";"]));
        if form == Form::Spaced
            && let Some(next) = self.next_on_line()
        {
            return Err(Diagnostic::error("expected a parameter", next.span, "")
                .with_hint("write `MACRO NAME A B`, and start the body on the next line"));
        }

        let rest = &self.lexemes[self.position..];
        let rest = &rest[..next_header(rest)];
        let [margin, _] = self.layout(keyword, &[]);
        let length =
            named_end(rest).or_else(|| aligned_end(rest, margin)).or_else(|| spare_end(rest));
        let Some(length) = length else {
            let title = format!("the macro `{}` has no `END`", shortened(name.text, 40));
            return Err(Diagnostic::error(title, keyword.span.to(name.span), "where does it end?")
                .with_hint("close it with `END` or `ENDMACRO`, on a line of its own"));
        };
        self.position += length + 1;
        self.take_on_line(|next| next.is(&["macro"]));
        self.take_on_line(|next| next.text == ";");
        let comments = self.lexemes[start..].iter().take(self.position - start);
        let comments = comments.filter(|lexeme| lexeme.is_comment());
        self.entries.extend(comments.map(|comment| Entry::Comment(comment.span)));
        let mut body: Vec<_> =
            rest[..length].iter().copied().filter(|it| !it.is_comment()).collect();
        // The use has a separator of its own.
        while body.pop_if(|last| last.kind == Kind::Space || last.text == ";").is_some() {}
        self.refuse_lookalikes(&body, &parameters)?;
        Definition::new(name, form, &parameters, &body, self.layout(keyword, &body))
    }
}

/// Definitions do not nest, so this one ends before the next.
fn next_header(rest: &[Lexeme<'_>]) -> usize {
    let is_header = |[before, word, _, name]: &[Lexeme<'_>; 4]| {
        before.breaks_line() && word.is(&["macro"]) && name.kind == Kind::Name
    };
    rest.array_windows().position(is_header).unwrap_or(rest.len())
}

/// The position of `ENDMACRO` or `END MACRO`.
fn named_end(rest: &[Lexeme<'_>]) -> Option<usize> {
    (0..rest.len()).find(|&position| match rest[position..] {
        [word, ..] if word.is(&["endmacro"]) => true,
        [word, space, next, ..] => word.is(&["end"]) && !space.breaks_line() && next.is(&["macro"]),
        _ => false,
    })
}

/// That of the `END` under the header, if all before it is indented.
fn aligned_end(rest: &[Lexeme<'_>], margin: usize) -> Option<usize> {
    let is_outside = |[space, next]: &[Lexeme<'_>; 2]| {
        space.breaks_line()
            && !next.kind.is_trivia()
            && indentation(space.text, space.text.len()) <= margin
    };
    let position = rest.array_windows().position(is_outside)? + 1;
    // In a header's line, it could close a loop that starts there.
    let mut header = rest.iter().take_while(|lexeme| !lexeme.breaks_line());
    (rest[position].is(&["end"]) && header.all(|it| it.kind.is_trivia())).then_some(position)
}

/// That of the first `END` that no loop or conditional of the body needs.
fn spare_end(rest: &[Lexeme<'_>]) -> Option<usize> {
    let mut tokens =
        (0..rest.len()).filter(|&at| !rest[at].kind.is_trivia() || rest[at].breaks_line());
    let mut tokens = tokens.by_ref().map(|position| (position, rest[position])).peekable();
    // `header` is the keyword of a construct whose body has not begun.
    let (mut depth, mut header, mut follows_jump) = (0_usize, None::<Lexeme<'_>>, false);
    while let Some((position, token)) = tokens.next() {
        if token.is(CLOSERS) {
            if follows_jump {
                follows_jump = false;
            } else if let Some(outer) = depth.checked_sub(1) {
                depth = outer;
            } else if token.is(&["end"]) {
                return Some(position);
            }
            tokens.next_if(|(_, next)| next.is(OPENERS));
            header = None;
        } else if token.is(OPENERS) {
            (depth, header) = (depth + 1, Some(token));
        } else if token.is(&["begin"]) {
            depth += usize::from(header.take().is_none());
        } else if token.text == "{" {
            depth -= usize::from(header.take().is_some());
        } else if token.is(&["goto"]) && header.take().is_some_and(|it| it.is(&["if"])) {
            // Such an `IF` needs no closer, but may have one on its line.
            (depth, follows_jump) = (depth - 1, true);
        } else if token.breaks_line() || token.text == ";" {
            follows_jump = false;
            header =
                header.filter(|_| tokens.peek().is_some_and(|next| next.1.is(&["{", "begin"])));
        }
    }
    None
}
