//! `Program::loops`.

use std::path::Path;

use loopc::Treatment::{ClosedForm, Counts, InPhases, Removed, StopsEarly};
use loopc::{ErrorKind, Loop, Options, Source, Treatment};

use crate::checked;

fn loops(extension: &str, text: &str) -> Vec<Loop> {
    checked(extension, text).loops().unwrap()
}

fn treatments(extension: &str, text: &str) -> Vec<Treatment> {
    loops(extension, text).iter().map(|it| it.treatment).collect()
}

/// A language, a text, the statement that is to blame in its first loop, and a part of the reason.
const BLAMED: &[(&str, &str, &str, &str)] = &[
    ("loop", "LOOP n DO x++; print x END", "print x", "prints"),
    ("loop", "LOOP n DO print 1 END", "print 1", "prints"),
    ("while", "WHILE true DO print 1 END", "print 1", "prints"),
    ("loop", "LOOP n DO show(2) END; fun show(a) { print a }", "print a", "prints"),
    ("loop", "LOOP n DO x := x - 1; x := x * x; x++ END", "x := x * x", "x is not affine"),
    // The first two variables are a matrix, and the third only reads the one that is at fault.
    (
        "loop",
        "LOOP n DO t := a + b; a := b; b := t; c += x % 7; x := x * x END",
        "x := x * x",
        "x is",
    ),
    ("loop", "LOOP n DO t := y * y; x := x + t; y := x END", "t := y * y", "not affine"),
    ("loop", "LOOP n DO LOOP x DO LOOP x DO x++ END END END; return x", "LOOP x DO", "x"),
    ("loop", "LOOP n DO x := 2 ^ x END", "x := 2 ^ x", "a power"),
    ("loop", "LOOP n DO IF x > 1 THEN k++; x := x / 2 END END", "x := x / 2", "a quotient"),
    ("loop", "LOOP n DO IF b > 0 THEN t := a % b; a := b; b := t END END", "t := a % b", "divisor"),
    ("loop", "for i := 1 to n do y += i; x += n % i end", "x += n % i", "a remainder"),
    ("loop", "for i := 1 to n do if n % i = 0 then x++ end end", "if n % i = 0 then", "by turns"),
    ("loop", "for i := 1 to n do if i * i < n then x := i end end", "if i * i < n then", "a test"),
    ("loop", "LOOP n DO LOOP m DO x := x * x END END", "LOOP m DO", "has no closed form"),
    (
        "while",
        "LOOP n DO LOOP m DO t := a + b; a := b; b := t END END",
        "LOOP m DO",
        "not a formula",
    ),
    ("while", "WHILE x * x < n DO x++ END", "WHILE x * x < n DO", "has a test"),
    ("while", "WHILE n > 0 DO x++ END; return n", "WHILE n > 0 DO", "it "),
    (
        "while",
        "LOOP n DO x := f(x) END; fun f(a) { if a > 9 then return f(a / 2) + 1 end }",
        "f(a / 2)",
        "recursive",
    ),
    ("loop", "LOOP 5 DO t := a + b; a := b; b := t END", "LOOP 5 DO", "so few rounds"),
    ("goto", "A: IF x1 > x2 GOTO B; x1 := x1 * x1; GOTO A; B: HALT", "x1 := x1 * x1", "not affine"),
    (
        "loopw",
        "proc main(in n: int, f: proc (in int; out int); out r: int) { loop n { f(r; r); } }",
        "f(r; r)",
        "not known",
    ),
    (
        "ia",
        r"\n.(new (x 2) (begin (while (- n (deref x)) (setref! x (* (deref x) (deref x)))) (deref x)))",
        "(setref! x (*",
        "x is not affine",
    ),
    (
        "pcf",
        r"fix again. \n. \x. ifz n then x else again (pred n) (x * x)",
        "again",
        "x is not affine",
    ),
    ("t", r"\n. rec(n, 2, \i. \x. let y = x * x in y + 1)", "y = x * x", "x is not affine"),
    ("t", r"\n. rec(n, \x. x, \i. \f. \x. f (f x)) 1", "rec(n", "a procedure"),
];

