//! A place in a tree. It borrows rowan's shared nodes, so a walk allocates nothing.

use std::fmt;

use dashu_int::IBig;
use rowan::{GreenNodeData, GreenTokenData, NodeOrToken};

use crate::kind::Kind;
use crate::source::Span;

/// A node or a token.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>,
    start: usize,
    /// The text of the whole file.
    file: &'a str,
}

/// A node's children, less spaces, comments, keywords and punctuation.
#[derive(Clone)]
pub struct Parts<'a>(Children<'a>);

#[derive(Clone)]
struct Children<'a> {
    rest: Option<rowan::Children<'a>>,
    start: usize,
    end: usize,
    file: &'a str,
}

impl<'a> Node<'a> {
    pub(crate) fn root(green: &'a GreenNodeData, file: &'a str) -> Self {
        Node { green: NodeOrToken::Node(green), start: 0, file }
    }

    #[inline]
    pub fn kind(self) -> Kind {
        match self.green {
            NodeOrToken::Node(node) => node.kind().into(),
            NodeOrToken::Token(token) => token.kind().into(),
        }
    }

    /// Only the file starts or ends with a space or a comment.
    #[inline]
    pub fn span(self) -> Span {
        let length = match self.green {
            NodeOrToken::Node(node) => node.text_len(),
            NodeOrToken::Token(token) => token.text_len(),
        };
        Span::new(self.start..self.start + usize::from(length))
    }

    pub fn text(self) -> &'a str {
        &self.file[self.span().range()]
    }

    /// The text that the tree itself holds here, which is none for a node.
    pub(crate) fn token_text(self) -> &'a str {
        self.green.into_token().map_or("", GreenTokenData::text)
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        self.parts().0
    }

    #[inline]
    pub fn parts(self) -> Parts<'a> {
        let (rest, end) =
            (self.green.into_node().map(GreenNodeData::children), self.span().range().end);
        Parts(Children { rest, start: self.start, end, file: self.file })
    }

    /// This node and all below it, parents first, each with its distance from this one.
    pub fn descendants(self) -> impl Iterator<Item = (usize, Node<'a>)> {
        let mut path = vec![self.children()];
        let below = std::iter::from_fn(move || {
            loop {
                let Some(node) = path.last_mut()?.next() else {
                    path.pop();
                    continue;
                };
                let depth = path.len();
                path.extend(node.green.as_node().map(|_| node.children()));
                return Some((depth, node));
            }
        });
        std::iter::once((0, self)).chain(below)
    }

    pub fn tokens(self) -> impl Iterator<Item = Node<'a>> {
        self.descendants().map(|(_, node)| node).filter(|node| node.green.as_token().is_some())
    }

    /// The span of the first token, which is a keyword in most constructs.
    pub fn head(self) -> Span {
        self.tokens().next().unwrap_or(self).span()
    }

    /// Each part, with the line comments between it and the token before.
    pub fn commented_parts(self) -> impl Iterator<Item = (Vec<Span>, Node<'a>)> {
        let mut comments = Vec::new();
        self.children().filter_map(move |child| {
            match child.kind() {
                Kind::LineComment => {
                    comments
                        .push(Span::new(child.start..child.start + child.text().trim_end().len()));
                }
                kind if kind.is_part() => return Some((std::mem::take(&mut comments), child)),
                kind if !kind.is_trivia() => comments.clear(),
                _ => {}
            }
            None
        })
    }

    pub(crate) fn number(self) -> Option<IBig> {
        self.of(Kind::Number)?.text().parse().ok()
    }

    /// This node, if it is of that kind.
    pub(crate) fn of(self, kind: Kind) -> Option<Self> {
        (self.kind() == kind).then_some(self)
    }

    /// The parts, if there are this many.
    pub(crate) fn exactly<const COUNT: usize>(self) -> Option<[Node<'a>; COUNT]> {
        let (mut parts, mut found) = (self.parts(), [self; COUNT]);
        for slot in &mut found {
            *slot = parts.next()?;
        }
        parts.next().is_none().then_some(found)
    }

    /// What is named by a declaration that could not be read, if one of these keywords starts it.
    pub(crate) fn broken_name(self, keywords: &[&str]) -> Option<Self> {
        let mut tokens = self.tokens().filter(|token| !token.kind().is_trivia()).peekable();
        tokens.next_if(|first| keywords.contains(&first.text()))?;
        tokens.find(|token| !keywords.contains(&token.text()))?.of(Kind::Name)
    }
}

impl<'a> Parts<'a> {
    /// Takes the last part, if it is of this kind.
    pub(crate) fn take_last(&mut self, kind: Kind) -> Option<Node<'a>> {
        self.clone().next_back()?.of(kind).and_then(|_| self.next_back())
    }

    /// Takes the first part, if it is of this kind.
    pub(crate) fn take_first(&mut self, kind: Kind) -> Option<Node<'a>> {
        self.clone().next()?.of(kind).and_then(|_| self.next())
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        let node = Node { green: self.rest.as_mut()?.next()?, start: self.start, file: self.file };
        self.start = node.span().range().end;
        Some(node)
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        self.0.find(|child| child.kind().is_part())
    }
}

impl DoubleEndedIterator for Parts<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let Children { rest, end, file, .. } = &mut self.0;
        let mut children = rest.as_mut()?.rev().map(|green| {
            *end -= Node { green, start: 0, file }.span().range().len();
            Node { green, start: *end, file }
        });
        children.find(|child| child.kind().is_part())
    }
}

/// An outline, with a line for each node and for each token but spaces.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, node) in self.descendants().filter(|(_, node)| node.kind() != Kind::Space) {
            let line = format!("{}{:?} {}", "  ".repeat(depth), node.kind(), node.token_text());
            writeln!(formatter, "{}", line.trim_end())?;
        }
        Ok(())
    }
}
