//! A place in a tree. It borrows the tree, so a walk allocates nothing.

use std::{fmt, slice};

use crate::elements::{Element, Elements};
use crate::kind::Kind;
use crate::numeral::Numeral;
use crate::source::Span;

/// A node or a token.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    element: &'a Element,
    elements: &'a Elements,
    /// The text of the root.
    file: &'a str,
}

/// A node's children, less spaces, comments, keywords and punctuation.
#[derive(Clone)]
pub struct Parts<'a>(Children<'a>);

#[derive(Clone)]
struct Children<'a> {
    rest: slice::Iter<'a, Element>,
    parent: Node<'a>,
}

impl<'a> Node<'a> {
    pub(crate) fn root(elements: &'a Elements, file: &'a str) -> Self {
        Node { element: elements.root(), elements, file }
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.element.kind
    }

    /// Only the file starts or ends with a space or a comment.
    #[inline]
    pub fn span(self) -> Span {
        self.element.span
    }

    pub fn text(self) -> &'a str {
        let (range, start) = (self.span().range(), self.elements.root().span.range().start);
        &self.file[range.start - start..range.end - start]
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        self.parts().0
    }

    #[inline]
    pub fn parts(self) -> Parts<'a> {
        Parts(Children { rest: self.elements.children(self.element).iter(), parent: self })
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
                path.extend((!node.element.is_token).then(|| node.children()));
                return Some((depth, node));
            }
        });
        std::iter::once((0, self)).chain(below)
    }

    pub fn tokens(self) -> impl Iterator<Item = Node<'a>> {
        self.descendants().map(|(_, node)| node).filter(|node| node.element.is_token)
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
                    let start = child.span().range().start;
                    comments.push(Span::new(start..start + child.text().trim_end().len()));
                }
                kind if kind.is_part() => return Some((std::mem::take(&mut comments), child)),
                kind if !kind.is_trivia() => comments.clear(),
                _ => {}
            }
            None
        })
    }

    pub(crate) fn number(self) -> Option<Numeral<'a>> {
        Some(Numeral { digits: self.of(Kind::Number)?.text(), is_negative: false })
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
        Some(Node { element: self.rest.next()?, ..self.parent })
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
        let element = self.0.rest.rfind(|child| child.kind.is_part())?;
        Some(Node { element, ..self.0.parent })
    }
}

/// An outline, with a line for each node and for each token but spaces.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, node) in self.descendants().filter(|(_, node)| node.kind() != Kind::Space) {
            let text = if node.element.is_token { node.text() } else { "" };
            let line = format!("{}{:?} {text}", "  ".repeat(depth), node.kind());
            writeln!(formatter, "{}", line.trim_end())?;
        }
        Ok(())
    }
}
