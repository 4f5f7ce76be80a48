//! The registers whose values are at hand, and when the frame is told of them.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::{Emitter, PLAIN, bytes};
use crate::code::{Address, Register};
use crate::native::interval::Interval;

/// More values at hand would only be spilled.
const MOST_AT_HAND: usize = 16;

/// The content of a slot.
#[derive(Clone, Copy)]
pub struct Word {
    pub value: Value,
    /// If it is known to be a small number.
    pub interval: Option<Interval>,
}

/// A block that is not finished, and what is known at its end.
#[derive(Clone)]
pub struct Path {
    pub block: Block,
    pub allowance: Value,
    /// The most recently used comes last. For all other registers, the frame is up to date.
    pub at_hand: Vec<Held>,
}

#[derive(Clone, Copy)]
pub struct Held {
    /// In the fragment's frame, which holds that of an inlined function.
    pub place: Register,
    pub word: Word,
    pub is_stored: bool,
}

impl Word {
    pub fn unknown(value: Value) -> Word {
        Word { value, interval: None }
    }

    /// For a value that is one of these.
    pub fn one_of(value: Value, words: impl IntoIterator<Item = Word>) -> Word {
        let intervals = words.into_iter().map(|word| word.interval);
        let hull = intervals.reduce(|first, second| Some(first?.hull(second?)));
        Word { value, interval: hull.flatten() }
    }
}

impl Path {
    pub fn find(&self, place: Register) -> Option<Held> {
        self.at_hand.iter().copied().find(|held| held.place == place)
    }
}

impl Emitter<'_> {
    fn place(&self, register: Register) -> Register {
        register + self.inlined.map_or(0, |caller| caller.frame)
    }

    pub(super) fn read(&mut self, register: Register) -> Word {
        let place = self.place(register);
        let held = self.path.find(place).unwrap_or_else(|| {
            let value = self.cursor.ins().load(I64, PLAIN, self.frame, bytes(place));
            Held { place, word: Word::unknown(value), is_stored: true }
        });
        self.hold(held);
        held.word
    }

    pub(super) fn write(&mut self, register: Register, word: Word) {
        self.hold(Held { place: self.place(register), word, is_stored: false });
        if !self.defers_stores {
            self.store_all();
        }
    }

    fn hold(&mut self, held: Held) {
        self.path.at_hand.retain(|other| other.place != held.place);
        if self.path.at_hand.len() == MOST_AT_HAND {
            let oldest = self.path.at_hand[0].place;
            self.store(|place| place == oldest);
            self.path.at_hand.remove(0);
        }
        self.path.at_hand.push(held);
    }

    /// On the way to this address, drops what is of no more use there, without storing it.
    pub(super) fn forget_scratch(&mut self, address: Address) {
        if let Some(scratch) = self.planner.code.scratch_at(address) {
            self.path.at_hand.retain(|held| held.place < scratch);
        }
    }

    /// Brings these places of the frame up to date.
    pub(super) fn store(&mut self, is_chosen: impl Fn(Register) -> bool) {
        for held in self.path.at_hand.iter_mut().filter(|it| !it.is_stored && is_chosen(it.place)) {
            self.cursor.ins().store(PLAIN, held.word.value, self.frame, bytes(held.place));
            held.is_stored = true;
        }
    }

    pub(super) fn store_all(&mut self) {
        self.store(|_| true);
    }
}
