//! Equations between types, solved as they come (Huet's algorithm). The occurs check waits for
//! the end, so that it costs one walk in all.

use loopc_syntax::{Diagnostic, Span};

use super::graph::{Constructor, Graph, Node, Trail, TypeId};
use super::show::Writer;
use super::solve::{Solution, arguments_first, solve};

/// Each costs a walk over the types, and later ones go unreported.
const MOST_CLASHES: usize = 100;

const MOST_PARTS_ASKED_FOR: usize = 400;

pub struct Unifier<C> {
    pub(super) graph: Graph<C>,
    equations: Vec<Span>,
    clashes: usize,
}

impl<C: Constructor> Unifier<C> {
    pub fn new() -> Self {
        Unifier { graph: Graph::new(), equations: Vec::new(), clashes: 0 }
    }

    pub fn unknown(&mut self, origin: Span) -> TypeId {
        self.graph.add(Node { constructor: None, arguments: Box::new([]), origin })
    }

    /// `origin` is the text that has this type or asks for it.
    pub fn construct(&mut self, constructor: C, arguments: &[TypeId], origin: Span) -> TypeId {
        self.graph.add(Node { constructor: Some(constructor), arguments: arguments.into(), origin })
    }

    /// Says that the text at `place`, which has the type `found`, must have the type `expected`.
    /// A failure leaves all types as they were.
    pub fn unify(
        &mut self,
        found: TypeId,
        expected: TypeId,
        place: Span,
    ) -> Result<(), Diagnostic> {
        if self.clashes == MOST_CLASHES {
            return Ok(());
        }
        let equation = self.equations.len();
        self.equations.push(place);
        let (mut pending, mut trail) = (vec![(found, expected)], Trail::new());
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.graph.root(left), self.graph.root(right));
            if left == right {
                continue;
            }
            let (first, second) = (self.graph.node(left), self.graph.node(right));
            if let (Some(one), Some(other)) = (first.constructor, second.constructor) {
                if one != other || first.arguments.len() != second.arguments.len() {
                    let origins = [first.origin, second.origin];
                    let parts = [left, right].map(|part| self.show(part));
                    self.graph.undo(trail);
                    self.clashes += 1;
                    // A type that contains itself is the earlier mistake, which `solve` reports.
                    if arguments_first(&self.graph, &self.equations, [found, expected]).is_err() {
                        return Ok(());
                    }
                    let error = self.clash([found, expected], place, parts, origins);
                    return Err(error.with_hint(C::hint(one, other)));
                }
                let pairs = first.arguments.iter().copied().zip(second.arguments.iter().copied());
                pending.extend(pairs.rev());
            }
            self.graph.merge(left, right, equation, &mut trail);
        }
        Ok(())
    }

    /// The outermost constructor and its arguments, if they are known by now.
    pub fn head(&self, id: TypeId) -> Option<(C, &[TypeId])> {
        let node = self.graph.node(id);
        Some((node.constructor?, &node.arguments))
    }

    /// Where the outermost constructor came from.
    pub fn origin(&self, id: TypeId) -> Span {
        self.graph.node(id).origin
    }

    /// The type as far as it is known, cut short if it is long.
    pub fn show(&self, id: TypeId) -> String {
        self.writer().show(id)
    }

    /// The same, for a reader who has asked for the type.
    pub fn show_at_length(&self, id: TypeId) -> String {
        self.writer().show_parts(id, MOST_PARTS_ASKED_FOR)
    }

    /// For several types whose unknowns should have the same letters.
    pub fn writer(&self) -> Writer<'_, C> {
        Writer::new(&self.graph)
    }

    /// Refuses circular and oversized types, and builds the rest from the leaves up, each class
    /// once. `build` is given `None` for a type that nothing constrains. `T` should be cheap to clone.
    pub fn solve<T: Clone>(
        &self,
        build: impl FnMut(Option<C>, Vec<T>) -> T,
    ) -> Result<Solution<T>, Vec<Diagnostic>> {
        solve(&self.graph, &self.equations, build)
    }

    /// Each pair has what was found, then what was expected. `parts` are where the wholes differ.
    fn clash(
        &self,
        wholes: [TypeId; 2],
        place: Span,
        parts: [String; 2],
        origins: [Span; 2],
    ) -> Diagnostic {
        let mut writer = self.writer();
        let [found, expected] = wholes.map(|whole| writer.show(whole));
        let title = format!("mismatched types: expected `{expected}`, found `{found}`");
        let mut error = Diagnostic::error(title, place, format!("this has type `{found}`"));
        if origins[0] != place {
            error = error.with_label(origins[0], format!("`{}` comes from here", parts[0]));
        }
        if origins[1] != place {
            error =
                error.with_label(origins[1], format!("`{}` is expected because of this", parts[1]));
        }
        error
    }
}

#[cfg(test)]
mod tests {
    use super::super::graph::Notation;
    use super::*;

    impl Constructor for Notation {
        fn notation(self) -> Notation {
            self
        }

        fn hint(_: Self, _: Self) -> String {
            String::new()
        }
    }

    const INT: Notation = Notation::Word("int");

    fn at(offset: usize) -> Span {
        Span::new(offset..offset + 1)
    }

    fn refusal(unifier: &Unifier<Notation>) -> Diagnostic {
        unifier.solve(|_, _| ()).err().expect("the types are refused").remove(0)
    }

    #[test]
    fn a_clash_shows_whole_types_and_points_at_both_origins() {
        let mut unifier = Unifier::new();
        let (int, unknown) = (unifier.construct(INT, &[], at(1)), unifier.unknown(at(0)));
        let pair = unifier.construct(Notation::Product, &[int, int], at(2));
        let found = unifier.construct(Notation::Arrow, &[unknown, unknown], at(3));
        let expected = unifier.construct(Notation::Arrow, &[int, pair], at(4));
        let error = unifier.unify(found, expected, at(5)).unwrap_err();
        assert_eq!(
            error.title(),
            "mismatched types: expected `int -> int * int`, found `'a -> 'a`"
        );
        let places: Vec<Span> = error.spans().collect();
        assert_eq!(places, [at(5), at(1), at(2)]);
    }

    #[test]
    fn a_circle_is_blamed_on_the_equation_that_closes_it() {
        let mut unifier = Unifier::new();
        let (first, second) = (unifier.unknown(at(0)), unifier.unknown(at(1)));
        for (unknown, inner, place) in [(first, second, 7), (second, first, 8)] {
            let arrow = unifier.construct(Notation::Arrow, &[inner, inner], at(2));
            unifier.unify(unknown, arrow, at(place)).unwrap();
        }
        assert_eq!(refusal(&unifier).range(), at(8).range());
    }

    #[test]
    fn doubling_types_are_unified_shown_and_refused_without_being_expanded() {
        let mut unifier = Unifier::new();
        let [left, right] = [0, 1].map(|_| {
            let leaf = unifier.unknown(at(0));
            (0..200).fold(leaf, |half, _| unifier.construct(Notation::Arrow, &[half, half], at(1)))
        });
        unifier.unify(left, right, at(2)).unwrap();
        assert!(unifier.show(left).len() < 400);
        assert!(refusal(&unifier).title().contains("50,000 parts"));
    }

    #[test]
    fn a_deep_type_is_refused_without_recursion() {
        let mut unifier = Unifier::new();
        let int = unifier.construct(INT, &[], at(0));
        (0..200_000).fold(int, |rest, _| unifier.construct(Notation::Arrow, &[int, rest], at(1)));
        assert!(refusal(&unifier).title().contains("2,000 levels"));
    }
}
