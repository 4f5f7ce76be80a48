//! Orders the nodes of a graph without cycles, and nests them where it can.
//!
//! A node is placed once all edges to it have been met. If others are still open there, it needs
//! a guard. Targets are numbered in the order of their placing, an edge that passes a guard sets
//! one variable to its target's number, and a guard lets through what is not bound for a later
//! one. An old value is never too high, so only a new round has to reset the variable.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use loopc_syntax::{Diagnostic, Span};

use super::Context;
use super::graph::{Graph, Head, Loop, Node, START, Step};
use super::loops::fold_cycles;
use crate::imperative::surface::{Command, Expression};

/// So many branches nest in one body. Then the rest starts again at its top, under a guard.
const MOST_BRANCHES: usize = 24;
/// Loops deeper than this share a program counter, and branches hardly nest.
const CROWDED_DEPTH: usize = 100;
/// Only a text that is itself nested almost to the parser's limit gets here.
const MOST_DEPTH: usize = 2_500;

pub enum Item {
    Do(Command),
    /// An edge, by its place in [`Layout::numbers`].
    Edge(usize, Span),
    If(Expression, [Vec<Item>; 2], Span),
    /// Skipped on the way to a target above this number.
    Guarded(usize, Vec<Item>, Span),
    Loop(Box<Rounds>),
}

pub struct Rounds {
    pub head: Head,
    pub body: Vec<Item>,
    /// If a jump can leave: the targets above this number are outside.
    pub last_inside: Option<usize>,
    /// Whether a round may leave a number behind for the next.
    pub needs_reset: bool,
    pub span: Span,
}

pub struct Layout {
    pub items: Vec<Item>,
    /// For each edge that passes a guard, its target's number.
    pub numbers: Vec<Option<usize>>,
}

pub fn lay_out(graph: Graph, context: &mut Context<'_>) -> Result<Layout, Diagnostic> {
    let mut placer = Placer { context, numbers: Vec::new(), count: 0 };
    let (items, _) = placer.body(graph, 0)?;
    Ok(Layout { items, numbers: placer.numbers })
}

struct Placer<'a, 'b> {
    context: &'a mut Context<'b>,
    /// `Some(0)` until the target is placed.
    numbers: Vec<Option<usize>>,
    /// The highest number so far.
    count: usize,
}

/// The graph of a frame or of a loop's body.
struct Body {
    graph: Graph,
    arrivals: Vec<usize>,
    /// Those that were too deep where they first could have gone.
    postponed: BTreeSet<usize>,
    depth: usize,
}

/// A sequence of commands that is being laid out.
#[derive(Default)]
struct Sequence {
    items: Vec<Item>,
    /// For each target: how many of the graph's edges to it are open, and where they set out.
    open: BTreeMap<usize, (usize, Vec<usize>)>,
    /// The targets that no other edge leads to, in the order of the text.
    ready: BTreeSet<(Span, usize)>,
    /// The open edges that may have passed no guard yet, with their targets.
    fresh: Vec<(usize, usize)>,
}

/// The edges that leave a loop, by their place in its `next`.
type Leaving = Vec<(usize, Vec<usize>)>;

impl Placer<'_, '_> {
    fn body(&mut self, mut graph: Graph, depth: usize) -> Result<(Vec<Item>, Leaving), Diagnostic> {
        fold_cycles(&mut graph, depth > CROWDED_DEPTH, self.context);
        let arrivals = graph.arrivals();
        let mut body = Body { graph, arrivals, postponed: BTreeSet::new(), depth };
        let mut sequence = Sequence::default();
        self.place(START, &mut sequence, &mut body, 0)?;
        self.complete(&mut sequence, &mut body, 0)?;
        let (mut leaving, mut ending) = (Vec::new(), Vec::new());
        for (target, (_, edges)) in sequence.open {
            match body.graph.nodes[target].step {
                Step::Leave(place) => leaving.push((place, edges)),
                _ => ending.extend(edges),
            }
        }
        self.arrive(&ending);
        Ok((sequence.items, leaving))
    }

