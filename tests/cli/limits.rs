//! Each limit, just inside and far outside, in every language. Memory and processor time are
//! capped, so that a blow-up fails the test.
#![cfg(unix)]

use loopc_test_support::Finished;

use crate::workspace::{PLUS_TWO, Workspace};

const MEBIBYTE: usize = 1 << 20;

fn capped(extension: &str, text: &str, arguments: &str) -> Finished {
    let workspace = Workspace::with(&format!("p.{extension}"), text);
    workspace.shell(&format!(
        "ulimit -v 6000000; ulimit -t 120; loopc {}",
        arguments.replace("FILE", &format!("p.{extension}"))
    ))
}

#[track_caller]
fn assert_gives(extension: &str, text: &str, arguments: &str, ending: &str) {
    let finished = capped(extension, text, arguments);
    let is_right = finished.code == Some(0) && finished.output.ends_with(ending);
    assert!(is_right, "{arguments} on {text:.60} (.{extension}): {finished}");
}

#[track_caller]
fn assert_refuses(extension: &str, text: &str, arguments: &str, code: i32, words: &str) {
    let finished = capped(extension, text, arguments);
    let is_right = finished.code == Some(code)
        && finished.errors.contains(words)
        && finished.errors.len() < 2_000;
    assert!(is_right, "{arguments} on {text:.60} (.{extension}): {finished}");
}

#[test]
fn source_size() {
    for (extension, program) in PLUS_TWO {
        let padded = |size: usize| format!("{program}/*{}*/", "c".repeat(size - program.len() - 4));
        assert_gives(extension, &padded(16 * MEBIBYTE), "run FILE 5", "7\n");
        assert_refuses(extension, &padded(16 * MEBIBYTE + 1), "run FILE 5", 1, "16 MiB");
    }
    assert_refuses("t", "", "check /dev/zero --lang t", 1, "16 MiB");
}

/// Programs that give 1: a language, the text around, and what nests.
#[rustfmt::skip]
const NESTINGS: &[(&str, [&str; 2], [&str; 3])] = &[
    ("loopw", ["proc (out r: int) {", "}"], ["{", "inc(r);", "}"]),
    ("loopw", ["proc (out r: int) {", "}"], ["loop 1 {", "inc(r);", "}"]),
    ("loopw", ["proc (out r: int) {", "}"], ["if r { } else ", "{ inc(r); }", ""]),
    ("loopw", ["proc (out r: int) {", "}"], ["proc (out r: int) {", "inc(r);", "}(r);"]),
    ("loopw", ["proc (out r: int) { r := ", "}"], ["(r + ", "1", ")"]),
    ("loop", ["", ""], ["LOOP 1 DO ", "x++", " END"]),
    ("while", ["", ""], ["WHILE x = 0 DO ", "x++", " END"]),
    ("imp", ["", ""], ["if x = 0 then ", "x++", ""]),
    ("imp", ["if ", " then x++ else x++"], ["not ", "x", ""]),
    ("imp", ["if ", " then x++ else x++"], ["(x or x and x < x + x * x and ", "x", ")"]),
    ("t", ["", ""], ["(0 || 1 && 0 < 0 + 1 * 1 ^ ", "1", ")"]),
    ("ia", ["", ""], ["(* 1 ", "1", ")"]),
    ("ia", ["", ""], ["(new (x 1) ", "(deref x)", ")"]),
    ("pcf", ["", ""], ["(", "1", ")"]),
    ("pcf", ["", ""], ["ifz(0, ", "1", ", 2)"]),
    ("t", ["", ""], ["(", "1", ")"]),
    ("t", ["", ""], ["rec(0, ", "1", ", \\i s. s)"]),
];

#[test]
fn nesting() {
    for (extension, [before, after], [opener, core, closer]) in NESTINGS {
        let nested = |depth| {
            format!("{before}{}{core}{}{after}", opener.repeat(depth), closer.repeat(depth))
        };
        for engine in ["fast", "fast -O0", "natural", "steps", "t"] {
            assert_gives(extension, &nested(995), &format!("run FILE --via {engine}"), "1\n");
        }
        for target in ["rust", "ocaml", "ocaml -O0", "csharp", "t"] {
            assert_gives(extension, &nested(995), &format!("--emit {target} FILE"), "\n");
        }
        assert_refuses(extension, &nested(200_000), "check FILE", 1, "1,000");
    }
    let tape = |depth| {
        format!(
            "machine id = <[_], Load 0; Call 0, []> machine main = {}1{}",
            "id @ [".repeat(depth),
            "]".repeat(depth)
        )
    };
    assert_gives("eam", &tape(995), "run FILE", "1\n");
    assert_refuses("eam", &tape(200_000), "check FILE", 1, "1,000");
}

