//! Loops that are squared modulo a number, or multiplied as a tree.

use super::assert_snapshots;
use crate::Domain::{Natural, Signed};
use crate::optimise::{Pass, summary};

const SUMMARISE: Pass = ("summarise", summary::summarise);

#[test]
fn squaring() {
    assert_snapshots("squaring", SUMMARISE, &[
        ("modular_power", Natural, "(fn (a n m) (for i n x 1 (% (* x a) m)))"),
        ("last_rounds_as_written", Natural,
            "(fn (n m) (for i n (a b) (tuple 0 1) (tuple b (% (+ a b) m))))"),
        ("guard_on_signs", Signed, "(fn (a n m) (for i n x 1 (% (+ (* x 3) a) m)))"),
        ("wrapping_sum", Natural,
            "(fn (a n m) (for i n r 0 (let t (+ r a) in (if (>= t m) (- t m) t))))"),
        ("reduced_at_the_end", Natural, "(fn (n m) (let p (for i n x 1 (* x 3)) in (% p m)))"),
        ("also_wanted_whole", Natural,
            "(fn (n m) (let p (for i n x 1 (* x 3)) in (tuple p (% p m))))"),
        ("factorial", Natural, "(fn (n) (for i n p 1 (* p i)))"),
    ]);
}