    /// Places all that only this sequence leads to. `level` counts the branches around it.
    fn complete(
        &mut self,
        sequence: &mut Sequence,
        body: &mut Body,
        level: usize,
    ) -> Result<(), Diagnostic> {
        let is_deep = level >= if body.depth > CROWDED_DEPTH { 2 } else { MOST_BRANCHES };
        while let Some((span, node)) = sequence.ready.pop_first() {
            let needs_guard = sequence.open.len() > 1;
            let nests = needs_guard || !matches!(body.graph.nodes[node].step, Step::Do(_));
            if level > 0 && (is_deep && nests || body.postponed.contains(&node)) {
                body.postponed.insert(node);
                continue;
            }
            let (_, edges) = sequence.open.remove(&node).expect("it is open");
            self.arrive(&edges);
            if !needs_guard {
                sequence.fresh.clear();
                self.place(node, sequence, body, level)?;
                continue;
            }
            for (edge, _) in sequence.fresh.drain(..).filter(|it| it.1 != node) {
                self.numbers[edge] = Some(0);
            }
            let (bound, mut inner) = (self.count, Sequence::default());
            self.place(node, &mut inner, body, level + 1)?;
            self.complete(&mut inner, body, level + 1)?;
            let items = sequence.adopt(inner, body);
            sequence.items.push(Item::Guarded(bound, items, span));
        }
        Ok(())
    }

    fn place(
        &mut self,
        node: usize,
        sequence: &mut Sequence,
        body: &mut Body,
        level: usize,
    ) -> Result<(), Diagnostic> {
        let Node { step, next, span, .. } = take(&mut body.graph.nodes[node]);
        match step {
            Step::Test(condition) => {
                let mut branches = [Vec::new(), Vec::new()];
                for (items, &target) in branches.iter_mut().zip(&next) {
                    let mut branch = Sequence::default();
                    let edge = self.edge(target, span, &mut branch, body);
                    branch.items.push(edge);
                    self.complete(&mut branch, body, level + 1)?;
                    *items = sequence.adopt(branch, body);
                }
                sequence.items.push(Item::If(condition, branches, span));
            }
            Step::Loop(inner) => self.rounds(*inner, &next, span, sequence, body, level)?,
            step => {
                if let Step::Do(command) = step {
                    sequence.items.push(Item::Do(command));
                }
                let edge = self.edge(next[0], span, sequence, body);
                sequence.items.push(edge);
            }
        }
        Ok(())
    }

    fn rounds(
        &mut self,
        Loop { head, body: graph }: Loop,
        next: &[usize],
        span: Span,
        sequence: &mut Sequence,
        body: &Body,
        level: usize,
    ) -> Result<(), Diagnostic> {
        // The loop, and its guard.
        let depth = body.depth + level + 2;
        if depth > MOST_DEPTH {
            let title = "the jumps here are nested too deeply";
            let error = Diagnostic::error(title, span, "this is inside too many other loops");
            return Err(error.with_hint("move the inner loops into a function"));
        }
        let (before, can_end) = (self.count, !matches!(head, Head::Forever(_)));
        let (items, leaving) = self.body(graph, depth)?;
        let last_inside = (!leaving.is_empty()).then_some(self.count);
        let needs_reset = self.count > before;
        let rounds = Rounds { head, body: items, last_inside, needs_reset, span };
        sequence.items.push(Item::Loop(Box::new(rounds)));
        if can_end {
            let edge = self.edge(next[0], span, sequence, body);
            sequence.items.push(match last_inside {
                Some(bound) => Item::Guarded(bound, vec![edge], span),
                None => edge,
            });
        }
        let mut leaving: BTreeMap<usize, Vec<usize>> = leaving.into_iter().collect();
        for (place, &target) in next.iter().enumerate().skip(usize::from(can_end)) {
            let edges = leaving.remove(&place).unwrap_or_default();
            edges.iter().for_each(|&edge| self.numbers[edge] = Some(0));
            sequence.meet(target, 1, edges, body);
        }
        Ok(())
    }

    fn edge(&mut self, target: usize, span: Span, sequence: &mut Sequence, body: &Body) -> Item {
        let edge = self.numbers.len();
        self.numbers.push(None);
        sequence.fresh.push((edge, target));
        sequence.meet(target, 1, vec![edge], body);
        Item::Edge(edge, span)
    }

    /// Numbers their target, if any of them has passed a guard.
    fn arrive(&mut self, edges: &[usize]) {
        self.count += usize::from(edges.iter().any(|&edge| self.numbers[edge].is_some()));
        for &edge in edges {
            self.numbers[edge] = self.numbers[edge].and(Some(self.count));
        }
    }
}

impl Sequence {
    fn meet(&mut self, target: usize, count: usize, edges: Vec<usize>, body: &Body) {
        let (met, all) = self.open.entry(target).or_default();
        *met += count;
        all.extend(edges);
        let node = &body.graph.nodes[target];
        if *met == body.arrivals[target] && !node.is_exit() {
            self.ready.insert((node.span, target));
        }
    }

    /// Takes over the open edges of a sequence inside it, and gives that one's items.
    fn adopt(&mut self, inner: Sequence, body: &Body) -> Vec<Item> {
        for (target, (count, edges)) in inner.open {
            self.meet(target, count, edges, body);
        }
        self.fresh.extend(inner.fresh);
        inner.items
    }
}
