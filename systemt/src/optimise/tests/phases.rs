//! Shortcuts for loops without a closed form.

use super::super::SUMMARISE;
use super::assert_snapshots;
use crate::Domain::Natural;

#[test]
fn phases() {
    assert_snapshots("phases", SUMMARISE[0], &[
        ("by_algebra", Natural,
            "(fn (x y) (while (a b) (tuple x y) (> a b) (tuple (- a 2) (if (> a 100) (+ b 1) b))))"),
        ("by_bisection", Natural, "(fn (n) (while r 0 (<= (* r r) n) (+ r 1)))"),
        ("ends_when_idle", Natural, "(fn (n x) (for i n y x (% (* y y) 10)))"),
        ("ends_for_good", Natural,
            "(fn (n) (let (p r) (for i n (p r) (tuple 1 0) (tuple (* p i) (if (<= p n) i r))) in r))"),
        ("keeps_reading_its_index", Natural, "(fn (n) (for i n y 0 (% (+ (* y y) i) 10)))"),
        ("keeps_printing", Natural, "(fn (n x) (for i n y x (let () (print y) in (/ y 2))))"),
    ]);
}
