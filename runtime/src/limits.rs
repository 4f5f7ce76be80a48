//! Limits that only some programs can meet.

use crate::library::stop;

// Part: fuel
#[cold]
pub fn out_of_fuel<T>() -> T {
    stop("out of fuel: the run needs a larger --fuel")
}

// Part: words only
#[cold]
pub fn overflow() -> ! {
    stop("overflow: a number does not fit a 64-bit word; compile without --int word")
}
