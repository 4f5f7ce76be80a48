//! The text that is yet to be expanded, and the arguments of a use at its front.

use std::iter::Peekable;
use std::vec;

use super::lexemes::{CLOSERS, is_one_of};
use super::outline::Entry;
use crate::kind::Kind;
use crate::source::{Source, Span};

#[derive(Clone, Copy)]
pub(super) enum Item {
    Copied(Kind, Span),
    /// A new line that starts with this part of the output, and so many more spaces.
    Line(Span, usize),
    /// The start of an argument, in place of this parameter.
    Open(Span),
    /// The end of an argument or of a body.
    Close,
}

impl Item {
    /// What it counts for towards the limit.
    pub fn size(self) -> usize {
        match self {
            Item::Copied(_, span) => span.range().len(),
            Item::Line(margin, depth) => 1 + margin.range().len() + depth,
            Item::Open(_) => 1,
            Item::Close => 0,
        }
    }

    fn is_blank(self) -> bool {
        matches!(self, Item::Copied(Kind::Space, _) | Item::Line(..))
    }
}

pub(super) struct Input<'a> {
    /// What expansion has put before the rest of the file, last first.
    pub pending: Vec<Item>,
    pub file: Peekable<vec::IntoIter<Entry<'a>>>,
}

/// With the comments among them, which have no place in the body.
#[derive(Default)]
pub(super) struct Arguments {
    pub list: Vec<Vec<Item>>,
    pub comments: Vec<Span>,
    /// The last token of the use, if it has more than its name.
    pub end: Option<Span>,
}

impl Input<'_> {
    /// It does not go past a definition or an include.
    fn next(&mut self) -> Option<Item> {
        self.pending.pop().or_else(|| {
            match self.file.next_if(|it| matches!(it, Entry::Text(_)))? {
                Entry::Text(lexeme) => Some(Item::Copied(lexeme.kind, lexeme.span)),
                _ => None,
            }
        })
    }

    /// The next token on the line.
    pub fn peek<'s>(&mut self, source: &'s Source) -> &'s str {
        let (mut passed, mut found) = (Vec::new(), "");
        while let Some(item) = self.next() {
            passed.push(item);
            match item {
                Item::Copied(kind, span) if !kind.is_trivia() => found = source.slice(span),
                _ if !ends_line(item, source) => continue,
                _ => {}
            }
            break;
        }
        self.pending.extend(passed.into_iter().rev());
        found
    }

    /// Takes what stands before the `(` that [`Input::peek`] has seen, unless an argument starts
    /// there. Gives how many insertions end there.
    pub fn skip_to_bracket(&mut self) -> Option<usize> {
        let position = self.pending.iter().rposition(|item| match item {
            Item::Copied(kind, _) => !kind.is_trivia(),
            item => matches!(item, Item::Open(_)),
        })?;
        let is_close = |item: &Item| matches!(item, Item::Close);
        matches!(self.pending[position], Item::Copied(..))
            .then(|| self.pending.drain(position + 1..).filter(is_close).count())
    }

    /// `(a, b)`. `None` if the bracket is never closed.
    pub fn bracketed(&mut self, source: &Source) -> Option<Arguments> {
        let (mut arguments, mut argument) = (Arguments::default(), Vec::new());
        let (mut brackets, mut insertions) = (0, 0_usize);
        loop {
            let item = self.next()?;
            match item {
                Item::Copied(Kind::LineComment | Kind::BlockComment, span) => {
                    arguments.comments.push(span);
                    continue;
                }
                Item::Copied(Kind::Symbol, span) => match (source.slice(span), brackets) {
                    ("(", 0) => {
                        brackets = 1;
                        continue;
                    }
                    (")", 1) => {
                        arguments.add(argument);
                        arguments.end = Some(span);
                        return (insertions == 0).then_some(arguments);
                    }
                    (",", 1) if insertions == 0 => {
                        arguments.add(std::mem::take(&mut argument));
                        continue;
                    }
                    ("(", _) => brackets += 1,
                    (")", _) => brackets -= 1,
                    _ => {}
                },
                Item::Open(_) => insertions += 1,
                Item::Close => insertions = insertions.checked_sub(1)?,
                _ => {}
            }
            argument.push(item);
        }
    }

    /// `a b`, up to the end of the command.
    pub fn spaced(&mut self, source: &Source) -> Arguments {
        let (mut arguments, mut argument) = (Arguments::default(), Vec::new());
        let (mut brackets, mut insertions, mut gap) = (0_usize, 0, Vec::new());
        while let Some(item) = self.next() {
            let (text, span) = match item {
                Item::Copied(_, span) => (source.slice(span), Some(span)),
                Item::Open(span) => ("", Some(span)),
                _ => ("", None),
            };
            let is_end = matches!(item, Item::Close | Item::Copied(Kind::LineComment, _))
                || ends_line(item, source)
                || is_one_of(text, &[";", "}", "else"])
                || is_one_of(text, CLOSERS)
                || text == ")" && brackets == 0;
            if insertions == 0 && is_end {
                gap.push(item);
                break;
            }
            let is_trivia = matches!(item, Item::Copied(kind, _) if kind.is_trivia());
            if insertions == 0 && brackets == 0 && (is_trivia || text == ",") {
                arguments
                    .list
                    .extend((!argument.is_empty()).then(|| std::mem::take(&mut argument)));
                gap.push(item);
                continue;
            }
            arguments.comments.extend(gap.drain(..).filter_map(|item| match item {
                Item::Copied(Kind::BlockComment, span) => Some(span),
                _ => None,
            }));
            if insertions == 0 {
                arguments.end = span;
            }
            match item {
                Item::Open(_) => insertions += 1,
                Item::Close => insertions -= 1,
                _ => {
                    brackets = (brackets + usize::from(text == "("))
                        .saturating_sub(usize::from(text == ")"))
                }
            }
            argument.push(item);
        }
        self.pending.extend(gap.into_iter().rev());
        arguments.list.extend((!argument.is_empty()).then_some(argument));
        arguments
    }
}

impl Arguments {
    fn add(&mut self, mut argument: Vec<Item>) {
        while argument.pop_if(|last| last.is_blank()).is_some() {}
        argument.drain(..argument.iter().take_while(|item| item.is_blank()).count());
        self.list.push(argument);
    }
}

fn ends_line(item: Item, source: &Source) -> bool {
    match item {
        Item::Copied(Kind::Space, span) => source.slice(span).contains('\n'),
        item => matches!(item, Item::Line(..)),
    }
}
