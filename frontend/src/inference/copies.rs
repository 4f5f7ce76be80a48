//! A definition is an abbreviation, so each use has its own type. Later stages know only simple
//! types, so they get a file with a copy of the definition for each type at which it is used.
//!
//! A front end first reads a file with one copy of each, which is enough for most. If that fails it
//! finds the [`Schemes`], and reads the file once more with the [`Copies`] that they call for.

use loopc_memory::FxHashMap;
use loopc_syntax::{Diagnostic, MAX_SOURCE_BYTES, Span};

use super::graph::{Constructor, Graph, Notation, TypeId};
use super::schemes::{MOST_PARTS, Scheme, Schemes, too_many_parts};
use super::unify::Unifier;

/// By default, one of each. Copies are counted back from the last, which is the one that the
/// definition's name finds.
#[derive(Default)]
pub struct Copies {
    /// By the place of the definition's name.
    counts: FxHashMap<Span, usize>,
    /// For a use, and the copy of the definition that it stands in, the copy that it means.
    targets: FxHashMap<(Span, usize), usize>,
}

impl Copies {
    /// The types must have been solved. The definition whose name is at `entry` is also used from
    /// outside, and has `int` for each of its unknowns there.
    pub fn plan<C: Constructor>(
        schemes: &Schemes,
        unifier: &Unifier<C>,
        entry: Option<Span>,
    ) -> Result<Copies, Diagnostic> {
        let (mut copies, mut bytes) = (Copies::default(), 0);
        let (numbers, known) = Default::default();
        let mut simple = SimpleTypes { graph: &unifier.graph, numbers, known, parts: 0 };
        let int = simple.numbered(INT, Vec::new());
        // For each definition: what its unknowns stand for, and the copy in which they do.
        let mut instances =
            vec![FxHashMap::<Vec<usize>, usize>::default(); schemes.definitions.len()];
        for (position, scheme) in schemes.definitions.iter().enumerate() {
            if entry == Some(scheme.definition.name) {
                instances[position].insert(vec![int; simple.unknowns(scheme).len()], 0);
            }
        }
        for scheme in schemes.definitions.iter().rev() {
            let mut own = Vec::from_iter(instances.pop().into_iter().flatten());
            own.sort_unstable_by_key(|&(_, copy)| copy);
            // One that is never used is still checked.
            own.extend(own.is_empty().then(Default::default));
            copies.counts.insert(scheme.definition.name, own.len());
            for (arguments, copy) in own {
                simple.known = simple.unknowns(scheme).into_iter().zip(arguments).collect();
                for used in &scheme.uses {
                    let length = schemes.definitions[used.definition].definition.length;
                    let count = instances[used.definition].len();
                    if length.is_none() && count > 0 {
                        continue;
                    }
                    let arguments = used.arguments.iter().map(|&each| simple.of(each)).collect();
                    let target = *instances[used.definition].entry(arguments).or_insert(count);
                    copies.targets.insert((used.place, copy), target);
                    bytes += length.filter(|_| target == count && count > 0).unwrap_or(0);
                    if simple.parts > MOST_PARTS {
                        return Err(too_many_parts(used.place));
                    } else if bytes > MAX_SOURCE_BYTES {
                        return Err(too_long(used.place));
                    }
                }
            }
        }
        Ok(copies)
    }

    /// The copies of the definition whose name is here, in the order in which to make them.
    pub fn of(&self, name: Span) -> impl Iterator<Item = usize> + use<> {
        (0..self.counts.get(&name).copied().unwrap_or(1)).rev()
    }

    /// How many copies before the last is the one that this use means.
    pub fn meant(&self, place: Span, within: usize) -> usize {
        self.targets.get(&(place, within)).copied().unwrap_or(0)
    }
}

/// What a type that nothing constrains becomes.
const INT: Notation = Notation::Word("int");

/// Gives equal types equal numbers.
struct SimpleTypes<'a, C> {
    graph: &'a Graph<C>,
    numbers: FxHashMap<(Notation, Vec<usize>), usize>,
    /// In the copy at hand.
    known: FxHashMap<TypeId, usize>,
    parts: usize,
}

impl<C: Constructor> SimpleTypes<'_, C> {
    fn of(&mut self, id: TypeId) -> usize {
        self.parts += 1;
        let (root, node) = (self.graph.root(id), self.graph.node(id));
        if let Some(&number) = self.known.get(&root) {
            return number;
        }
        let arguments = node.arguments.iter().map(|&argument| self.of(argument)).collect();
        let number = self.numbered(node.constructor.map_or(INT, C::notation), arguments);
        self.known.insert(root, number);
        number
    }

    fn numbered(&mut self, notation: Notation, arguments: Vec<usize>) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry((notation, arguments)).or_insert(next)
    }

    fn unknowns(&mut self, scheme: &Scheme) -> Vec<TypeId> {
        self.parts += scheme.parts.len();
        let is_unknown = |&part: &TypeId| self.graph.node(part).constructor.is_none();
        scheme.parts.iter().copied().filter(is_unknown).collect()
    }
}

fn too_long(place: Span) -> Diagnostic {
    let title = "the copies of the definitions exceed the limit of 16 MiB";
    Diagnostic::error(title, place, "this needs one more").with_hint(
        "a definition is copied for each type at which it is used; use it at fewer types",
    )
}
