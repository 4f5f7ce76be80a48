//! Two ways to give a cycle a single entry: at its test, or at a choice by a program counter.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::Span;
use loopc_systemt::Binary;

use super::Context;
use super::cycles::{Cycle, cycles};
use super::facts::outcome;
use super::graph::{Edge, Graph, Node, Step, renumbered};
use super::phrases::{applied, assignment, holding, is_same};
use crate::imperative::surface::Expression;
use crate::imperative::surface::Name;

const LARGEST_COPY: usize = 1_000;
/// Each is one more loop in the copy, and may double it.
const MOST_COPIED_TURNS: usize = 2;

/// Copies what comes before the test that leaves the cycle, so that it is entered at that test:
/// `A; while c do B; A end`. Gives whether it has.
pub fn rotate(graph: &mut Graph, cycle: &Cycle, context: &mut Context<'_>) -> bool {
    let (entries, ways_out) = (cycle.entries(graph), cycle.ways_out(graph));
    let Some(&way_out) = ways_out.first() else { return false };
    let test = way_out.from;
    if entries == [test] || !matches!(graph.nodes[test].step, Step::Test(_)) {
        return false;
    }
    if entries == [graph.nodes[test].next[1 - way_out.place]]
        && cycle.ways_in.iter().all(|&it| may_test_first(graph, it, way_out, context.is_signed))
    {
        for &way_in in &cycle.ways_in {
            graph.redirect(way_in, test);
            if repeats(graph, way_in, way_out) {
                let node = &mut graph.nodes[way_in.from];
                *node = Node::new(Step::Skip, vec![test], node.span);
            }
        }
        graph.nodes[test].known.clear();
        return true;
    }
    let prefix = before(graph, cycle, &entries, test);
    let size: usize = prefix.iter().map(|&node| graph.nodes[node].size).sum();
    if size > LARGEST_COPY.min(context.budget) {
        return false;
    }
    let copies = renumbered(&prefix, graph.nodes.len());
    let targets = prefix.iter().flat_map(|&node| &graph.nodes[node].next);
    let turns = targets.filter(|&&next| next != test && entries.contains(&next)).count();
    // With more ways out a flag stays, and all to be gained is an inner loop with the same entry.
    let is_worthwhile = ways_out.len() == 1
        || (entries.len() == 1 && turns > 0)
            && ways_out.iter().all(|edge| !copies.contains_key(&edge.from));
    if !is_worthwhile || turns > MOST_COPIED_TURNS || would_tangle(graph, cycle, &prefix) {
        return false;
    }
    context.budget -= size;
    let copy_of = |node: usize| copies.get(&node).copied().unwrap_or(node);
    for &node in &prefix {
        let mut copy = graph.nodes[node].clone();
        copy.next.iter_mut().for_each(|next| *next = copy_of(*next));
        graph.nodes.push(copy);
    }
    for &edge in &cycle.ways_in {
        graph.redirect(edge, copy_of(graph.target(edge)));
    }
    true
}

/// Whether a test at the bottom would let this edge in. Then it can stand at the top with no copy.
fn may_test_first(graph: &Graph, way_in: Edge, way_out: Edge, is_signed: bool) -> bool {
    let Step::Test(condition) = &graph.nodes[way_out.from].step else { return false };
    let facts = graph.nodes[way_in.from].known.get(way_in.place);
    facts.and_then(|facts| outcome(condition, facts, is_signed)) == Some(way_out.place == 1)
        || repeats(graph, way_in, way_out)
}

/// Whether the way in is from the same test, with the same way out.
fn repeats(graph: &Graph, way_in: Edge, way_out: Edge) -> bool {
    let (outer, inner) = (&graph.nodes[way_in.from], &graph.nodes[way_out.from]);
    let (Step::Test(first), Step::Test(again)) = (&outer.step, &inner.step) else { return false };
    outer.next[1 - way_in.place] == inner.next[way_out.place]
        && is_same(first, &holding(again.clone(), way_in.place != way_out.place))
}

