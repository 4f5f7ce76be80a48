//! Closures, cells and big numbers. Nothing counts references: a collector finds what the frames
//! can still reach, so a slot is copied as a plain word, and no chain is too long to free.

mod collect;
mod marks;
mod numbers;

pub use numbers::Numbers;

use crate::code::{Address, Code};
use crate::slot::{Header, Slot};
use crate::stack::lengthen;
use loopc_systemt::Limit;

/// So many bytes of objects, or of big numbers, may be made between two collections at least.
/// Debug builds collect all the time, so that every test tries the collector.
const LEAST_GROWTH: usize = if cfg!(debug_assertions) { 1 << 9 } else { 1 << 16 };

/// Room for objects is added by so many slots, so that only what is about to be used costs memory.
const CHUNK: usize = 1 << 12;

pub struct Heap {
    /// One object after another up to `top`, each a [`Header`] and its fields, and then free room.
    /// A cell's one field is its content, and a closure's fields are what it captured.
    pub objects: Vec<Slot>,
    pub top: usize,
    /// The `top` at which a collection is due.
    limit: usize,
    /// So many objects at the start are constants of the code, and never move.
    constants: usize,
    pub numbers: Numbers,
}

impl Heap {
    /// The object with a function's number is its closure, for when it captures nothing.
    pub fn new(code: &Code) -> Heap {
        let closures = code.functions.iter().map(|it| Header { start: it.start, fields: 0 }.pack());
        let (objects, top) = (closures.collect(), code.functions.len());
        let limit = top + LEAST_GROWTH / size_of::<Slot>();
        Heap { objects, top, limit, constants: top, numbers: Numbers::new(code) }
    }

    #[inline(always)]
    pub fn header(&self, object: Slot) -> Header {
        Header::unpack(self.objects[object.index()])
    }

    /// The object's fields, and more.
    #[inline(always)]
    pub fn fields(&mut self, object: Slot) -> &mut [Slot] {
        &mut self.objects[object.index() + 1..]
    }

    /// Makes a shared closure that of the function at `recall`, which returns this result.
    pub fn remember(&mut self, closure: Slot, recall: Address, result: Slot) {
        self.objects[closure.index()] = Header { start: recall, fields: 1 }.pack();
        self.fields(closure)[0] = result;
    }

    #[inline(always)]
    pub fn has_room(&self, fields: u32) -> bool {
        self.top + (fields as usize) < self.objects.len()
    }

    /// Whether garbage should be collected before more room is made.
    pub fn is_full(&self) -> bool {
        self.objects.len() >= self.limit
    }

    pub fn make_room(&mut self, fields: u32) -> Result<(), Limit> {
        let needed = self.top + 1 + fields as usize;
        lengthen(&mut self.objects, (self.top + CHUNK).min(self.limit).max(needed), Slot::ZERO)
    }

    /// There must be room, and the caller must fill the fields.
    #[inline(always)]
    pub fn allocate(&mut self, header: Header) -> Slot {
        let object = Slot::object(self.top);
        self.objects[self.top] = header.pack();
        self.top += 1 + header.fields as usize;
        object
    }
}
