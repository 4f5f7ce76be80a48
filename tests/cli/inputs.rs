//! Inputs, results and the options that shape the signature.

use crate::workspace::Workspace;

const PAIR: &str = "
    proc twice(in f: proc (in int; out int); out g: proc (in int; out int)) { g := f; }
    proc main(in a: int, b: int; out sum: int, f: proc (out int)) { sum := a + 10 * b; }
    proc last(out r: int) { r := 9; }";

#[test]
fn inputs_go_by_position_or_name_and_options_stand_anywhere() {
    let workspace = Workspace::with("p.loopw", PAIR);
    for arguments in [
        "run p.loopw 1 2",
        "run p.loopw b=2 a=1",
        "run p.loopw 1 b=02",
        "run --via natural p.loopw 1 -O0 2",
        "--color never --via steps run p.loopw 1 2",
        "run p.loopw --set a=1 2",
        "run p.loopw --set a=1 --set b=2 --via t",
    ] {
        workspace.prints(arguments, "sum = 21\nf = <proc>\n");
    }
    workspace.prints("run p.loopw 1 2 --json", "{\"sum\":\"21\",\"f\":\"<proc>\"}\n");
    workspace.prints("run p.loopw --entry last", "r = 9\n");
}

#[test]
fn a_wrong_input_shows_the_signature() {
    let workspace = Workspace::with("p.loopw", PAIR);
    for (inputs, problem) in [
        ("1", "missing input `b`"),
        ("1 2 3", "surplus input `3`"),
        ("1 c=2", "unknown input `c`"),
        ("1 2 a=3", "`a` is given twice"),
        ("1 2.5", "not a whole number"),
        ("1 1_000", "not a whole number"),
        ("1 b=", "not a whole number"),
        ("1 -2", "negative"),
    ] {
        workspace.fails(&format!("run p.loopw {inputs}"), 2, problem);
        workspace.fails(&format!("run p.loopw {inputs} --via rust"), 2, "main(a, b)");
    }
    workspace.fails("run p.loopw --set a=1", 2, "main(b)");
    workspace.fails("run p.loopw --set 1", 2, "NAME=N");
    workspace.fails("run p.loopw --entry lsat", 2, "did you mean `last`?");
    workspace.fails("run p.loopw --entry twice", 2, "--lib");
    workspace.fails("--emit rust p.loopw --entry twice", 2, "--lib");
}

#[test]
fn a_store_has_registers_that_start_at_zero() {
    let workspace = Workspace::with("s.loop", "x10 := x2 + 1; X2 := total * 2");
    workspace.prints("run s.loop", "total = 0\nx2 = 0\nx10 = 1\n");
    workspace.prints("run s.loop 7 5 total=4", "total = 4\nx2 = 8\nx10 = 6\n");
    workspace.prints("run s.loop 4 5 --in total,X2 --out x10,x2", "x10 = 6\nx2 = 8\n");
    workspace.prints("run s.loop X2=-3 --signed --out x10,x0", "x10 = -2\nx0 = 0\n");
    workspace.fails("run s.loop total=1 --in x2", 2, "unknown input `total`");
    workspace.fails("run s.loop --out totl", 2, "did you mean `total`?");
    workspace.fails("run s.loop -1", 2, "--signed");
}

#[test]
fn iterate_reports_the_least_fuel_and_stops_below_it() {
    // Three tests of the condition, each one level below the last.
    let workspace = Workspace::with("w.imp", "while 0 < x do x := x - 1");
    assert!(workspace.loopc("run w.imp x=2 --via iterate").errors.ends_with("is 3\n"));
    workspace.prints("run w.imp x=2 --via iterate --fuel 3", "x = 0\n");
    workspace.fails("run w.imp x=2 --via iterate --fuel 2", 3, "fuel");
}

#[test]
fn strict_refuses_shorthand() {
    let workspace = Workspace::with("a.loop", "x0 := x1 + x2");
    workspace.fails("check --strict a.loop", 1, "x0 := x1; LOOP x2 DO x0 := x0 + 1 END");
    workspace.write("a.loopw", "proc (out r: int) { loop 2 { r := r + 1; } if r { } }");
    assert_eq!(workspace.loopc("check --strict a.loopw").errors.matches("--strict").count(), 3);
}

#[test]
fn a_variable_that_ends_its_block_is_a_warning() {
    let workspace = Workspace::with("v.loopw", "proc (out r: int) { inc(r); var late := 2; }");
    workspace.prints("run v.loopw", "r = 1\n");
    assert!(workspace.loopc("check v.loopw").errors.starts_with("warning: `late`"));
}