/// The nodes of the cycle that may run before the test first does.
fn before(graph: &Graph, cycle: &Cycle, entries: &[usize], test: usize) -> Vec<usize> {
    let (mut found, mut pending) = (Vec::new(), entries.to_vec());
    let mut seen = FxHashSet::from_iter([test]);
    while let Some(node) = pending.pop() {
        if cycle.members.contains(&node) && seen.insert(node) {
            found.push(node);
            pending.extend(&graph.nodes[node].next);
        }
    }
    found
}

/// Whether a round that starts at the test could enter a cycle of the prefix at two nodes.
fn would_tangle(graph: &Graph, cycle: &Cycle, prefix: &[usize]) -> bool {
    let places = renumbered(prefix, 1);
    let rest = cycle.nodes.iter().filter(|node| !places.contains_key(node));
    let mut outline = Graph::default();
    for sources in [rest.copied().collect()].into_iter().chain(prefix.iter().map(|&it| vec![it])) {
        let targets = sources.iter().flat_map(|&node| &graph.nodes[node].next);
        let next = targets.filter_map(|target| places.get(target).copied()).collect();
        outline.add(Step::Skip, next, Span::default());
    }
    cycles(&outline).iter().any(|inner| inner.entries(&outline).len() > 1)
}

/// Sends the edges to these nodes through a new one, which chooses by a program counter, and
/// gives that node. A loop that has only one of them is left as it is.
pub fn dispatch(
    graph: &mut Graph,
    cycle: &Cycle,
    entries: &[usize],
    context: &mut Context<'_>,
) -> usize {
    let counter = context.variable("pc", graph.nodes[entries[0]].span);
    let (numbers, owners) = (renumbered(entries, 0), owners(graph, cycle, entries));
    let choice = choose(graph, &counter, entries, 0);
    let inner = cycle.nodes.iter().flat_map(|&node| graph.edges(node));
    let edges: Vec<Edge> = inner.chain(cycle.ways_in.iter().copied()).collect();
    for edge in edges {
        let (target, span) = (graph.target(edge), graph.nodes[edge.from].span);
        if let Some(&value) = numbers.get(&target)
            && owners.get(&edge.from) != Some(&Some(target))
        {
            let command = assignment(&counter, Expression::number(value, span));
            let setter = graph.add(Step::Do(command), vec![choice], span);
            graph.redirect(edge, setter);
        }
    }
    choice
}

/// For each node, the entry that was last passed on the way to it, if that is always the same.
fn owners(graph: &Graph, cycle: &Cycle, entries: &[usize]) -> FxHashMap<usize, Option<usize>> {
    let mut owners: FxHashMap<_, _> = entries.iter().map(|&it| (it, Some(it))).collect();
    let mut pending = entries.to_vec();
    while let Some(node) = pending.pop() {
        let owner = owners[&node];
        for &next in graph.nodes[node].next.iter().filter(|it| cycle.members.contains(it)) {
            let merged = match owners.get(&next) {
                None => owner,
                Some(&Some(other)) if other != next && Some(other) != owner => None,
                Some(_) => continue,
            };
            owners.insert(next, merged);
            pending.push(next);
        }
    }
    owners
}

/// A balanced tree of tests, for the entries that are numbered from `first` on.
fn choose(graph: &mut Graph, counter: &Name, entries: &[usize], first: usize) -> usize {
    if let [only] = entries {
        return *only;
    }
    let (low, high) = entries.split_at(entries.len() / 2);
    let next =
        vec![choose(graph, counter, low, first), choose(graph, counter, high, first + low.len())];
    let span = graph.nodes[low[0]].span.before();
    let operator = if low.len() == 1 { Binary::Equal } else { Binary::LessOrEqual };
    let condition = applied(counter, operator, (first + low.len() - 1) as u64, span);
    graph.add(Step::Test(condition), next, span)
}
