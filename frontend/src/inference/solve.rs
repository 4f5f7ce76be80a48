//! One walk over all types, which is the occurs check, enforces the size limits, and builds each
//! type in the front end's representation.

use std::ops::Index;

use loopc_syntax::{Diagnostic, Span};

use super::graph::{Constructor, Graph, TypeId};

/// Room for the deepest nesting of binders, and as much again.
const MAX_TYPE_DEPTH: usize = 2_000;

/// Of a type written out as a tree. A wide tuple raises it, since its text is as long.
const MAX_TYPE_SIZE: usize = 50_000;

/// Every type of a program, indexed by [`TypeId`].
pub struct Solution<T>(Vec<T>);

impl<T> Index<TypeId> for Solution<T> {
    type Output = T;

    fn index(&self, id: TypeId) -> &T {
        &self.0[id.index()]
    }
}

/// `equations` has the place of each equation.
pub(super) fn solve<C: Constructor, T: Clone>(
    graph: &Graph<C>,
    equations: &[Span],
    mut build: impl FnMut(Option<C>, Vec<T>) -> T,
) -> Result<Solution<T>, Vec<Diagnostic>> {
    let order = arguments_first(graph, equations, graph.ids())?;
    let widest = order.iter().map(|&root| graph.node(root).arguments.len()).max().unwrap_or(0);
    let mut solved: Vec<Option<(T, usize, usize)>> = vec![None; graph.ids().len()];
    for root in order {
        let node = graph.node(root);
        let (mut arguments, mut size, mut depth) = (Vec::new(), 1, 1);
        for &argument in &node.arguments {
            let (built, its_size, its_depth) =
                solved[graph.root(argument).index()].clone().expect("arguments come first");
            arguments.push(built);
            (size, depth) = (size + its_size, depth.max(its_depth + 1));
        }
        if depth > MAX_TYPE_DEPTH {
            return Err(too_large("is nested deeper than the limit of 2,000 levels", node.origin));
        }
        if size > MAX_TYPE_SIZE + 8 * widest {
            return Err(too_large("is larger than the limit of 50,000 parts", node.origin));
        }
        solved[root.index()] = Some((build(node.constructor, arguments), size, depth));
    }
    let types = graph.ids().map(|id| solved[graph.root(id).index()].clone());
    Ok(Solution(types.map(|entry| entry.expect("every class is visited").0).collect()))
}

/// The roots of the classes that these types are made of, each after its arguments. It fails
/// with an error for each knot of types that contain themselves.
pub(super) fn arguments_first<C>(
    graph: &Graph<C>,
    equations: &[Span],
    starts: impl IntoIterator<Item = TypeId>,
) -> Result<Vec<TypeId>, Vec<Diagnostic>> {
    #[derive(Clone, Copy)]
    enum Visit {
        NotYet,
        OnPathAt(usize),
        Done,
    }
    let mut visits = vec![Visit::NotYet; graph.ids().len()];
    let (mut order, mut path) = (Vec::new(), Vec::<(TypeId, usize)>::new());
    let mut errors = Vec::new();
    for start in starts {
        let mut next = Some(start);
        loop {
            if let Some(root) = next.map(|id| graph.root(id)) {
                match visits[root.index()] {
                    Visit::NotYet => {
                        visits[root.index()] = Visit::OnPathAt(path.len());
                        path.push((root, 0));
                    }
                    Visit::OnPathAt(at) => {
                        errors.push(circular(graph, equations, &path[at..]));
                        // No other circle through these is a mistake of its own.
                        path.drain(at..).for_each(|(each, _)| visits[each.index()] = Visit::Done);
                    }
                    Visit::Done => {}
                }
            }
            let Some((root, taken)) = path.last_mut() else { break };
            next = graph.node(*root).arguments.get(*taken).copied();
            *taken += 1;
            if next.is_none() {
                visits[root.index()] = Visit::Done;
                order.push(*root);
                path.pop();
            }
        }
    }
    if errors.is_empty() { Ok(order) } else { Err(errors) }
}

/// Blames the equation that closed the circle.
fn circular<C>(graph: &Graph<C>, equations: &[Span], circle: &[(TypeId, usize)]) -> Diagnostic {
    let origin = graph.node(circle[0].0).origin;
    let closing = circle.iter().filter_map(|&(root, _)| graph.class(root).settled_by).max();
    let place = closing.map_or(origin, |equation| equations[equation]);
    let mut error =
        Diagnostic::error("this needs a type that contains itself", place, "no finite type fits");
    if origin != place {
        error = error.with_label(origin, "the type that would contain itself comes from here");
    }
    error.with_hint("look for a missing or surplus argument; only a top-level definition can be used at two types")
}

fn too_large(excess: &str, origin: Span) -> Vec<Diagnostic> {
    vec![
        Diagnostic::error(format!("a type {excess}"), origin, "the type that this needs")
            .with_hint(
                "types can double at each step of a chain of higher-order functions; shorten it",
            ),
    ]
}
