//! When each name's value is still wanted, so that another may take over its variable.
//!
//! Statements are numbered in reading order. A name is live at a position if it has a later use
//! that is not in the `else` of an enclosing `then`. A use inside a loop that the name was bound
//! outside counts at the loop's end.

use std::ops::Range;

use loopc_systemt::Name;
use loopc_systemt::flat::{Block, Function, Operation, Statement};

use super::lifting::Lifting;

pub struct Lifetimes {
    lives: Vec<Life>,
    detours: Vec<Detour>,
}

#[derive(Clone, Default)]
struct Life {
    birth: usize,
    /// That of the innermost `then` around its birth.
    detour: Option<usize>,
    loop_depth: usize,
    /// Ascending.
    uses: Vec<usize>,
}

/// The positions of an `else`, which its `then` jumps over.
struct Detour {
    skipped: Range<usize>,
    outer: Option<usize>,
}

impl Lifetimes {
    pub fn new(definitions: &[(Name, Function)], lifting: &Lifting, name_count: usize) -> Self {
        let lifetimes = Lifetimes { lives: vec![Life::default(); name_count], detours: Vec::new() };
        let mut clock = Clock { lifting, lifetimes, now: 0, detour: None, loops: Vec::new() };
        definitions.iter().for_each(|(_, function)| clock.function(function));
        clock.lifetimes
    }

    pub fn use_count(&self, name: Name) -> usize {
        self.lives[name.index()].uses.len()
    }

    /// Whether `older` is still wanted once `newer` has its value.
    pub fn outlives_birth_of(&self, older: Name, newer: Name) -> bool {
        let uses = &self.lives[older.index()].uses;
        let Life { birth, mut detour, .. } = self.lives[newer.index()];
        let mut from = birth + 1;
        while let Some(&next) = uses.get(uses.partition_point(|&position| position < from)) {
            match detour.map(|index| &self.detours[index]) {
                Some(Detour { skipped, outer }) if next >= skipped.start => {
                    (from, detour) = (skipped.end, *outer);
                }
                _ => return true,
            }
        }
        false
    }
}

struct Clock<'a> {
    lifting: &'a Lifting,
    lifetimes: Lifetimes,
    now: usize,
    detour: Option<usize>,
    /// For each enclosing loop, the uses that count at its end.
    loops: Vec<Vec<Name>>,
}

impl Clock<'_> {
    fn function(&mut self, function: &Function) {
        self.bind(&function.parameters);
        self.block(&function.body);
    }

    fn block(&mut self, block: &Block) {
        block.statements.iter().for_each(|statement| self.statement(statement));
        self.now += 1;
        block.results.iter().for_each(|result| result.for_each_use(&mut |name| self.read(name)));
    }

    fn statement(&mut self, Statement { targets, operation }: &Statement) {
        self.now += 1;
        operation.for_each_direct_use(&mut |name| self.read(name));
        match operation {
            Operation::Function(function) => self.function(function),
            Operation::If { then, otherwise, .. } => {
                let (index, outer) = (self.lifetimes.detours.len(), self.detour);
                self.lifetimes.detours.push(Detour { skipped: 0..0, outer });
                self.detour = Some(index);
                self.block(then);
                self.detour = outer;
                let start = self.now + 1;
                self.block(otherwise);
                self.lifetimes.detours[index].skipped = start..self.now + 1;
            }
            Operation::For { index, state, body, .. } => self.repeat(state, |this| {
                this.bind(&[*index]);
                this.block(body);
            }),
            Operation::While { state, test, body, .. } => self.repeat(state, |this| {
                this.block(test);
                // The loop may end here, with its state as its results.
                state.iter().for_each(|&name| this.read(name));
                this.block(body);
            }),
            _ => {}
        }
        self.bind(targets);
    }

    fn repeat(&mut self, state: &[Name], round: impl FnOnce(&mut Self)) {
        self.loops.push(Vec::new());
        self.bind(state);
        round(self);
        self.now += 1;
        for name in self.loops.pop().into_iter().flatten() {
            self.lifetimes.lives[name.index()].uses.push(self.now);
        }
    }

    fn bind(&mut self, names: &[Name]) {
        for name in names {
            let life = &mut self.lifetimes.lives[name.index()];
            (life.birth, life.detour, life.loop_depth) = (self.now, self.detour, self.loops.len());
        }
    }

    fn read(&mut self, name: Name) {
        self.lifting.for_each_variable(name, &mut |variable| {
            let life = &mut self.lifetimes.lives[variable.index()];
            match self.loops.get_mut(life.loop_depth) {
                Some(deferred) => deferred.push(variable),
                None => life.uses.push(self.now),
            }
        });
    }
}
