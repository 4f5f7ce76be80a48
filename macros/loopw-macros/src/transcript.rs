//! A macro's tokens as the text of a program, and the way back from the text to the tokens.

use std::ops::Range;

use proc_macro::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use crate::literal;
use crate::tokens::flattened;

#[derive(Default)]
pub struct Transcript {
    pub text: String,
    /// Where each token stands in the text, in order.
    places: Vec<(Range<usize>, Span)>,
}

impl Transcript {
    /// Walks the tokens, since their source text is not what they are under another macro.
    pub fn of(tokens: TokenStream) -> Transcript {
        let mut transcript = Transcript::default();
        transcript.stream(tokens);
        transcript
    }

    /// The first and the last token of a piece of the text. An empty piece gets the one before it.
    pub fn spans(&self, piece: Range<usize>) -> (Span, Span) {
        let last = self.places.partition_point(|(place, _)| place.start < piece.end);
        let last = last.saturating_sub(1);
        let first = self.places.partition_point(|(place, _)| place.end <= piece.start).min(last);
        let span = |position: usize| self.places.get(position).map_or(Span::call_site(), |it| it.1);
        (span(first), span(last))
    }

    fn stream(&mut self, tokens: TokenStream) {
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Punct(sign)
                    if sign.as_char() == '#'
                        && let Some(comment) = tokens.peek().and_then(documentation) =>
                {
                    tokens.next();
                    self.comment(&comment);
                }
                TokenTree::Punct(sign) => {
                    // `:=` is not one of Rust's tokens, so `macro_rules!` forgets that it was joined.
                    if sign.as_char() == '=' && self.text.ends_with(": ") {
                        self.text.pop();
                    }
                    self.token(&sign.to_string(), sign.span());
                    // With a space, `#` would make a comment of all that follows.
                    if sign.spacing() == Spacing::Joint || sign.as_char() == '#' {
                        self.text.pop();
                    }
                }
                TokenTree::Ident(name) => {
                    self.token(name.to_string().trim_start_matches("r#"), name.span());
                }
                TokenTree::Literal(literal) => {
                    let text = literal.to_string();
                    let is_decimal = text.bytes().all(|it| it.is_ascii_digit() || it == b'_');
                    let text = if is_decimal { text.replace('_', "") } else { text };
                    self.token(&text, literal.span());
                }
                TokenTree::Group(group) => self.group(&group),
            }
        }
    }

    /// The reader takes one space off each line again, so the text stays as it was.
    fn comment(&mut self, text: &str) {
        if !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        for line in text.replace("\r\n", "\n").split(['\n', '\r']) {
            self.text.extend(["/// ", line.strip_prefix(' ').unwrap_or(line), "\n"]);
        }
    }

    fn group(&mut self, group: &Group) {
        let (open, close) = match group.delimiter() {
            Delimiter::Brace => ("{", "}"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::None if group.stream().into_iter().count() <= 1 => {
                return self.stream(group.stream());
            }
            // An `$e:expr` of an outer macro keeps its precedence.
            Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
        };
        self.token(open, group.span_open());
        self.stream(group.stream());
        self.token(close, group.span_close());
    }

    fn token(&mut self, text: &str, span: Span) {
        self.places.push((self.text.len()..self.text.len() + text.len(), span));
        self.text.extend([text, " "]);
    }
}

/// The text of `[doc = "…"]`, which is how a `///` comment arrives.
fn documentation(token: &TokenTree) -> Option<String> {
    let TokenTree::Group(group) = token else { return None };
    match &flattened(group.stream())[..] {
        [TokenTree::Ident(name), TokenTree::Punct(sign), TokenTree::Literal(text)]
            if name.to_string() == "doc" && *sign == '=' =>
        {
            literal::string(&text.to_string())
        }
        _ => None,
    }
}
