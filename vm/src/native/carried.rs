//! Which registers a loop keeps in the processor's from round to round, and what it hopes of them.
//! These are guesses: native code checks each hope, and a wrong one costs only time.

use std::ops::Range;

use super::interval::Interval;
use super::plan::Planner;
use crate::code::{Address, Instruction, Register};
use crate::formula::{decode, registers};
use loopc_memory::FxHashSet;
use loopc_systemt::Binary;

/// About as many as the processor has registers to spare.
const MOST_CARRIED: usize = 9;

/// A factor that has been seen with at most the first number of bits is hoped to stay within the
/// second. A product of two of the longer, or of one and two of the shorter, is small.
const FACTOR_BITS: [(u32, u32); 2] = [(8, 15), (24, 31)];

#[derive(Clone, Copy)]
pub struct Carried {
    pub register: Register,
    /// It is checked on the way to the head, and not at each use.
    pub interval: Option<Interval>,
    pub is_written: bool,
}

/// The registers that a round from this head seems to read before it writes them.
pub fn carried(planner: &Planner<'_>, head: Address, scope: &Range<Address>) -> Vec<Carried> {
    let Planner { code, profile, .. } = planner;
    let span = code.surroundings(head);
    let round = (head..span.end.min(scope.end)).chain(span.start.max(scope.start)..head);
    let round = Vec::from_iter(round.map(|address| (address, code.instructions[address as usize])));
    let factors = factors(round.iter().map(|&(_, instruction)| instruction));
    let interval = |register| {
        let seen = profile.sample(span.start, register).filter(|_| factors.contains(&register));
        let magnitude = seen.and_then(Interval::of).map_or(i128::MAX, Interval::magnitude);
        let bits = FACTOR_BITS.iter().find(|(seen, _)| magnitude < 1 << seen);
        let any = Interval::any(code.domain);
        bits.map_or(any, |(_, bits)| Interval::around_zero((1 << bits) - 1).within(any))
    };
    let (mut first_reads, mut written) = (Vec::<(Register, bool)>::new(), FxHashSet::default());
    for &(address, instruction) in &round {
        let is_wary = profile.meets_big_numbers(address) || profile.meets_big_numbers(head);
        let (sources, target) = registers(instruction);
        for source in sources.into_iter().filter(|source| !written.contains(source)) {
            if first_reads.len() < MOST_CARRIED && first_reads.iter().all(|it| it.0 != source) {
                first_reads.push((source, decode(instruction).is_some() && !is_wary));
            }
        }
        written.extend(target);
    }
    let describe = |(register, is_small): (Register, bool)| Carried {
        register,
        interval: is_small.then(|| interval(register)),
        is_written: written.contains(&register),
    };
    first_reads.into_iter().map(describe).collect()
}

/// The registers whose values may get into a product of two registers.
fn factors(round: impl DoubleEndedIterator<Item = Instruction>) -> FxHashSet<Register> {
    let mut factors = FxHashSet::default();
    for instruction in round.rev() {
        let (sources, target) = registers(instruction);
        let is_reduced =
            decode(instruction).is_some_and(|(it, _)| it.operator == Binary::Remainder);
        let feeds_one = !is_reduced && target.is_some_and(|target| factors.contains(&target));
        if feeds_one || matches!(instruction, Instruction::Multiply(..)) {
            factors.extend(sources);
        }
    }
    factors
}
