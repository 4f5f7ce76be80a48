//! How a tree is stored: as one list, so that it takes few allocations and no stack to drop.

use std::ops::Range;

use crate::kind::Kind;
use crate::source::Span;

/// A node or a token.
pub(crate) struct Element {
    pub kind: Kind,
    pub is_token: bool,
    pub span: Span,
    /// Positions in the list. The size limit keeps them within 32 bits.
    children: Range<u32>,
}

pub(crate) struct Elements {
    root: Element,
    /// The children of each node stand together.
    below: Vec<Element>,
}

impl Elements {
    pub fn root(&self) -> &Element {
        &self.root
    }

    pub fn move_by(&mut self, distance: usize) {
        for element in self.below.iter_mut().chain([&mut self.root]) {
            element.span = element.span.moved(distance);
        }
    }

    #[inline]
    pub fn children(&self, parent: &Element) -> &[Element] {
        &self.below[parent.children.start as usize..parent.children.end as usize]
    }
}

/// Takes a text's tokens in order, and makes nodes of the latest.
#[derive(Default)]
pub(crate) struct Builder {
    placed: Vec<Element>,
    /// Those that have no parent yet.
    loose: Vec<Element>,
    length: usize,
}

/// A place among the elements that have no parent yet.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint(usize);

impl Builder {
    /// How much of the text the tokens cover.
    pub fn length(&self) -> usize {
        self.length
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.loose.len())
    }

    pub fn token(&mut self, kind: Kind, length: usize) {
        let span = Span::new(self.length..self.length + length);
        self.loose.push(Element { kind, is_token: true, span, children: 0..0 });
        self.length += length;
    }

    /// Makes a node of all since the checkpoint, which may be nothing.
    pub fn wrap(&mut self, start: Checkpoint, kind: Kind) {
        let node = self.node(start, kind);
        self.loose.push(node);
    }

    pub fn finish(mut self, kind: Kind) -> Elements {
        Elements { root: self.node(Checkpoint(0), kind), below: self.placed }
    }

    fn node(&mut self, Checkpoint(start): Checkpoint, kind: Kind) -> Element {
        let offset = self.loose.get(start).map_or(self.length, |first| first.span.range().start);
        let first = self.placed.len() as u32;
        self.placed.extend(self.loose.drain(start..));
        let children = first..self.placed.len() as u32;
        Element { kind, is_token: false, span: Span::new(offset..self.length), children }
    }
}
