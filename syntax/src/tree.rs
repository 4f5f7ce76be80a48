//! A parsed file.

use crate::diagnostic::Diagnostic;
use crate::elements::Elements;
use crate::kind::Kind;
use crate::node::Node;
use crate::source::Source;

/// Every token of a file, spaces, comments and mistakes included.
pub struct Tree {
    pub(crate) source: Source,
    pub(crate) elements: Elements,
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) has_lost_name: bool,
    pub(crate) nesting: usize,
}

impl Tree {
    pub fn source(&self) -> &Source {
        &self.source
    }

    pub fn root(&self) -> Node<'_> {
        Node::root(&self.elements, self.source.slice(self.elements.root().span))
    }

    /// The tree of a text that starts at this offset of `source`.
    pub(crate) fn moved(mut self, source: &Source, start: usize) -> Tree {
        if start > 0 {
            self.elements.move_by(start);
            self.errors.iter_mut().chain(&mut self.warnings).for_each(|it| it.move_by(start));
        }
        Tree { source: source.clone(), ..self }
    }

    /// How deep blocks, brackets and binders go. A level is at most a few nodes.
    pub fn nesting(&self) -> usize {
        self.nesting
    }

    /// In the order of the text.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }

    /// Text that may be meant in another way than it is read.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The names in what could not be read. A declaration of any of them may have been lost.
    pub fn unread_names(&self) -> impl Iterator<Item = &str> {
        let mut unread_until = 0;
        self.root().descendants().filter_map(move |(_, node)| {
            let range = node.span().range();
            if node.kind() == Kind::Error {
                unread_until = range.end.max(unread_until);
            }
            (node.kind() == Kind::Name && range.start < unread_until).then(|| node.text())
        })
    }

    /// Whether a declaration lacks its name, so that any unknown name may be that one.
    pub fn has_lost_name(&self) -> bool {
        self.has_lost_name
    }

    /// The tokens, saved as the source was: the file, byte for byte.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.source.encoding.encode(&self.root().tokens().map(Node::text).collect::<String>())
    }
}
