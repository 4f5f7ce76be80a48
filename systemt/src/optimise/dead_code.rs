//! Removes the definitions, statements, results and loop state that no export needs.
//!
//! Need is reachability in a graph whose nodes are names and statements, so state that only
//! feeds itself is dead, and nested loops cost no repeated visits.

use super::effects::{Effect, Effects};
use super::progress::Progress;
use super::walk::{blocks_mut, keep_flagged};
use crate::flat::{Block, Expression, Operation, Program, Statement};
use crate::names::{Name, Names};

pub fn remove_dead_code(program: &mut Program, _: &mut Progress) {
    let effects = Effects::of(program);
    remove(program, &|operation| effects.own(operation) == Effect::Acts, false);
}

/// For code that is not to be optimised: this keeps every comment and every call, even one that
/// has no effect.
pub fn prune(program: &mut Program) {
    use Operation::{Call, Comment, Halt, Print, Set, While};
    let acts = |operation: &Operation| {
        matches!(operation, Call { .. } | While { .. } | Set(..) | Print(_) | Halt(_) | Comment(_))
    };
    remove(program, &acts, true);
}

/// An operation that `acts` stays although its results are not needed.
fn remove(program: &mut Program, acts: &dyn Fn(&Operation) -> bool, keeps_comments: bool) {
    let name_count = program.names.count();
    let mut graph = Graph { acts, last_edge: vec![0; name_count], edges: Vec::new() };
    for (name, function) in &program.definitions {
        graph.function_body(name.index(), &function.body);
    }
    let is_needed = graph.reach(program.exports.iter().map(|export| export.function.index()));
    let commented = keeps_comments.then_some(&program.names);
    let mut sweeper = Sweeper { is_needed, next_statement: name_count, commented };
    program.definitions.retain_mut(|(name, function)| {
        sweeper.block(&mut function.body);
        sweeper.is_needed[name.index()]
    });
}

/// A name's node is its index. Statements follow, each before those inside it.
type Node = usize;

struct Graph<'a> {
    acts: &'a dyn Fn(&Operation) -> bool,
    /// For each node, the position after its last edge, or 0.
    last_edge: Vec<u32>,
    /// The node needed, and the position after the previous edge of the same node.
    edges: Vec<(u32, u32)>,
}

impl Graph<'_> {
    fn needs(&mut self, from: Node, to: Node) {
        self.edges.push((to as u32, self.last_edge[from]));
        self.last_edge[from] = self.edges.len() as u32;
    }

    fn needs_value(&mut self, from: Node, value: &Expression) {
        value.for_each_use(&mut |name| self.needs(from, name.index()));
    }

    fn needs_each(&mut self, names: &[Name], values: &[Expression]) {
        names.iter().zip(values).for_each(|(name, value)| self.needs_value(name.index(), value));
    }

    fn function_body(&mut self, owner: Node, body: &Block) {
        self.block(owner, body);
        body.results.iter().for_each(|result| self.needs_value(owner, result));
    }

    /// Returns whether the block acts. Its owner needs every statement that does.
    fn block(&mut self, owner: Node, block: &Block) -> bool {
        let mut acts = false;
        for statement in &block.statements {
            let node = self.last_edge.len();
            self.last_edge.push(0);
            if self.statement(node, statement) {
                self.needs(owner, node);
                acts = true;
            }
        }
        acts
    }

    fn statement(&mut self, node: Node, Statement { targets, operation }: &Statement) -> bool {
        targets.iter().for_each(|target| self.needs(target.index(), node));
        match operation {
            Operation::Function(function) => {
                self.function_body(node, &function.body);
                return false;
            }
            Operation::If { condition, then, otherwise } => {
                self.needs_value(node, condition);
                self.needs_each(targets, &then.results);
                self.needs_each(targets, &otherwise.results);
            }
            Operation::For { count: control, state, initial, body, .. } => {
                self.needs_value(node, control);
                self.loop_state(targets, state, initial, body);
            }
            Operation::While { state, initial, test, body } => {
                self.needs_value(node, &test.results[0]);
                self.loop_state(targets, state, initial, body);
            }
            _ => operation.for_each_direct_use(&mut |name| self.needs(node, name.index())),
        }
        let acts = (self.acts)(operation);
        operation.blocks().fold(acts, |acts, inner| self.block(node, inner) | acts)
    }

    fn loop_state(
        &mut self,
        targets: &[Name],
        state: &[Name],
        initial: &[Expression],
        body: &Block,
    ) {
        targets.iter().zip(state).for_each(|(from, to)| self.needs(from.index(), to.index()));
        self.needs_each(state, initial);
        self.needs_each(state, &body.results);
    }

    fn reach(&self, roots: impl Iterator<Item = Node>) -> Vec<bool> {
        let mut is_needed = vec![false; self.last_edge.len()];
        let mut pending: Vec<Node> = roots.collect();
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut is_needed[node], true) {
                continue;
            }
            let mut edge = self.last_edge[node];
            while edge != 0 {
                let (needed, previous) = self.edges[edge as usize - 1];
                pending.push(needed as usize);
                edge = previous;
            }
        }
        is_needed
    }
}

struct Sweeper<'a> {
    /// The names with their headings, if a statement that is removed leaves its comments behind.
    commented: Option<&'a Names>,
    is_needed: Vec<bool>,
    next_statement: Node,
}

impl Sweeper<'_> {
    fn block(&mut self, block: &mut Block) {
        block.statements.retain_mut(|statement| {
            let is_needed = self.is_needed[self.next_statement];
            self.next_statement += 1;
            blocks_mut(&mut statement.operation).for_each(|inner| self.block(inner));
            self.narrow(statement);
            is_needed || self.leave_comments(statement)
        });
    }

    /// Turns it into its comments, if there are any. Those further in have been left so already.
    fn leave_comments(&self, statement: &mut Statement) -> bool {
        let Some(names) = self.commented else { return false };
        let headings = statement.targets.iter().filter_map(|&name| names.heading(name));
        let mut texts: Vec<&str> =
            headings.flat_map(|heading| [&*heading.comments, &heading.documentation]).collect();
        let inside = statement.operation.blocks().flat_map(|block| &block.statements);
        for Statement { operation, .. } in inside.chain([&*statement]) {
            if let Operation::Comment(text) = operation {
                texts.push(text);
            }
        }
        texts.retain(|text| !text.is_empty());
        let has_any = !texts.is_empty();
        let operation = Operation::Comment(texts.join("\n").into());
        *statement = Statement { targets: Vec::new(), operation };
        has_any
    }

    fn narrow(&self, Statement { targets, operation }: &mut Statement) {
        let flags = |names: &[Name]| -> Vec<bool> {
            names.iter().map(|name| self.is_needed[name.index()]).collect()
        };
        match operation {
            Operation::If { then, otherwise, .. } => {
                let kept = flags(targets);
                keep_flagged(targets, &kept);
                keep_flagged(&mut then.results, &kept);
                keep_flagged(&mut otherwise.results, &kept);
            }
            Operation::For { state, initial, body, .. }
            | Operation::While { state, initial, body, .. } => {
                let kept = flags(state);
                keep_flagged(targets, &kept);
                keep_flagged(state, &kept);
                keep_flagged(initial, &kept);
                keep_flagged(&mut body.results, &kept);
            }
            _ => {}
        }
    }
}
