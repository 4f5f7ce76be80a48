//! Room in a list that a program can make as long as it likes.

use std::cell::Cell;

use crate::OutOfMemory;

thread_local! {
    static IS_REFUSAL_HANDLED: Cell<bool> = const { Cell::new(false) };
}

/// Makes sure that the list can take so many more items without allocating.
#[inline(always)]
pub fn make_room<T>(list: &mut Vec<T>, items: usize) -> Result<(), OutOfMemory> {
    if list.capacity() - list.len() >= items { Ok(()) } else { enlarge(list, items) }
}

#[cold]
fn enlarge<T>(list: &mut Vec<T>, items: usize) -> Result<(), OutOfMemory> {
    IS_REFUSAL_HANDLED.set(true);
    let outcome = list.try_reserve(items);
    IS_REFUSAL_HANDLED.set(false);
    outcome.map_err(|_| OutOfMemory)
}

/// For a global allocator: whether the allocation under way may fail without ending the process.
pub fn is_refusal_handled() -> bool {
    IS_REFUSAL_HANDLED.get()
}
