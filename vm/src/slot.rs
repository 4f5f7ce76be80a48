//! What a register holds: one word, whose low bits say what it is.
//!
//! | Low bits | The rest |
//! |---|---|
//! | `0` | a small number, of 63 bits |
//! | `001` | the index of a closure or a cell in the heap |
//! | `011`, `111` | the index of a positive or a negative number that is not small |
//!
//! So the word of a small number is its double, and can be added and compared as it is.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Slot(pub i64);

pub enum Content {
    Small(i64),
    Object(usize),
    Big(usize),
}

impl Slot {
    pub const ZERO: Slot = Slot(0);

    pub const REFERENCE_BIT: i64 = 0b001;
    const BIG_BIT: i64 = 0b010;
    pub const NEGATIVE_BIT: i64 = 0b100;
    const INDEX_SHIFT: u32 = 3;

    /// Nothing, unless the number is small.
    #[inline]
    pub fn small(number: impl TryInto<i64>) -> Option<Slot> {
        number.try_into().ok()?.checked_mul(2).map(Slot)
    }

    pub const fn object(index: usize) -> Slot {
        Slot((index as i64) << Self::INDEX_SHIFT | Self::REFERENCE_BIT)
    }

    pub fn big(index: usize, is_negative: bool) -> Slot {
        let sign = if is_negative { Self::NEGATIVE_BIT } else { 0 };
        Slot(Slot::object(index).0 | Self::BIG_BIT | sign)
    }

    #[inline(always)]
    pub fn is_small(self) -> bool {
        self.0 & Self::REFERENCE_BIT == 0
    }

    /// Of an object or a big number.
    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 >> Self::INDEX_SHIFT) as usize
    }

    /// The same object or big number, after it has moved.
    pub fn with_index(self, index: usize) -> Slot {
        Slot(Slot::object(index).0 | self.0 & (Self::BIG_BIT | Self::NEGATIVE_BIT))
    }

    #[inline(always)]
    pub fn content(self) -> Content {
        if self.is_small() {
            Content::Small(self.0 >> 1)
        } else if self.0 & Self::BIG_BIT == 0 {
            Content::Object(self.index())
        } else {
            Content::Big(self.index())
        }
    }
}

impl From<i32> for Slot {
    #[inline(always)]
    fn from(number: i32) -> Slot {
        Slot(i64::from(number) * 2)
    }
}

/// The first slot of an object.
#[derive(Clone, Copy)]
pub struct Header {
    /// The address of a closure's function.
    pub start: u32,
    pub fields: u32,
}

impl Header {
    pub const CELL: Header = Header { start: 0, fields: 1 };
    pub const START_SHIFT: u32 = 32;

    /// A shared closure that captures nothing still needs a field for its result.
    pub fn closure(start: u32, captured: usize) -> Header {
        Header { start, fields: captured.max(1) as u32 }
    }

    /// It looks like a small number, so the collector can move it like any other slot.
    pub fn pack(self) -> Slot {
        Slot(i64::from(self.start) << Self::START_SHIFT | i64::from(self.fields) << 1)
    }

    pub fn unpack(Slot(bits): Slot) -> Header {
        Header { start: (bits >> Self::START_SHIFT) as u32, fields: bits as u32 >> 1 }
    }
}
