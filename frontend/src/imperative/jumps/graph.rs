//! The flow of control in a frame, or in one round of a loop.

use std::rc::Rc;

use loopc_memory::FxHashMap;
use loopc_syntax::Span;

use super::phrases::{command_size, expression_size};
use crate::imperative::surface::{Command, Expression, Index};

/// The node where a graph begins. No edge leads to it.
pub const START: usize = 0;

#[derive(Clone, Default)]
pub struct Graph {
    /// Some may be out of reach.
    pub nodes: Vec<Node>,
}

#[derive(Clone, Default)]
pub struct Node {
    pub step: Step,
    pub next: Vec<usize>,
    pub span: Span,
    /// What a copy costs.
    pub size: usize,
    /// What holds on the way to each of `next`, where that has been worked out.
    pub known: Vec<Vec<Fact>>,
}

#[derive(Clone, PartialEq)]
pub struct Fact {
    pub variable: Rc<str>,
    pub is_zero: bool,
}

#[derive(Clone, Default)]
pub enum Step {
    #[default]
    Skip,
    /// It holds no label and no jump.
    Do(Command),
    /// Goes to the first of `next` if the condition holds, and else to the second.
    Test(Expression),
    Loop(Box<Loop>),
    /// The end of the round, or of the frame.
    End,
    /// Leaves the loop whose body this is, by that place in the loop's `next`.
    Leave(usize),
}

#[derive(Clone)]
pub struct Loop {
    pub head: Head,
    pub body: Graph,
}

/// A loop that its head can end then goes to the first of its `next`.
#[derive(Clone)]
pub enum Head {
    For(Index, Expression),
    While(Expression),
    /// Among so many rounds in a row, one jumps backwards in the text or leaves.
    Forever(usize),
}

/// A place in a node's `next`.
#[derive(Clone, Copy)]
pub struct Edge {
    pub from: usize,
    pub place: usize,
}

impl Node {
    pub fn new(step: Step, next: Vec<usize>, span: Span) -> Node {
        let size = match &step {
            Step::Do(command) => command_size(command),
            Step::Test(condition) => expression_size(condition),
            Step::Loop(inner) => match &inner.head {
                Head::For(_, value) | Head::While(value) => {
                    expression_size(value) + inner.body.size()
                }
                Head::Forever(_) => inner.body.size(),
            },
            Step::Skip | Step::End | Step::Leave(_) => 1,
        };
        Node { step, next, span, size, known: Vec::new() }
    }

    pub fn is_exit(&self) -> bool {
        matches!(self.step, Step::End | Step::Leave(_))
    }
}

impl Graph {
    pub fn add(&mut self, step: Step, next: Vec<usize>, span: Span) -> usize {
        self.nodes.push(Node::new(step, next, span));
        self.nodes.len() - 1
    }

    pub fn size(&self) -> usize {
        self.nodes.iter().map(|node| node.size).sum()
    }

    pub fn edges(&self, from: usize) -> impl Iterator<Item = Edge> + use<> {
        (0..self.nodes[from].next.len()).map(move |place| Edge { from, place })
    }

    pub fn target(&self, edge: Edge) -> usize {
        self.nodes[edge.from].next[edge.place]
    }

    pub fn redirect(&mut self, edge: Edge, target: usize) {
        self.nodes[edge.from].next[edge.place] = target;
    }

    /// For each node, how many edges come to it from those within reach.
    pub fn arrivals(&self) -> Vec<usize> {
        let mut counts = vec![0; self.nodes.len()];
        let mut pending = vec![START];
        while let Some(node) = pending.pop() {
            for &next in &self.nodes[node].next {
                counts[next] += 1;
                if counts[next] == 1 {
                    pending.push(next);
                }
            }
        }
        counts
    }
}

/// Where each of these nodes will be, when they are put in a row from `first` on.
pub fn renumbered(nodes: &[usize], first: usize) -> FxHashMap<usize, usize> {
    nodes.iter().copied().zip(first..).collect()
}
