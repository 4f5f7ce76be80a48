//! Types as a graph whose nodes are merged into classes of equal types.

use loopc_syntax::Span;

/// A language's ways to make a type. Two types match if their constructors are equal and they
/// have the same number of arguments, so one constructor serves tuples of every width.
pub trait Constructor: Copy + PartialEq {
    fn notation(self) -> Notation;

    /// What to write instead, when a type made by `found` stands where `expected` is needed.
    fn hint(found: Self, expected: Self) -> String;
}

/// How messages write a constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    Word(&'static str),
    /// `a -> b`
    Arrow,
    /// `a * b * c`, or `unit`.
    Product,
}

/// A type, perhaps not yet known, of one [`Unifier`](super::Unifier).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

impl TypeId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Graph<C> {
    nodes: Vec<Node<C>>,
    classes: Vec<Class>,
}

pub(super) struct Node<C> {
    /// None for an unknown.
    pub constructor: Option<C>,
    pub arguments: Box<[TypeId]>,
    pub origin: Span,
}

/// Only `parent` means anything in an entry that is not the root of its class.
#[derive(Clone, Copy)]
pub(super) struct Class {
    parent: TypeId,
    members: u32,
    /// The member that says most: one with a constructor, if there is any.
    witness: TypeId,
    /// The last equation that gave an unknown of this class a constructor.
    pub settled_by: Option<usize>,
}

/// The entries that merges have overwritten.
pub(super) type Trail = Vec<(TypeId, Class)>;

impl<C> Graph<C> {
    pub fn new() -> Self {
        Graph { nodes: Vec::new(), classes: Vec::new() }
    }

    pub fn add(&mut self, node: Node<C>) -> TypeId {
        let id = TypeId(self.nodes.len() as u32);
        self.nodes.push(node);
        self.classes.push(Class { parent: id, members: 1, witness: id, settled_by: None });
        id
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = TypeId> + use<C> {
        (0..self.nodes.len() as u32).map(TypeId)
    }

    /// Merging by size keeps paths logarithmic, and leaving them uncompressed lets merges be undone.
    pub fn root(&self, mut id: TypeId) -> TypeId {
        while self.classes[id.index()].parent != id {
            id = self.classes[id.index()].parent;
        }
        id
    }

    pub fn class(&self, id: TypeId) -> &Class {
        &self.classes[self.root(id).index()]
    }

    /// What is known of a type.
    pub fn node(&self, id: TypeId) -> &Node<C> {
        &self.nodes[self.class(id).witness.index()]
    }

    /// Joins the classes of two distinct roots, for the equation with this number.
    pub fn merge(&mut self, left: TypeId, right: TypeId, equation: usize, trail: &mut Trail) {
        let [first, second] = [left, right].map(|root| self.classes[root.index()]);
        trail.extend([(left, first), (right, second)]);
        let (witness, settled_by) =
            match [left, right].map(|id| self.node(id).constructor.is_some()) {
                [true, false] => (first.witness, Some(equation)),
                [false, true] => (second.witness, Some(equation)),
                _ => (second.witness, first.settled_by.max(second.settled_by)),
            };
        let parent = if first.members > second.members { left } else { right };
        let joined = Class { parent, members: first.members + second.members, witness, settled_by };
        self.classes[left.index()] = joined;
        self.classes[right.index()] = joined;
    }

    pub fn undo(&mut self, trail: Trail) {
        for (id, class) in trail.into_iter().rev() {
            self.classes[id.index()] = class;
        }
    }
}
