//! What every grammar works with: its place among the tokens, and the tree so far.
//!
//! A grammar takes tokens, and wraps those since a [`Mark`] in a node once it knows what they are.
//! Spaces and comments are added with the token after them, so they lie outside every node that
//! they could.

mod expecting;
mod invalid;
mod recovery;

use self::recovery::Faults;
use crate::diagnostic::Diagnostic;
use crate::elements::{Builder, Checkpoint};
use crate::kind::Kind;
use crate::lexer::{self, Context, Dialect, Lexer, Token};
use crate::source::{Source, Span};
use crate::tree::Tree;

pub const MAX_NESTING: usize = 1000;

/// How many tokens a guess about a mistake looks at, so that many mistakes take linear time.
pub(crate) const LOOKAHEAD: usize = 200;

/// An error travels up to the nearest place where the grammar can go on.
pub(crate) type Parsed<T = ()> = Result<T, Diagnostic>;

/// The position of a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mark(usize);

pub(crate) struct Parser<'a> {
    pub text: &'a str,
    lexer: Lexer<'a>,
    tokens: Vec<Token<'a>>,
    builder: Builder,
    /// Where each token that has been taken stands in the builder.
    taken: Vec<Checkpoint>,
    nesting: usize,
    deepest: usize,
    faults: Faults,
    warnings: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, dialect: &'static Dialect) -> Self {
        let mut lexer = Lexer::new(text, dialect);
        let (tokens, builder) = (lexer.tokens(&mut |_, _, _| None), Builder::default());
        let (taken, faults) = (Vec::with_capacity(tokens.len()), Faults::default());
        let warnings = Vec::new();
        Parser { text, lexer, tokens, builder, taken, nesting: 0, deepest: 0, faults, warnings }
    }

    /// For a grammar whose tokens depend on what the whole file is like. None has been taken yet.
    pub fn split_again(&mut self, context: &mut Context<'_, 'a>) {
        self.tokens = self.lexer.tokens(context);
    }

    /// Lets the grammar see a token under another spelling, which it chooses from those up to it.
    pub fn respell(&mut self, spelling: fn(&[Token<'a>]) -> Option<&'static str>) {
        for position in 0..self.tokens.len() {
            if let Some(text) = spelling(&self.tokens[..=position]) {
                self.tokens[position].text = text;
            }
        }
    }

    /// Reports a warning, or an error that does not disturb the reading.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if diagnostic.is_warning { self.warnings.push(diagnostic) } else { self.object(diagnostic) }
    }

    pub fn finish(mut self, source: &Source) -> Tree {
        debug_assert!(self.is_at_end(), "a grammar reads the whole file");
        self.add_trivia(self.text.len());
        let (elements, has_lost_name) =
            (self.builder.finish(Kind::File), self.faults.has_lost_name);
        Tree {
            source: source.clone(),
            elements,
            errors: self.faults.into_errors(),
            warnings: self.warnings,
            has_lost_name,
            nesting: self.deepest,
        }
    }

    pub fn peek(&self) -> Token<'a> {
        self.tokens[self.taken.len()]
    }

    /// Beyond the last token there is only `End`.
    pub fn peek_at(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.taken.len() + distance).min(self.tokens.len() - 1)]
    }

    /// Before the first token there is only that token.
    pub fn peek_back(&self, distance: usize) -> Token<'a> {
        self.tokens[self.taken.len().saturating_sub(distance)]
    }

    /// The token last taken.
    pub fn previous(&self) -> Token<'a> {
        self.peek_back(1)
    }

    /// The tokens not yet taken, down to `End`.
    pub fn rest(&self) -> &[Token<'a>] {
        &self.tokens[self.taken.len()..]
    }

    pub fn is_at_end(&self) -> bool {
        self.peek().kind == Kind::End
    }

    /// Whether the next token is this word or symbol.
    pub fn is_at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    pub fn is_at_any(&self, texts: &[&str]) -> bool {
        texts.contains(&self.peek().text)
    }

    pub fn mark(&self) -> Mark {
        Mark(self.taken.len())
    }

    pub fn token_at(&self, mark: Mark) -> Token<'a> {
        self.tokens[mark.0]
    }

    pub fn taken_since(&self, start: Mark) -> &[Token<'a>] {
        &self.tokens[start.0..self.taken.len()]
    }

    /// From a mark to the end of the token last taken.
    pub fn span_from(&self, start: Mark) -> Span {
        self.token_at(start).span.to(self.previous().span)
    }

    /// How far the line of a token is indented.
    pub fn indentation(&self, token: Token<'_>) -> usize {
        lexer::indentation(self.text, token.span.range().start)
    }

    /// Takes the next token as a keyword or as punctuation.
    pub fn advance(&mut self) -> Token<'a> {
        self.take(if self.peek().kind == Kind::Symbol { Kind::Symbol } else { Kind::Keyword })
    }

    /// Takes the next token, as one of this kind.
    pub fn take(&mut self, kind: Kind) -> Token<'a> {
        self.faults.note_progress(self.peek());
        self.add(kind, 0)
    }

    /// Takes a word as a symbol of one byte and a name.
    pub fn take_prefixed_name(&mut self) {
        self.faults.note_progress(self.peek());
        self.add(Kind::Name, 1);
    }

    /// Makes a node of the tokens since `start`.
    pub fn wrap(&mut self, start: Mark, kind: Kind) {
        let checkpoint = self.taken.get(start.0).copied().unwrap_or(self.builder.checkpoint());
        self.builder.wrap(checkpoint, kind);
    }

    /// Makes a node of what `read` takes.
    pub fn node(&mut self, kind: Kind, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let start = self.mark();
        read(self)?;
        self.wrap(start, kind);
        Ok(())
    }

    /// Makes a node of the next token alone.
    pub fn leaf(&mut self, kind: Kind) {
        let start = self.mark();
        self.advance();
        self.wrap(start, kind);
    }

    fn add(&mut self, kind: Kind, prefix_length: usize) -> Token<'a> {
        let token = self.peek();
        if token.kind != Kind::End {
            let range = token.span.range();
            self.add_trivia(range.start);
            self.taken.push(self.builder.checkpoint());
            if prefix_length > 0 {
                self.builder.token(Kind::Symbol, prefix_length);
            }
            self.builder.token(kind, range.len() - prefix_length);
        }
        token
    }

    fn add_trivia(&mut self, end: usize) {
        while self.builder.length() < end {
            let (kind, length) = self.lexer.trivia(self.builder.length());
            self.builder.token(kind, length);
        }
    }
}

/// A grammar with state of its own, around its parser.
pub(crate) trait Reader<'a>: Sized {
    fn parser(&mut self) -> &mut Parser<'a>;

    /// Reads something inside a block, bracket or binder.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.nested_by(1, read)
    }

    /// The limit bounds the depth of the tree, and so the recursion of all that walks it.
    fn nested_by<T>(
        &mut self,
        levels: usize,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let parser = self.parser();
        if parser.nesting + levels > MAX_NESTING {
            let title = "the program is nested deeper than the limit of 1,000 levels";
            let error = Diagnostic::error(title, parser.peek().span, "this is one level too deep")
                .with_hint(
                    "give the inner parts names of their own; a sequence may be of any length",
                );
            return Err(parser.give_up(error));
        }
        parser.nesting += levels;
        parser.deepest = parser.deepest.max(parser.nesting);
        let result = read(self);
        self.parser().nesting -= levels;
        result
    }
}

impl<'a> Reader<'a> for Parser<'a> {
    fn parser(&mut self) -> &mut Parser<'a> {
        self
    }
}
