//! A few programs for each pass. Folding, ranges and inlining are parts of `simplify`.

use super::assert_snapshots;
use crate::Domain::{Natural, Signed};
use crate::optimise::{Pass, dead_code, simplify, summary, tidy};

const SIMPLIFY: Pass = ("simplify", simplify::simplify);
const DEAD_CODE: Pass = ("dead code", dead_code::remove_dead_code);
const PRUNE: Pass = ("prune", |program, _| dead_code::prune(program));
const TIDY: Pass = ("tidy", tidy::tidy);
const COUNTS: Pass = ("counts", summary::find_counts);
const SUMMARISE: Pass = ("summarise", summary::summarise);

#[test]
fn propagation() {
    assert_snapshots("simplify", SIMPLIFY, &[
        ("constants_and_copies", Natural, "(fn (x) (let a 6 b (* a 7) y x in (+ y b)))"),
        ("known_branch", Natural,
            "(fn (x) (let c (new x) u (if (< 1 2) (set c 5) (set c 6)) in (get c)))"),
        ("unrolls_procedures", Natural,
            "(fn (x) (let f (for i 2 g (fn (y) (+ y 1)) (fn (z) (g (g z)))) in (f x)))"),
        ("keeps_17_rounds", Natural,
            "(fn (x) (let f (for i 17 g (fn (y) (+ y 1)) (fn (z) (g (g z)))) in (f x)))"),
    ]);
}

#[test]
fn folding() {
    const OFFSETS: &str = "(fn (x) (tuple (- (+ x 5) 2) (+ (- x 5) 2) (- 3 5)))";
    assert_snapshots("fold", SIMPLIFY, &[
        ("identities", Natural, "(fn (x) (tuple (* x 1) (* 0 x) (/ x 0) (% x 0) (% x 1) (^ x 0)))"),
        ("natural_offsets", Natural, OFFSETS),
        ("signed_offsets", Signed, OFFSETS),
        ("up_to_128_bits", Natural, "(fn () (tuple (^ 2 127) (^ 2 128)))"),
    ]);
}

#[test]
fn ranges() {
    const SIGNS: &str = "(fn (x) (tuple (>= x 0) (max x 0) (> (+ x 1) 0)))";
    assert_snapshots("ranges", SIMPLIFY, &[
        ("natural_signs", Natural, SIGNS),
        ("signed_signs", Signed, SIGNS),
        ("remainder", Natural, "(fn (x) (let r (% x 10) in (tuple (< r 10) (< r 9) (min r 20))))"),
        ("loop_index", Signed, "(fn (n) (for i n s 0 (+ s (> i 0))))"),
    ]);
}

#[test]
fn inlining() {
    assert_snapshots("inlining", SIMPLIFY, &[
        ("tiny", Natural, "(fn (x y) (let square (fn (a) (* a a)) in (+ (square x) (square y))))"),
        ("loop_used_once", Natural,
            "(fn (x) (let factorial (fn (n) (for i n p 1 (* p i))) in (factorial x)))"),
        ("keeps_loop_used_twice", Natural,
            "(fn (x y) (let factorial (fn (n) (for i n p 1 (* p i))) in (+ (factorial x) (factorial
              y))))"),
        ("gives_a_procedure", Natural,
            "(fn (x) (let adder (fn (a) (fn (b) (+ a b))) f (adder 1) g (adder x) in (f (g x))))"),
    ]);
}

const UNUSED_CALL: &str = "(fn (x) (let f (fn (a) (* a a)) unused (f x) dead (+ x 1) in x))";
const UNUSED_WHILE: &str =
    "(fn (x) (let (a b) (while (a b) (tuple x 0) (!= a 1) (tuple (+ a 2) (+ b 1))) in x))";

#[test]
fn dead_code() {
    assert_snapshots("dead_code", DEAD_CODE, &[
        ("call", Natural, UNUSED_CALL),
        ("keeps_while", Natural, UNUSED_WHILE),
        ("state_that_feeds_itself", Natural,
            "(fn (n) (let (s p) (for i n (s p) (tuple 0 1) (tuple (+ s i) (* p i))) in s))"),
        ("keeps_writes", Natural,
            "(fn (x) (let c (new 0) unread (get c) f (fn (a) (set c a)) u (f x) in (get c)))"),
    ]);
}

#[test]
fn pruning() {
    assert_snapshots("prune", PRUNE, &[
        ("keeps_call", Natural, UNUSED_CALL),
        ("keeps_while", Natural, UNUSED_WHILE),
    ]);
}

#[test]
fn tidying() {
    assert_snapshots("tidy", TIDY, &[
        ("used_once", Natural, "(fn (x) (let a (+ x 1) b (* a 3) c (- x 2) in (+ b (* c c))))"),
        ("keeps_out_of_loops", Natural, "(fn (x n) (let a (* x x) in (for i n s 1 (* s a))))"),
        ("branch_to_select", Natural,
            "(fn (x y) (let a (if (< x y) x 7) b (if (< y 3) 1 0) in (* a b)))"),
    ]);
}

#[test]
fn counts() {
    assert_snapshots("counts", COUNTS, &[
        ("constant", Natural,
            "(fn (x) (let n (for i 3 s 0 (+ s i)) m (for i x t 0 (+ t 2)) f (for i n g (fn (y) y)
              (fn (z) (g (+ z 1)))) in (f m)))"),
        ("no_loop_over_procedures", Natural, "(fn () (for i 3 s 0 (+ s i)))"),
    ]);
}

#[test]
fn summaries() {
    assert_snapshots("summarise", SUMMARISE, &[
        ("nested", Natural, "(fn (a b) (for i a p 0 (for j b q p (+ q 1))))"),
        ("polynomial", Natural, "(fn (n) (for i n s 0 (+ s i)))"),
        ("power", Natural, "(fn (n) (for i n p 1 (* p 3)))"),
        ("negative_count", Signed, "(fn (n) (for i n s 0 (- s 2)))"),
        ("guarded_while", Natural, "(fn (x) (while a x (!= a 10) (+ a 1)))"),
        ("keeps_squaring", Natural, "(fn (n) (for i n p 2 (* p p)))"),
    ]);
}

#[test]
fn printing() {
    assert_snapshots("simplify", SIMPLIFY, &[
        ("prints_once_for_each_call", Natural,
            "(fn (x) (let f (fn (a) (let () (print a) in a)) y (f (+ 1 2)) in (+ (* y y) (f x))))"),
    ]);
    assert_snapshots("dead_code", DEAD_CODE, &[
        ("keeps_prints", Natural,
            "(fn (n) (let f (fn (a) (print a)) g (fn (a) (* a a)) unused (g n) (s p) (for i n (s p)
              (tuple 0 1) (let () (f s) in (tuple (+ s i) (* p i)))) in n))"),
    ]);
    assert_snapshots("tidy", TIDY, &[
        ("keeps_branch_that_prints", Natural,
            "(fn (x) (let a (+ x 1) b (if x (let () (print a) in 1) 2) in b))"),
    ]);
    assert_snapshots("summarise", SUMMARISE, &[
        ("only_inside_a_loop_that_prints", Natural,
            "(fn (n) (for i n s 0 (let t (for j i t s (+ t 2)) () (print i t) in t)))"),
    ]);
}
