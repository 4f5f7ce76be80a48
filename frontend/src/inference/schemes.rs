//! The most general type of each definition of a file, and a fresh instance of it for each use.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::{Diagnostic, Span};

use super::graph::{Constructor, Graph, Node, TypeId};
use super::unify::Unifier;

/// Of all instances together. A type can double with each definition.
pub(super) const MOST_PARTS: usize = 4_000_000;

#[derive(Default)]
pub struct Schemes {
    pub(super) definitions: Vec<Scheme>,
    /// Those of the definition that is being inferred.
    uses: Vec<Use>,
    /// Types without unknowns, which instances share.
    closed: FxHashSet<TypeId>,
    copied_parts: usize,
}

/// What a definition is, apart from its type.
#[derive(Clone, Copy)]
pub struct Definition {
    /// Where its name is written, which tells it from all others.
    pub name: Span,
    /// The length of its text, or None if a copy would mean something else.
    pub length: Option<usize>,
}

pub(super) struct Scheme {
    pub definition: Definition,
    pub whole: TypeId,
    /// The parts of `whole` that have an unknown in them, each after its arguments.
    pub parts: Vec<TypeId>,
    pub uses: Vec<Use>,
}

pub(super) struct Use {
    pub place: Span,
    pub definition: usize,
    /// What stands for each unknown of that definition.
    pub arguments: Vec<TypeId>,
}

impl Schemes {
    /// Adds the next definition. The instances since the last one are its uses.
    pub fn define<C: Constructor>(
        &mut self,
        unifier: &mut Unifier<C>,
        definition: Definition,
        mut whole: TypeId,
    ) {
        let parts = self.open_parts(&unifier.graph, whole).unwrap_or_else(|| {
            // `solve` reports the circle, and no second error should follow from it.
            whole = unifier.unknown(definition.name);
            vec![whole]
        });
        let uses = std::mem::take(&mut self.uses);
        self.definitions.push(Scheme { definition, whole, parts, uses });
    }

    /// The type of a use of the definition at this position.
    pub fn instance<C: Constructor>(
        &mut self,
        unifier: &mut Unifier<C>,
        definition: usize,
        place: Span,
    ) -> Result<TypeId, Diagnostic> {
        let Scheme { whole, parts, .. } = &self.definitions[definition];
        if parts.is_empty() {
            return Ok(*whole);
        }
        if self.copied_parts > MOST_PARTS {
            return Ok(unifier.unknown(place));
        }
        self.copied_parts += parts.len();
        if self.copied_parts > MOST_PARTS {
            return Err(too_many_parts(place));
        }
        let (graph, mut copies, mut unknowns) = (&mut unifier.graph, FxHashMap::default(), vec![]);
        for &part in parts {
            let Node { constructor, ref arguments, origin } = *graph.node(part);
            let copy_of = |&each: &TypeId| *copies.get(&graph.root(each)).unwrap_or(&each);
            let arguments = arguments.iter().map(copy_of).collect();
            let copy = graph.add(Node { constructor, arguments, origin });
            unknowns.extend(constructor.is_none().then_some(copy));
            copies.insert(part, copy);
        }
        self.uses.push(Use { place, definition, arguments: unknowns });
        Ok(copies[&graph.root(*whole)])
    }

    /// Where each definition's name is, and its type in words.
    pub fn shown<C: Constructor>(&self, unifier: &Unifier<C>) -> Vec<(Span, String)> {
        let show = |scheme: &Scheme| (scheme.definition.name, unifier.show_at_length(scheme.whole));
        self.definitions.iter().map(show).collect()
    }

    /// None if the type contains itself.
    fn open_parts<C>(&mut self, graph: &Graph<C>, whole: TypeId) -> Option<Vec<TypeId>> {
        let (mut parts, mut is_done) = (Vec::new(), FxHashMap::default());
        let mut pending = vec![(graph.root(whole), false)];
        while let Some((root, has_arguments_done)) = pending.pop() {
            let node = graph.node(root);
            let mut arguments = node.arguments.iter().map(|&argument| graph.root(argument));
            if has_arguments_done {
                is_done.insert(root, true);
                if node.constructor.is_some() && arguments.all(|it| self.closed.contains(&it)) {
                    self.closed.insert(root);
                } else {
                    parts.push(root);
                }
            } else if is_done.get(&root) == Some(&false) {
                return None;
            } else if !self.closed.contains(&root) && !is_done.contains_key(&root) {
                is_done.insert(root, false);
                pending.push((root, true));
                pending.extend(arguments.map(|argument| (argument, false)));
            }
        }
        Some(parts)
    }
}

pub(super) fn too_many_parts(place: Span) -> Diagnostic {
    let title = "the types of the definitions' uses exceed the limit of 4,000,000 parts";
    Diagnostic::error(title, place, "the limit is passed here")
        .with_hint("types can double at each step of a chain of higher-order functions; shorten it")
}
