//! How long each name of one function is needed.
//!
//! Statements other than copies are numbered in the order of the text, from 1, and the results of
//! each block take one more number. The compiler counts in the same way as it goes.

use rustc_hash::FxHashMap;

use crate::scopes::{Scopes, is_copy};
use loopc_systemt::Name;
use loopc_systemt::flat::{Block, Operation, Statement};

pub type Position = u32;

#[derive(Default)]
pub struct Lifetimes {
    last_uses: FxHashMap<Name, Position>,
    /// From the position of each `If` to the last one inside it, and likewise for loops.
    ends: FxHashMap<Position, Position>,
}

impl Lifetimes {
    pub fn of(body: &Block, scopes: &Scopes<'_>) -> Lifetimes {
        let mut walk = Walk {
            scopes,
            lifetimes: Lifetimes::default(),
            position: 0,
            loop_depths: FxHashMap::default(),
            loops: Vec::new(),
        };
        walk.block(body);
        walk.lifetimes
    }

    /// 0 for a name that is never used.
    pub fn last_use(&self, name: Name) -> Position {
        self.last_uses.get(&name).copied().unwrap_or(0)
    }

    pub fn end_of(&self, statement: Position) -> Position {
        self.ends[&statement]
    }
}

struct Walk<'a> {
    scopes: &'a Scopes<'a>,
    lifetimes: Lifetimes,
    position: Position,
    /// How many loops enclose each binder, where any do.
    loop_depths: FxHashMap<Name, usize>,
    /// For each open loop, the names from just outside it that every round needs.
    loops: Vec<Vec<Name>>,
}

impl Walk<'_> {
    fn block(&mut self, block: &Block) {
        for statement in block.statements.iter().filter(|statement| !is_copy(statement)) {
            self.statement(statement);
        }
        self.position += 1;
        block.results.iter().for_each(|result| result.for_each_use(&mut |name| self.mention(name)));
    }

    fn statement(&mut self, Statement { targets, operation }: &Statement) {
        self.position += 1;
        let start = self.position;
        operation.for_each_direct_use(&mut |name| self.mention(name));
        match operation {
            Operation::Function(_) => {
                let scope = &self.scopes.functions[self.scopes.number(targets[0]) as usize];
                scope.captured.iter().for_each(|&name| self.mention(name));
            }
            Operation::If { then, otherwise, .. } => {
                self.block(then);
                self.block(otherwise);
            }
            Operation::For { index, state, body, .. } => {
                self.loops.push(Vec::new());
                self.bind(&[*index]);
                self.bind(state);
                self.finish_loop(body);
            }
            Operation::While { state, test, body, .. } => {
                self.loops.push(Vec::new());
                self.bind(state);
                self.block(test);
                // A failed test makes the state the loop's result.
                state.iter().for_each(|&name| self.mention(name));
                self.finish_loop(body);
            }
            _ => {}
        }
        if self.position > start {
            self.lifetimes.ends.insert(start, self.position);
        }
        self.bind(targets);
    }

    fn finish_loop(&mut self, body: &Block) {
        self.block(body);
        for name in self.loops.pop().expect("a loop is open") {
            self.lifetimes.last_uses.insert(name, self.position);
        }
    }

    fn bind(&mut self, names: &[Name]) {
        if !self.loops.is_empty() {
            self.loop_depths.extend(names.iter().map(|&name| (name, self.loops.len())));
        }
    }

    fn mention(&mut self, name: Name) {
        let name = self.scopes.original(name);
        self.lifetimes.last_uses.insert(name, self.position);
        let depth = self.loop_depths.get(&name).copied().unwrap_or(0);
        if let Some(needed) = self.loops.get_mut(depth) {
            needed.push(name);
        }
    }
}
