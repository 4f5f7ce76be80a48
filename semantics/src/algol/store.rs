//! The variables of a running program. Blocks nest, so they are a stack.

use dashu_int::IBig;
use loopc_frontend::algol::tree::{Binder, Tree};

pub(super) struct Store<'a> {
    tree: &'a Tree,
    slots: Vec<Slot>,
    /// How many variables of each spelling are alive, counted at the first binder to have it.
    alive: Vec<u32>,
    first_alike: Vec<usize>,
}

/// A position in the store.
#[derive(Clone, Copy)]
pub(super) struct Location(pub usize);

struct Slot {
    binder: Binder,
    /// 1 for the oldest of the variables that are spelt alike.
    rank: u32,
    value: IBig,
}

impl<'a> Store<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        let mut firsts = loopc_memory::FxHashMap::default();
        let binders = tree.binders.iter().enumerate();
        let first_alike =
            binders.map(|(index, &span)| *firsts.entry(tree.source.slice(span)).or_insert(index));
        let (first_alike, alive) = (first_alike.collect(), vec![0; tree.binders.len()]);
        Store { tree, slots: Vec::new(), alive, first_alike }
    }

    pub fn push(&mut self, binder: Binder, value: IBig) -> Location {
        let alive = &mut self.alive[self.first_alike[binder.index()]];
        *alive += 1;
        self.slots.push(Slot { binder, rank: *alive, value });
        Location(self.slots.len() - 1)
    }

    pub fn pop(&mut self) {
        let slot = self.slots.pop().expect("a block is open");
        self.alive[self.first_alike[slot.binder.index()]] -= 1;
    }

    pub fn get(&self, location: Location) -> IBig {
        self.slots[location.0].value.clone()
    }

    pub fn set(&mut self, location: Location, value: IBig) {
        self.slots[location.0].value = value;
    }

    /// The variable's name in a trace: `x`, and `x#2` for another while the first is alive.
    pub fn name(&self, location: Location) -> String {
        let Slot { binder, rank, .. } = &self.slots[location.0];
        let spelling = loopc_syntax::shortened(self.tree.spelling(*binder), 40);
        if *rank == 1 { spelling.into_owned() } else { format!("{spelling}#{rank}") }
    }

    /// The newest variables, for a trace.
    pub fn shown(&self) -> Vec<(String, String)> {
        let newest = self.slots.len().saturating_sub(16)..self.slots.len();
        newest.map(|at| (self.name(Location(at)), show_number(&self.slots[at].value))).collect()
    }
}

/// A number in a trace, where a huge one would take long to write and to read.
pub(super) fn show_number(number: &IBig) -> String {
    match dashu_int::ops::BitTest::bit_len(number) {
        ..=256 => number.to_string(),
        bits => format!("⟨{bits} bits⟩"),
    }
}
