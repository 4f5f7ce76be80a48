//! Removes the nodes that decide nothing, and joins tests that lead to the same place.

use std::mem::take;

use loopc_systemt::Binary;

use super::facts::find_facts;
use super::graph::{Graph, Node, START, Step};
use super::phrases::{holding, is_harmless, joined};

/// A larger condition would be harder to read than the jumps were.
const LARGEST_JOINED_TEST: usize = 16;

pub fn simplify(graph: &mut Graph, is_signed: bool) {
    find_facts(graph, is_signed);
    thread(graph);
    for node in &mut graph.nodes {
        if matches!(node.step, Step::Test(_)) && node.next[0] == node.next[1] {
            *node = Node::new(Step::Skip, vec![node.next[0]], node.span);
        }
    }
    thread(graph);
    let mut arrivals = graph.arrivals();
    for test in (0..graph.nodes.len()).rev() {
        while arrivals[test] > 0 && (0..2).any(|place| join(graph, test, place, &mut arrivals)) {}
    }
}

/// Sends each edge past the nodes that do nothing. Of a cycle of those, one is left.
fn thread(graph: &mut Graph) {
    let mut ends: Vec<Option<usize>> = vec![None; graph.nodes.len()];
    for first in START..graph.nodes.len() {
        let (mut path, mut node) = (Vec::new(), first);
        let end = loop {
            if let Some(end) = ends[node] {
                break end;
            }
            ends[node] = Some(node);
            if !matches!(graph.nodes[node].step, Step::Skip) {
                break node;
            }
            path.push(node);
            node = graph.nodes[node].next[0];
        };
        path.into_iter().for_each(|passed| ends[passed] = Some(end));
    }
    for next in graph.nodes.iter_mut().flat_map(|node| &mut node.next) {
        *next = ends[*next].unwrap_or(*next);
    }
}

/// Takes in the test at this place, if only this one leads to it and the two share a target.
fn join(graph: &mut Graph, test: usize, place: usize, arrivals: &mut [usize]) -> bool {
    let Node { step: Step::Test(_), next, size, .. } = &graph.nodes[test] else { return false };
    let (second, shared) = (next[place], next[1 - place]);
    let Node { step: Step::Test(condition), next, size: added, .. } = &graph.nodes[second] else {
        return false;
    };
    let Some(shared_place) = next.iter().position(|&target| target == shared) else { return false };
    if arrivals[second] > 1 || size + added > LARGEST_JOINED_TEST || !is_harmless(condition) {
        return false;
    }
    let (other, condition) = (next[1 - shared_place], condition.clone());
    let Node { step: Step::Test(first), mut next, span, .. } = take(&mut graph.nodes[test]) else {
        unreachable!("it is a test")
    };
    let operator = if place == 0 { Binary::And } else { Binary::Or };
    let condition = joined(first, operator, holding(condition, shared_place != place));
    next[place] = other;
    graph.nodes[test] = Node::new(Step::Test(condition), next, span);
    arrivals[second] = 0;
    arrivals[shared] -= 1;
    true
}
