//! Stack for the stages that recurse over a program, in proportion to its depth.

use loopc_memory::{OutOfMemory, with_stack};

use crate::{Program, Term, flat};

impl Program {
    pub fn with_stack<T, E: From<OutOfMemory>>(
        self,
        work: impl FnOnce(Self) -> Result<T, E>,
    ) -> Result<T, E> {
        self.with_stack_to_deepen(1, work)
    }

    /// For work that may make the program so many times deeper.
    pub fn with_stack_to_deepen<T, E: From<OutOfMemory>>(
        self,
        factor: usize,
        work: impl FnOnce(Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let terms = self.definitions.iter().map(|(_, term)| term);
        let levels = factor * depth(terms, Term::children);
        let mut program = Some(self);
        let outcome = with_stack(levels, || work(program.take().expect("it runs once")));
        program.into_iter().for_each(Program::dismantle);
        outcome
    }

    /// Drops it without the stack that has just been refused.
    fn dismantle(self) {
        let mut pending: Vec<Term> = self.definitions.into_iter().map(|(_, term)| term).collect();
        while let Some(mut term) = pending.pop() {
            pending.extend(term.children_mut().map(Term::take));
        }
    }
}

impl flat::Program {
    pub fn with_stack<T, E: From<OutOfMemory>>(
        self,
        work: impl FnOnce(Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let bodies = self.definitions.iter().map(|(_, function)| &function.body);
        let blocks = depth(bodies, |block| {
            block.statements.iter().flat_map(|statement| statement.operation.blocks())
        });
        with_stack(LEVELS_IN_A_BLOCK * blocks, || work(self))
    }
}

/// As a term, a loop is a `let`, a `rec` and two functions.
const LEVELS_IN_A_BLOCK: usize = 4;

/// It keeps its place in a list, and so needs no stack itself.
fn depth<Node, Children: Iterator<Item = Node>>(
    roots: impl Iterator<Item = Node>,
    children: impl Fn(Node) -> Children,
) -> usize {
    let (mut pending, mut deepest) = (Vec::from_iter(roots.map(|root| (root, 1))), 0);
    while let Some((node, depth)) = pending.pop() {
        deepest = depth.max(deepest);
        children(node).for_each(|child| pending.push((child, depth + 1)));
    }
    deepest
}
