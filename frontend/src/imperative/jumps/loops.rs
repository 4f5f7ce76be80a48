//! Puts each outermost cycle of a graph into a node of its own.

use std::mem::take;

use loopc_memory::FxHashMap;

use super::Context;
use super::cycles::{Cycle, cycles};
use super::graph::{Graph, Head, Loop, Node, Step, renumbered};
use super::phrases::{holding, is_harmless};
use super::reshape::{dispatch, rotate};

/// What a rotation copies may hold cycles, and those are rotated in the next pass.
const ROTATING_PASSES: usize = 8;

/// Leaves no cycle. With `flattens`, the loops within each are at most one deep.
pub fn fold_cycles(graph: &mut Graph, flattens: bool, context: &mut Context<'_>) {
    // For each node that chooses by a program counter, among how many.
    let mut choices = FxHashMap::default();
    for pass in 0.. {
        let (found, mut has_changed) = (cycles(graph), false);
        for cycle in &found {
            if choices.contains_key(&cycle.nodes[0]) {
                continue;
            }
            if pass < ROTATING_PASSES && !flattens && rotate(graph, cycle, context) {
                has_changed = true;
                continue;
            }
            let mut entries = cycle.entries(graph);
            if flattens {
                entries.extend(&cycle.turns);
                entries.sort_unstable();
                entries.dedup();
            }
            if entries.len() > 1 {
                choices.insert(dispatch(graph, cycle, &entries, context), entries.len());
                has_changed = true;
            }
        }
        if !has_changed {
            let arrivals = graph.arrivals();
            for cycle in found {
                let head = Head::Forever(choices.get(&cycle.nodes[0]).copied().unwrap_or(1));
                fold(graph, cycle, head, &arrivals, context.fuel.is_some());
            }
            return;
        }
    }
}

/// The cycle has one entry, and the loop takes its place.
fn fold(graph: &mut Graph, mut cycle: Cycle, mut head: Head, arrivals: &[usize], has_fuel: bool) {
    let (entry, mut ways_out) = (cycle.nodes[0], cycle.ways_out(graph));
    let span = graph.nodes[entry].span;
    let mut targets: Vec<usize> = ways_out.iter().map(|&edge| graph.target(edge)).collect();
    targets.dedup();
    let (mut first, mut next) = (None, Vec::new());
    // A loop that is left in mid-round tests once more, which takes fuel and must do no harm.
    if let Step::Test(condition) = &graph.nodes[entry].step
        && ways_out.first().is_some_and(|edge| edge.from == entry)
        && (ways_out.len() == 1 || !has_fuel && is_harmless(condition))
    {
        let edge = ways_out.remove(0);
        head = Head::While(holding(condition.clone(), edge.place == 1));
        first = Some(graph.nodes[entry].next[1 - edge.place]);
        next.push(graph.target(edge));
        cycle.nodes.remove(0);
    }
    if targets.len() > 1 {
        for edge in ways_out {
            cycle.nodes.extend(tail(graph, graph.target(edge), arrivals));
        }
    }

    let mut body = Graph::default();
    let [start, end] = [Step::Skip, Step::End].map(|step| body.add(step, Vec::new(), span));
    let mut places = renumbered(&cycle.nodes, body.nodes.len());
    body.nodes.extend(cycle.nodes.iter().map(|&node| take(&mut graph.nodes[node])));
    let own_place = places.insert(entry, end);
    for node in end + 1..body.nodes.len() {
        for edge in body.edges(node) {
            let target = body.target(edge);
            let place = *places.entry(target).or_insert_with(|| {
                next.push(target);
                body.add(Step::Leave(next.len() - 1), Vec::new(), span)
            });
            body.redirect(edge, place);
        }
    }
    body.nodes[start].next.extend(first.map(|node| places[&node]).or(own_place));
    graph.nodes[entry] = Node::new(Step::Loop(Box::new(Loop { head, body })), next, span);
}

/// The commands that only one way out of a loop runs, if nothing else comes before it meets the
/// others. They read best where the loop is left, like those before a `break`.
fn tail(graph: &Graph, mut node: usize, arrivals: &[usize]) -> Vec<usize> {
    let mut tail = Vec::new();
    while arrivals[node] == 1 && !graph.nodes[node].is_exit() {
        if !matches!(graph.nodes[node].step, Step::Do(_)) {
            return Vec::new();
        }
        tail.push(node);
        node = graph.nodes[node].next[0];
    }
    tail
}
