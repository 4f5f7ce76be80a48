//! When each name's value is still wanted, so that another may take over its place.
//!
//! Functions are numbered one after another, and not one inside another. Each has a position for
//! its entry, then one for each statement and for the results of each block, in reading order.
//!
//! A name is live at a position if the same function has a later use that is not in the `else` of
//! an enclosing `then`. A use inside a loop that the name was bound outside counts at the loop's
//! end. Making a function uses its free names.

use std::ops::Range;

use super::captures::Captures;
use super::tree::{Block, Function, Operation, Statement};
use crate::names::Name;

pub type Position = usize;

pub struct Lifetimes {
    lives: Vec<Life>,
    detours: Vec<Detour>,
    /// For each position, the last one inside what starts there.
    ends: Vec<Position>,
    /// By the function's number.
    entries: Vec<Position>,
}

#[derive(Clone, Default)]
struct Life {
    birth: Position,
    /// The innermost around its birth.
    detour: Option<usize>,
    loop_depth: usize,
    /// Ascending.
    uses: Vec<Position>,
}

/// What a block jumps over when it ends: the `else` for a `then`, and all later functions for a
/// function's body.
struct Detour {
    skipped: Range<Position>,
    outer: Option<usize>,
}

impl Lifetimes {
    /// If a name has no place of its own, `stands_for` gives those that a use of it reads.
    pub fn of<'a>(
        captures: &Captures<'_>,
        stands_for: &dyn Fn(Name) -> Option<&'a [Name]>,
    ) -> Lifetimes {
        let lives = vec![Life::default(); captures.name_count()];
        let found = Lifetimes { lives, detours: Vec::new(), ends: vec![0], entries: Vec::new() };
        let mut clock =
            Clock { captures, stands_for, found, entry: 0, detour: None, loops: Vec::new() };
        captures.functions.iter().for_each(|each| clock.function(each.function));
        clock.found
    }

    pub fn entry(&self, function: usize) -> Position {
        self.entries[function]
    }

    /// The last position inside the function or statement that starts here.
    pub fn end_of(&self, start: Position) -> Position {
        self.ends[start]
    }

    /// A use in an inner function counts there, and where that function is made.
    pub fn use_count(&self, name: Name) -> usize {
        self.lives[name.index()].uses.len()
    }

    /// The last use in the function with this entry, or some position before it if there is none.
    pub fn last_use(&self, name: Name, entry: Position) -> Position {
        let uses = &self.lives[name.index()].uses;
        let count = uses.partition_point(|&position| position <= self.end_of(entry));
        uses[..count].last().copied().unwrap_or(0)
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

struct Clock<'a, 'names> {
    captures: &'a Captures<'a>,
    stands_for: &'a dyn Fn(Name) -> Option<&'names [Name]>,
    found: Lifetimes,
    /// That of the current function.
    entry: Position,
    detour: Option<usize>,
    /// For each enclosing loop, the uses that count at its end.
    loops: Vec<Vec<Name>>,
}

impl Clock<'_, '_> {
    fn now(&self) -> Position {
        self.found.ends.len() - 1
    }

    fn tick(&mut self) -> Position {
        self.found.ends.push(self.now() + 1);
        self.now()
    }

    fn function(&mut self, function: &Function) {
        self.entry = self.tick();
        self.found.entries.push(self.entry);
        let detour = self.with_detour(&function.parameters, &function.body);
        self.found.detours[detour].skipped = self.now() + 1..Position::MAX;
        self.found.ends[self.entry] = self.now();
    }

    /// Returns the number of the block's detour, for the caller to say what it skips.
    fn with_detour(&mut self, parameters: &[Name], block: &Block) -> usize {
        let (number, outer) = (self.found.detours.len(), self.detour);
        self.found.detours.push(Detour { skipped: 0..0, outer });
        self.detour = Some(number);
        self.bind(parameters);
        self.block(block);
        self.detour = outer;
        number
    }

    fn block(&mut self, block: &Block) {
        block.statements.iter().for_each(|statement| self.statement(statement));
        self.tick();
        block.results.iter().for_each(|result| result.for_each_use(&mut |name| self.read(name)));
    }

    fn statement(&mut self, Statement { targets, operation }: &Statement) {
        let start = self.tick();
        operation.for_each_direct_use(&mut |name| self.read(name));
        match operation {
            Operation::Function(_) => {
                let number = self.captures.number(targets[0]).expect("it names a function");
                self.captures.functions[number].free.iter().for_each(|&name| self.read(name));
            }
            Operation::If { then, otherwise, .. } => {
                let detour = self.with_detour(&[], then);
                let first_skipped = self.now() + 1;
                self.block(otherwise);
                self.found.detours[detour].skipped = first_skipped..self.now() + 1;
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
        self.found.ends[start] = self.now();
        self.bind(targets);
    }

    fn repeat(&mut self, state: &[Name], round: impl FnOnce(&mut Self)) {
        self.loops.push(Vec::new());
        self.bind(state);
        round(self);
        let end = self.now();
        for name in self.loops.pop().into_iter().flatten() {
            self.found.lives[name.index()].uses.push(end);
        }
    }

    fn bind(&mut self, names: &[Name]) {
        let now = self.now();
        for name in names {
            let life = &mut self.found.lives[name.index()];
            (life.birth, life.detour, life.loop_depth) = (now, self.detour, self.loops.len());
        }
    }

    fn read(&mut self, name: Name) {
        let now = self.now();
        for &variable in (self.stands_for)(name).unwrap_or(&[name]) {
            let life = &mut self.found.lives[variable.index()];
            let loop_depth = if life.birth < self.entry { 0 } else { life.loop_depth };
            match self.loops.get_mut(loop_depth) {
                Some(deferred) => deferred.push(variable),
                None => life.uses.push(now),
            }
        }
    }
}