#[test]
fn length_is_not_nesting() {
    const LENGTH: usize = 20_000;
    #[rustfmt::skip]
    let chains = [
        ("loopw", "proc (out r: int) {", "inc(r);", "}"),
        ("loopw", "proc (out r: int) { var v;", "var v := v + 1;", "r := v; }"),
        ("loopw", "proc (out r: int) { r := 0", " + 1", "}"),
        ("loop", "", "x++\n", ""),
        ("imp", "x := 0", " + 1", ""),
        ("ia", "(new (x 0) (begin ", "(setref! x (+ (deref x) 1))", "(deref x)))"),
        ("pcf", "let x = 0 in ", "let x = succ x in ", "x"),
        ("pcf", "0", " + 1", ""),
        ("t", "let x = 0 in ", "let x = succ(x) in ", "x"),
        ("t", "let x = 0;", "let x = succ(x);", "x"),
        ("t", "0", " + 1", ""),
        ("eam", "machine main = <[0], ", "0 <- Succ(0);", "Call 0, []>"),
    ];
    for (extension, before, link, after) in chains {
        let text = format!("{before}{}{after}", link.repeat(LENGTH));
        for engine in if extension == "eam" { ["fast", "steps"] } else { ["fast", "natural"] } {
            assert_gives(
                extension,
                &text,
                &format!("run FILE --via {engine}"),
                &format!("{LENGTH}\n"),
            );
        }
    }
}

#[test]
fn an_error_on_a_long_line_shows_little_of_it() {
    for (extension, _) in PLUS_TWO {
        let padding = "/* padding */ ".repeat(50_000);
        assert_refuses(extension, &format!("{padding}¤{padding}"), "check FILE", 1, ":1:700001");
        assert_refuses(extension, &format!("{} )", "name".repeat(100_000)), "check FILE", 1, ":1:");
    }
}

#[test]
fn number_size() {
    #[rustfmt::skip]
    let powers_of_two = [
        ("loopw", "proc (in n: int; out r: int) { r := 1; loop n { r := r * 2; } r := r / 2 % 1000; }"),
        ("loop", "x := 1; LOOP x1 DO x := x + x END; x := (x / 2) mod 1000; return x"),
        ("t", "\\n. rec(n, 1, \\i x. x + x) / 2 % 1000"),
    ];
    for (extension, text) in powers_of_two {
        // The halving needs the whole power. Modulo 1000 they repeat every 100, and 2^22 is 4194304.
        assert_gives(extension, text, "run FILE 1073741823", "304\n");
        assert_refuses(extension, text, "run FILE 1073741824", 3, "2^30 bits");
        assert_refuses(extension, text, "run FILE 100000000000000000000", 3, "2^30 bits");
    }
}

#[test]
fn call_depth() {
    let chain = "proc (in n: int; out r: int) { var f: proc (out int);
        loop n { cst g = f; f := proc (out y: int) { g(y); inc(y); }; } f(r); }";
    let counters = [
        ("loopw", chain),
        ("t", "\\n. rec(n, \\x. x, \\i f. \\x. succ(f x)) 0"),
        ("pcf", "fix (\\f n. ifz(n, 0, succ (f (pred n))))"),
        ("ia", "(rec (lambda (f n) (if0 n 0 (+ 1 (f (- n 1))))))"),
    ];
    for (extension, text) in counters {
        assert_gives(extension, text, "run FILE 1000000", "1000000\n");
    }
    assert_refuses("loopw", chain, "run FILE 11000000", 3, "depth");
    assert_refuses("pcf", "fix (\\f n. succ (f n)) 0", "run FILE", 3, "depth");
    assert_refuses("ia", "((rec (lambda (f n) (+ 1 (f n)))) 0)", "run FILE", 3, "depth");
}

#[test]
fn types_that_double_are_refused() {
    let tuples = format!("let x = 0 in {}x", "let x = (x, x) in ".repeat(200));
    assert_refuses("t", &tuples, "run FILE", 1, "type");
    let functions = format!("let x = 0 in {}0", "let x = \\f. f x x in ".repeat(200));
    assert_refuses("pcf", &functions, "run FILE", 1, "type");
    let definitions: String = (0..200)
        .map(|level| format!("(define x{} (lambda (f) (f x{level} x{level})))", level + 1))
        .collect();
    assert_refuses("ia", &format!("(define x0 0){definitions} 0"), "run FILE", 1, "type");
}

#[test]
fn the_depth_limit_names_the_function_that_recursed() {
    let pcf = r"let double = fix f. \n. ifz n then 0 else 2 + f (pred n);
                let climb = fix f. \n. double 2 + f (succ n);
                \n. double n + climb n";
    assert_refuses("pcf", pcf, "run FILE 1", 3, "depth limit, probably in `climb`\n");
    let algol = "(define climb (rec (lambda (f n) (+ 1 (f n))))) (climb 0)";
    assert_refuses("ia", algol, "run FILE", 3, "depth limit, probably in `climb`\n");
    let two = "let rec up n = 1 + up n; let rec down n = 1 + down n; up 1 + down 1";
    assert_refuses("t", two, "run FILE --via natural", 3, "probably in `down` or `up`\n");
}
