//! Files in each language, by `include_loopw!`.
#![deny(warnings)]

use loopw::include_loopw;

include_loopw!("programs/multiply.loop", in(x1, x2), out(x0));
include_loopw!("programs/descent.txt", lang(while), signed, in(floor, x), set(floor = -5), out(x));
include_loopw!("programs/sum.ia");
include_loopw!("programs/parity.pcf");
include_loopw!("programs/double.t",);

mod bounded {
    loopw::include_loopw!("programs/parity.pcf", fuel(10));
}

#[test]
fn every_language_can_be_included() {
    assert_eq!(multiply(6, 7), 42);
    assert_eq!(descent(3), -6);
    assert_eq!(sum(100_000), 5_000_050_000_i64);
    assert_eq!(parity(1_000_001), 1);
    assert_eq!(double(21), 42);
    assert_eq!(bounded::parity(9), 1);
}

#[test]
#[should_panic(expected = "out of fuel")]
fn running_out_of_fuel_is_a_panic() {
    bounded::parity(10);
}
