//! The strongly connected components of a graph, by Tarjan's algorithm without recursion.

use loopc_memory::FxHashSet;

use super::graph::{Edge, Graph, START};

/// A largest set of nodes that all lead to each other.
#[derive(Default)]
pub struct Cycle {
    /// In the order in which the search found them, so the first is an entry.
    pub nodes: Vec<usize>,
    pub members: FxHashSet<usize>,
    /// The edges from outside.
    pub ways_in: Vec<Edge>,
    /// Every way round passes one of these.
    pub turns: Vec<usize>,
}

impl Cycle {
    pub fn entries(&self, graph: &Graph) -> Vec<usize> {
        let mut entries: Vec<usize> = self.ways_in.iter().map(|&it| graph.target(it)).collect();
        entries.sort_unstable();
        entries.dedup();
        entries
    }

    /// Those of the nearest nodes come first.
    pub fn ways_out(&self, graph: &Graph) -> Vec<Edge> {
        let edges = self.nodes.iter().flat_map(|&node| graph.edges(node));
        edges.filter(|&edge| !self.members.contains(&graph.target(edge))).collect()
    }
}

#[derive(Clone, Copy, Default)]
struct Visit {
    /// Counted from 1.
    order: usize,
    /// The least order that it is known to lead back to.
    low: usize,
    is_on_path: bool,
    is_turn: bool,
    is_settled: bool,
    cycle: Option<usize>,
}

/// Each comes before those that lead to it.
pub fn cycles(graph: &Graph) -> Vec<Cycle> {
    let mut visits = vec![Visit::default(); graph.nodes.len()];
    let (mut cycles, mut unsettled, mut count) = (Vec::new(), Vec::new(), 0);
    let mut path = vec![Edge { from: START, place: 0 }];
    while let Some(Edge { from: node, place }) = path.pop() {
        if place == 0 {
            count += 1;
            visits[node] = Visit { order: count, low: count, is_on_path: true, ..visits[node] };
            unsettled.push(node);
        }
        let next = &graph.nodes[node].next;
        if let Some(&last) = next[..place].last()
            && !visits[last].is_settled
        {
            visits[node].low = visits[node].low.min(visits[last].low);
        }
        if let Some(&target) = next.get(place) {
            path.push(Edge { from: node, place: place + 1 });
            visits[target].is_turn |= visits[target].is_on_path;
            if visits[target].order == 0 {
                path.push(Edge { from: target, place: 0 });
            }
            continue;
        }
        visits[node].is_on_path = false;
        if visits[node].low == visits[node].order {
            let first = unsettled.iter().rposition(|&it| it == node).expect("it is unsettled");
            let cycle = visits[node].is_turn.then_some(cycles.len());
            for &member in &unsettled[first..] {
                visits[member] = Visit { is_settled: true, cycle, ..visits[member] };
            }
            if cycle.is_some() {
                let nodes = unsettled[first..].to_vec();
                let turns = nodes.iter().copied().filter(|&it| visits[it].is_turn).collect();
                let members = nodes.iter().copied().collect();
                cycles.push(Cycle { nodes, members, turns, ways_in: Vec::new() });
            }
            unsettled.truncate(first);
        }
    }
    let reached = (0..graph.nodes.len()).filter(|&node| visits[node].is_settled);
    for edge in reached.flat_map(|node| graph.edges(node)) {
        if let Some(cycle) = visits[graph.target(edge)].cycle
            && visits[edge.from].cycle != Some(cycle)
        {
            cycles[cycle].ways_in.push(edge);
        }
    }
    cycles
}
