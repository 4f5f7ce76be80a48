//! Limits that only some programs can meet.

use crate::library::stop;

//: out_of_fuel needs stop
#[cold]
pub fn out_of_fuel<T>() -> T {
    stop("out of fuel: the run needs a larger --fuel, or never ends")
}

//: reach_omega needs stop
#[cold]
pub fn reach_omega<T>() -> T {
    stop("the program diverges: it has reached Omega, which never gives a result")
}

//: word needs Word literal stop
#[cold]
pub fn overflow() -> ! {
    stop("overflow: a number does not fit a 64-bit word; compile without --int word")
}
