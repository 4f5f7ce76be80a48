//! Exact arithmetic on slots, and the numbers that are too big for one.

use std::borrow::Cow;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign};

use super::LEAST_GROWTH;
use super::marks::Marks;
use crate::code::Code;
use crate::formula::Formula;
use crate::slot::{Content, Slot};
use crate::words;
use loopc_memory::make_room;
use loopc_systemt::{Binary, Domain, Limit};

/// The meter's observer is told whenever big numbers of this many bits were worked on.
const BITS_BETWEEN_REPORTS: usize = 1 << 20;

pub struct Numbers {
    domain: Domain,
    /// None of them is small.
    table: Vec<IBig>,
    /// So many at the start are constants of the code, and never move.
    constants: usize,
    /// What the table holds, and how much it may before a collection is due.
    bytes: usize,
    limit: usize,
    unreported_bits: usize,
}

impl Numbers {
    pub(super) fn new(code: &Code) -> Numbers {
        let (domain, table) = (code.domain, code.big_numbers.clone());
        let (constants, bytes) = (table.len(), table.iter().map(bytes).sum());
        Numbers { domain, table, constants, bytes, limit: bytes + LEAST_GROWTH, unreported_bits: 0 }
    }

    #[inline]
    pub fn get(&self, slot: Slot) -> Cow<'_, IBig> {
        match slot.content() {
            Content::Small(small) => Cow::Owned(small.into()),
            Content::Big(index) => Cow::Borrowed(&self.table[index]),
            Content::Object(_) => unreachable!("the program is well typed"),
        }
    }

    #[inline]
    pub fn add(&mut self, number: IBig) -> Result<Slot, Limit> {
        if let Some(small) = Slot::small(&number) {
            return Ok(small);
        }
        let slot = Slot::big(self.table.len(), number.sign() == Sign::Negative);
        make_room(&mut self.table, 1)?;
        self.bytes += bytes(&number);
        self.table.push(number);
        Ok(slot)
    }

    /// The formula's value for these operands, if it needs only small numbers.
    #[inline]
    pub fn on_words(&self, formula: &Formula, left: Slot, right: Slot) -> Option<Slot> {
        let floor = words::floor(self.domain);
        let apply = |operator, left: Slot, right: Slot| {
            (left.is_small() && right.is_small()).then_some(())?;
            words::apply(operator, left.0, right.0, floor).map(Slot)
        };
        let first = apply(formula.operator, left, right)?;
        formula.then.map_or(Some(first), |(operator, constant)| apply(operator, first, constant))
    }

    pub fn exactly(&mut self, formula: &Formula, left: Slot, right: Slot) -> Result<Slot, Limit> {
        if let Some(result) = self.on_double_words(formula, left, right) {
            return Slot::small(result).map_or_else(|| self.add(result.into()), Ok);
        }
        let (left, right) = (self.get(left), self.get(right));
        let apply =
            |operator: Binary, left: &_, right: &_| operator.apply(self.domain, left, right);
        let mut result = apply(formula.operator, &left, &right)?;
        if let Some((operator, constant)) = formula.then {
            result = apply(operator, &result, &self.get(constant))?;
        }
        self.unreported_bits += left.bit_len().max(result.bit_len());
        self.add(result)
    }

    /// A shortcut for numbers that are only just too big.
    #[inline]
    fn on_double_words(&self, formula: &Formula, left: Slot, right: Slot) -> Option<i128> {
        let double = |slot: Slot| match slot.content() {
            Content::Small(small) => Some(i128::from(small)),
            _ => i128::try_from(&self.table[slot.index()]).ok(),
        };
        let apply = |operator, left: i128, right| match operator {
            Binary::Add => left.checked_add(right),
            Binary::Subtract if self.domain == Domain::Natural => Some((left - right).max(0)),
            Binary::Subtract => left.checked_sub(right),
            Binary::Multiply => left.checked_mul(right),
            Binary::Divide => left.checked_div(right),
            Binary::Remainder => left.checked_rem(right),
            _ => None,
        };
        let first = apply(formula.operator, double(left)?, double(right)?)?;
        formula.then.map_or(Some(first), |(operator, right)| apply(operator, first, double(right)?))
    }

    /// Whether garbage should be collected before the next number is made.
    pub fn is_full(&self) -> bool {
        self.bytes > self.limit
    }

    /// Whether the meter's observer should be told before the next number is made.
    pub fn is_report_due(&self) -> bool {
        self.unreported_bits > BITS_BETWEEN_REPORTS
    }

    pub fn reported(&mut self) {
        self.unreported_bits = 0;
    }

    pub(super) fn marks(&self) -> Marks {
        Marks::new(self.table.len(), self.constants)
    }

    /// Drops those without a mark. The next collection is due after `growth` bytes at the earliest.
    pub(super) fn keep(&mut self, marks: &Marks, growth: usize) {
        let mut indices = 0..;
        self.table.retain(|_| indices.next().is_some_and(|index| marks.has(index)));
        self.bytes = self.table.iter().map(bytes).sum();
        self.limit = self.bytes + growth.max(self.bytes / 2);
    }
}

fn bytes(number: &IBig) -> usize {
    size_of::<IBig>() + size_of_val(number.as_sign_words().1)
}
