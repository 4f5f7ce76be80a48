//! Under a cap of 200 MB on the address space.
#![cfg(target_os = "linux")]

use loopc_test_support::Finished;

use crate::workspace::{PLUS_TWO, Workspace};

fn capped(extension: &str, text: &str, arguments: &str) -> Finished {
    let file = format!("p.{extension}");
    let script = format!("ulimit -v 200000; loopc {}", arguments.replace("FILE", &file));
    Workspace::with(&file, text).shell(&script)
}

#[test]
fn small_programs_do_everything() {
    for &(extension, text) in PLUS_TWO {
        let (engines, targets) = match extension {
            "loopw" | "t" => ("natural t", "loopw"),
            "loop" | "imp" => ("natural t iterate", "loopw"),
            "while" | "goto" => ("natural t iterate", ""),
            "ia" => ("natural t cek", "w"),
            "pcf" => ("natural t eam", "loopw eam"),
            _ => ("eam", ""),
        };
        let succeeds = |arguments: &str, ending: &str| {
            let finished = capped(extension, text, arguments);
            let is_right = finished.code == Some(0) && finished.output.ends_with(ending);
            assert!(is_right, "{arguments} (.{extension}): {finished}");
        };
        succeeds("check FILE", "");
        succeeds("run FILE 5", "7\n");
        succeeds("cost FILE 0..5", "\n");
        for engine in engines.split(' ').chain(["steps"]) {
            succeeds(&format!("run FILE 5 --via {engine}"), "7\n");
            succeeds(&format!("trace FILE 5 --via {engine}"), "7\n");
        }
        if extension != "eam" {
            succeeds("analyze FILE", "\n");
            for target in targets.split_whitespace().chain(["rust", "ocaml", "csharp", "t"]) {
                succeeds(&format!("--emit {target} FILE"), "\n");
            }
        }
        if matches!(extension, "loopw" | "loop" | "while" | "imp" | "goto") {
            succeeds("trace FILE 5 --lockstep", "7\n");
        }
    }
}

#[track_caller]
fn assert_runs_out(extension: &str, text: &str, arguments: &str) {
    let finished = capped(extension, text, arguments);
    let message = "error: out of memory: the system has refused to give more\n";
    assert!(finished.code == Some(3) && finished.errors == message, "{arguments}: {finished}");
}

#[test]
fn deep_recursion_meets_a_limit() {
    // Each call keeps three words, so that those up to the depth limit cannot fit.
    let wide = r"let rec f (a, b, c) = f(b + 1, c + 2, a + 3) * a % b + c in f(1, 2, 3)";
    assert_runs_out("t", wide, "run FILE");
    for engine in ["natural", "steps", "t", "eam"] {
        assert_runs_out("pcf", r"fix (\f n. succ (f n)) 0", &format!("run FILE --via {engine}"));
    }
    for engine in ["natural", "steps", "cek"] {
        let text = "((rec (lambda (f n) (+ 1 (f n)))) 0)";
        assert_runs_out("ia", text, &format!("run FILE --via {engine}"));
    }
    let chain = "proc (in n: int; out r: int) { var f: proc (out int);
        loop n { cst g = f; f := proc (out y: int) { g(y); inc(y); }; } f(r); }";
    assert_runs_out("loopw", chain, "run FILE 400000 --via natural");
}

#[test]
fn huge_numbers_and_sources_meet_a_limit() {
    let powers =
        "proc (in n: int; out a: int, b: int) { a := 1; loop n { a := a * 2; } b := a + 1; }";
    assert_runs_out("loopw", powers, "run FILE 1000000000");
    assert_runs_out("loop", &"x++\n".repeat(4_000_000), "check FILE");
}
