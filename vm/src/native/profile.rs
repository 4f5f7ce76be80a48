//! What has been seen at each instruction.

use crate::code::{Address, Register};
use crate::slot::Slot;
use loopc_memory::FxHashMap;

/// An arrival from native code counts so many times: what follows hot code is likely to be hot,
/// and the fragments of a long loop are only found one after another.
const WEIGHT_FROM_NATIVE: u32 = 8;

pub struct Profile {
    threshold: u32,
    arrivals: Vec<u32>,
    misses: Vec<u32>,
    /// Boyer and Moore's vote for a majority: a function's address, and its lead.
    callees: Vec<(Address, u32)>,
    /// By the start of a loop, its frame when it first was hot. Empty if that has misled.
    samples: FxHashMap<Address, Box<[Slot]>>,
}

impl Profile {
    pub fn new(instructions: usize, threshold: u32) -> Profile {
        let (arrivals, misses) = (vec![0; instructions], vec![0; instructions]);
        let callees = vec![(0, 0); instructions];
        Profile { threshold, arrivals, misses, callees, samples: FxHashMap::default() }
    }

    /// Whether the address is hot now. Its count then starts again.
    pub fn note_arrival(&mut self, address: Address, is_from_native: bool) -> bool {
        let arrivals = &mut self.arrivals[address as usize];
        *arrivals = arrivals.saturating_add(if is_from_native { WEIGHT_FROM_NATIVE } else { 1 });
        let is_hot = *arrivals >= self.threshold;
        if is_hot {
            *arrivals = 0;
        }
        is_hot
    }

    /// Whether this is the miss that makes it worth compiling the instruction anew.
    pub fn note_miss(&mut self, address: Address) -> bool {
        let misses = &mut self.misses[address as usize];
        *misses = misses.saturating_add(1);
        *misses == self.threshold.max(1)
    }

    /// The bar is lower than that for compiling anew, so that neighbours are caught at once.
    pub fn meets_big_numbers(&self, address: Address) -> bool {
        self.misses[address as usize] > self.threshold / 16
    }

    pub fn note_frame(&mut self, start: Address, frame: &[Slot]) {
        self.samples.entry(start).or_insert_with(|| frame.into());
    }

    pub fn distrust_sample(&mut self, start: Address) {
        self.samples.insert(start, Box::default());
    }

    pub fn sample(&self, start: Address, register: Register) -> Option<Slot> {
        self.samples.get(&start)?.get(register as usize).copied()
    }

    pub fn note_call(&mut self, address: Address, start: Address) {
        let (leader, lead) = &mut self.callees[address as usize];
        if *lead == 0 {
            *leader = start;
        }
        *lead = if *leader == start { lead.saturating_add(1) } else { *lead - 1 };
    }

    /// The function that most calls at this address went to, if there is one.
    pub fn usual_callee(&self, address: Address) -> Option<Address> {
        let (leader, lead) = self.callees[address as usize];
        (lead > 0).then_some(leader)
    }
}
