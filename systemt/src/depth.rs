//! Stack for the stages that recurse over a program, in proportion to its depth.

use loopc_memory::{OutOfMemory, with_stack};

use crate::{Program, flat};

impl Program {
    pub fn with_stack<T, E: From<OutOfMemory>>(
        self,
        work: impl FnOnce(Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let terms = self.definitions.iter().map(|(_, term)| term);
        with_stack(depth(terms.collect(), |term| term.children()), || work(self))
    }
}

impl flat::Program {
    pub fn with_stack<T, E: From<OutOfMemory>>(
        self,
        work: impl FnOnce(Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let bodies = self.definitions.iter().map(|(_, function)| &function.body);
        let blocks = depth(bodies.collect(), |block| {
            block.statements.iter().flat_map(|statement| statement.operation.blocks())
        });
        with_stack(LEVELS_IN_A_BLOCK * blocks, || work(self))
    }
}

/// As a term, a loop is a `let`, a `rec` and two functions.
const LEVELS_IN_A_BLOCK: usize = 4;

/// It goes level by level, and so needs no stack itself.
fn depth<Node, Children: IntoIterator<Item = Node>>(
    mut level: Vec<Node>,
    children: impl Fn(Node) -> Children,
) -> usize {
    let mut depth = 0;
    while !level.is_empty() {
        level = level.into_iter().flat_map(&children).collect();
        depth += 1;
    }
    depth
}
