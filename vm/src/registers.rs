//! Hands out the registers of one frame, by a linear scan.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use loopc_memory::FxHashSet;
use loopc_systemt::flat::Position;

use crate::code::Register;

#[derive(Default)]
pub struct Registers {
    /// Each register in use, with the last position that reads it.
    busy: BTreeMap<Register, Position>,
    expiries: BinaryHeap<Reverse<(Position, Register)>>,
    /// The others below `count`.
    free: BTreeSet<Register>,
    count: Register,
}

impl Registers {
    /// The register above all that are in use.
    pub fn top(&self) -> Register {
        self.busy.last_key_value().map_or(0, |(&register, _)| register + 1)
    }

    /// Whether most registers below the top are free.
    pub fn is_sparse(&self) -> bool {
        self.top() as usize > 2 * self.busy.len()
    }

    pub fn hold(&mut self, register: Register, until: Position) {
        self.free.extend(self.count..register);
        self.count = self.count.max(register + 1);
        self.free.remove(&register);
        let occupant = self.busy.insert(register, until);
        debug_assert_eq!(occupant, None);
        self.expiries.push(Reverse((until, register)));
    }

    /// Frees the registers that nothing after this position reads.
    pub fn release_through(&mut self, position: Position) {
        while let Some(&Reverse((until, register))) = self.expiries.peek()
            && until <= position
        {
            self.expiries.pop();
            self.busy.remove(&register);
            self.free.insert(register);
        }
    }

    /// Distinct registers that may be written at a position, one for each pair of wishes. A wish
    /// that comes true saves a move.
    pub fn choose(&self, wishes: &[[Option<Register>; 2]], written_at: Position) -> Vec<Register> {
        let mut taken = FxHashSet::default();
        let mut grant = |register: &Register| {
            self.busy.get(register).is_none_or(|&until| until <= written_at)
                && taken.insert(*register)
        };
        let granted: Vec<Option<Register>> =
            wishes.iter().map(|pair| pair.iter().flatten().copied().find(&mut grant)).collect();
        let mut others = self.free.iter().copied().chain(self.count..).filter(grant);
        let granted = granted.into_iter();
        granted.map(|wish| wish.or_else(|| others.next()).expect("registers never end")).collect()
    }
}
