//! Types in messages. However large a type is, its text is short.

use loopc_memory::FxHashMap;

use super::graph::{Constructor, Graph, Notation, TypeId};

/// How many constructors and unknowns of one type are written before the rest becomes `…`.
const MOST_PARTS: usize = 24;

/// Writes the types of one message, so that an unknown has the same letter in all of them.
pub struct Writer<'a, C> {
    graph: &'a Graph<C>,
    unknowns: FxHashMap<TypeId, usize>,
    parts_left: usize,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Free,
    LeftOfArrow,
    InProduct,
}

impl<'a, C: Constructor> Writer<'a, C> {
    pub(super) fn new(graph: &'a Graph<C>) -> Self {
        Writer { graph, unknowns: FxHashMap::default(), parts_left: 0 }
    }

    pub fn show(&mut self, id: TypeId) -> String {
        self.show_parts(id, MOST_PARTS)
    }

    pub fn show_parts(&mut self, id: TypeId, most_parts: usize) -> String {
        self.parts_left = most_parts;
        self.part(id, Position::Free)
    }

    fn part(&mut self, id: TypeId, position: Position) -> String {
        if self.parts_left == 0 {
            return "…".into();
        }
        self.parts_left -= 1;
        let node = self.graph.node(id);
        let (text, bracketed_from) = match (node.constructor.map(C::notation), &*node.arguments) {
            (None, _) => return self.unknown(id),
            (Some(Notation::Word(word)), _) => return word.into(),
            (Some(_), []) => return "unit".into(),
            (Some(Notation::Arrow), [arguments @ .., result]) => {
                let arguments = self.joined(arguments, Position::LeftOfArrow, " -> ");
                let result = self.part(*result, Position::Free);
                (format!("{arguments} -> {result}"), Position::LeftOfArrow)
            }
            (Some(Notation::Product), components) => {
                (self.joined(components, Position::InProduct, " * "), Position::InProduct)
            }
        };
        if position >= bracketed_from { format!("({text})") } else { text }
    }

    fn joined(&mut self, ids: &[TypeId], position: Position, separator: &str) -> String {
        let mut parts = Vec::new();
        for &id in ids {
            let is_last = self.parts_left == 0;
            parts.push(self.part(id, position));
            if is_last {
                break;
            }
        }
        parts.join(separator)
    }

    fn unknown(&mut self, id: TypeId) -> String {
        let next = self.unknowns.len();
        let index = *self.unknowns.entry(self.graph.root(id)).or_insert(next);
        let letter = char::from(b'a' + (index % 26) as u8);
        if index < 26 { format!("'{letter}") } else { format!("'{letter}{}", index / 26) }
    }
}