#[test]
fn the_statement_that_prevents_a_closed_form_is_named() {
    for (extension, text, statement, reason) in BLAMED {
        let first = loops(extension, text).remove(0);
        let is_named = first.obstacle.as_ref().is_some_and(|it| it.text.starts_with(statement));
        assert!(is_named && first.reason.contains(reason), "{text}\n{first:#?}");
    }
}

#[test]
fn each_treatment_is_told() {
    let text = "\
        LOOP n DO a += 2 END;
        WHILE b != c DO IF b > c THEN b -= c ELSE c -= b END END;
        LOOP n DO d := d * d % 1000 END;
        for i := 1 to n do e := e * e + i end;
        LOOP n DO unused := unused * unused END;
        LOOP 1 DO f := f * f END;
        IF 1 > 2 THEN WHILE f > 0 DO print f END END;
        return a, b, d, e, f";
    let found = loops("while", text);
    let expected = [ClosedForm, InPhases, StopsEarly, Counts, Removed, Removed, Removed];
    assert_eq!(treatments("while", text), expected);
    assert!(found.iter().map(|it| it.location.line).eq(1..=7));
    assert!(found.iter().map(|it| it.obstacle.is_some()).eq((0..7).map(|it| (1..4).contains(&it))));
    assert_eq!(found[4].reason, "no result needs it");
}

#[test]
fn a_loop_may_be_solved_only_as_part_of_another() {
    // By itself the inner loop squares. The outer one is read with the constant in place of `k`.
    let inner = "fun add(x, m, k) { LOOP m DO x := x + 1 + k * x * x END; return x }";
    let padding = "x := x + 1; LOOP m DO x := x + m END; ".repeat(12);
    let inner = inner.replace("return", &format!("{padding} return"));
    let text = format!("{inner}\nLOOP n DO a := add(a, b, 0); c := add(c, b, 0) END");
    let found = loops("loop", &text);
    assert!(found.iter().all(|it| it.treatment == ClosedForm), "{found:#?}");
    assert!(found[0].reason.contains("as part of `LOOP n DO` (line 2)"), "{found:#?}");
    let alone = format!("{inner}\na := add(a, b, k); c := add(c, b, k)");
    assert_eq!(treatments("loop", &alone)[0], Counts);
}

#[test]
fn an_inlined_loop_is_told_once_with_its_worst_copy() {
    let text = "\
        proc times(in n: int, f: proc (in int; out int); out r: int) { loop n { f(r; r); } }
        proc main(in n: int; out a: int, b: int) {
          times(n, proc (in x: int; out y: int) { y := x + 3; }; a);
          times(n, proc (in x: int; out y: int) { y := x * x + 2; }; b);
        }";
    let [only] = &loops("loopw", text)[..] else { panic!("the text has one loop") };
    assert_eq!(only.obstacle.as_ref().map(|it| it.line), Some(4), "{only:#?}");
    assert!(only.reason.ends_with("another inlined copy of it has a closed form"), "{only:#?}");
}

#[test]
fn an_input_that_is_set_can_remove_the_obstacle() {
    let source =
        Source::new("maybe.loop", "LOOP n DO IF k > 0 THEN print x END; x++ END; return x");
    let treatment =
        |options| loopc::check(&source, &options).unwrap().loops().unwrap()[0].treatment;
    assert_eq!(treatment(Options::new().set("k", 1)), Counts);
    assert_eq!(treatment(Options::new().set("k", 0)), ClosedForm);
}

#[test]
fn a_loop_of_another_file_is_located_there() {
    let other = |_: &Path| {
        Ok(Source::new("grow.loop", "// Squares.\n\nLOOP x1 DO\n  x0 := x0 * x0 + 2\nEND"))
    };
    let source = Source::new("main.loop", "#include \"grow.loop\"\n\nx0 := grow(x1)");
    let found = loopc::check(&source, &Options::new().files(other)).unwrap().loops().unwrap();
    let obstacle = found[0].obstacle.as_ref().unwrap();
    assert_eq!((&*obstacle.file, found[0].location.line, obstacle.line), ("grow.loop", 3, 4));
    assert!(found[0].reason.contains("(line 4 of grow.loop)"), "{found:#?}");
}

#[test]
fn addressing_machines_are_refused() {
    let program = checked("eam", "machine main = <[_], Load 0; Call 0, []>");
    assert_eq!(program.loops().unwrap_err().kind(), ErrorKind::Usage);
}
