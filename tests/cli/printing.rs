//! `print`, on the engines that need no toolchain.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::workspace::{LOOPC, Workspace};

const ENGINES: [&str; 5] = ["fast", "fast -O0", "natural", "steps", "t"];
const SQUARES: &str = "#outputs\n\\n. rec(n, (), \\i. \\(). print(i, i * i))";
const ENDLESS: &str = "while n = 1; 1 do let () = print(n) in n + 1";

#[test]
fn a_program_without_results_shows_only_its_lines() {
    let workspace = Workspace::with("squares.t", SQUARES);
    for engine in ENGINES {
        let run = format!("run squares.t --via {engine}");
        workspace.prints(&format!("{run} 3"), "1 1\n2 4\n3 9\n");
        workspace.prints(&format!("{run} 0"), "");
        workspace.prints(&format!("{run} 2 --json"), "{\"printed\":[\"1\",\"1\",\"2\",\"4\"]}\n");
        workspace.prints(&format!("{run} 0 --json"), "{\"printed\":[]}\n");
    }
    workspace.fails("run squares.t x --json", 2, "not a whole number");
}

#[test]
fn json_has_the_array_although_the_optimiser_drops_every_print() {
    let workspace = Workspace::with("never.t", "let () = if 0 then print(1) else () in 7");
    assert!(!workspace.loopc("--emit t never.t").output.contains("print"));
    workspace.prints("run never.t --json", "{\"printed\":[],\"result\":\"7\"}\n");
}

#[test]
fn the_lines_before_a_limit_are_kept() {
    let workspace = Workspace::with("endless.t", ENDLESS);
    for engine in ENGINES {
        for (options, expected) in [
            ("--fuel 2", "1\n2\n"),
            ("--fuel 2 --json", "{\"printed\":[\"1\",\"2\"]}\n"),
            ("--fuel 0 --json", "{\"printed\":[]}\n"),
        ] {
            let finished = workspace.loopc(&format!("run endless.t {options} --via {engine}"));
            assert_eq!((finished.code, &*finished.output), (Some(3), expected), "{engine}");
        }
    }
}

#[test]
fn a_line_is_seen_while_the_run_goes_on() {
    let workspace = Workspace::with("spin.t", "let () = print(7) in while n = 1; n do 3 - n");
    for engine in ENGINES {
        let mut command = workspace.command(LOOPC);
        command.args(["run", "spin.t", "--via"]).args(engine.split(' ')).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
        let has_ended = child.try_wait().unwrap().is_some();
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!((first.unwrap().unwrap().as_str(), has_ended), ("7", false), "{engine}");
    }
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    let workspace = Workspace::with("endless.t", ENDLESS);
    for (option, start) in [("", "1\n2\n3\n4\n5\n6\n7\n8"), ("--json", "{\"printed\":[\"1\"")] {
        let script = format!("(loopc run endless.t {option}; echo $? >&2) | head -c 15");
        let finished = workspace.shell(&script);
        assert_eq!((&*finished.output, &*finished.errors), (start, "0\n"));
    }
}

#[test]
fn a_loop_beside_a_print_keeps_its_closed_form() {
    let text = "\\n. rec(2, 0, \\i s. let s = rec(n, s, \\j s. s + j) in let () = print(s) in s)";
    let sum = "500000000000500000000000";
    let twice = "1000000000001000000000000";
    Workspace::with("sums.t", text)
        .prints("run sums.t 1000000000000 --max-steps 100", &format!("{sum}\n{twice}\n{twice}\n"));
}

#[test]
fn a_trace_shows_each_line_with_its_step() {
    let workspace = Workspace::with("two.t", "let () = print(1, 2) in let () = print() in Ω");
    let finished = workspace.loopc("trace two.t");
    let is_shown = |line: &&str| !line.contains('→');
    let lines: Vec<String> = (finished.output.lines().filter(is_shown).skip(1))
        .map(|line| Vec::from_iter(line.split_whitespace()).join(" "))
        .collect();
    assert_eq!(lines, ["1 print print(1, 2)", "prints 1 2", "2 print print()", "prints"]);
    assert_eq!(finished.code, Some(3));
}

#[test]
fn counting_steps_shows_no_lines() {
    let workspace = Workspace::with("squares.t", SQUARES);
    // Each round unfolds the recursor, calls the step, multiplies and prints.
    workspace.prints("trace squares.t 2 --count", "9\n");
    workspace.prints("cost squares.t 1,2", "n       steps\n1           5\n2           9\n");
}

#[test]
fn pure_terms_cannot_print() {
    let workspace = Workspace::with("squares.t", SQUARES);
    for options in ["--emit t --pure", "--emit rust --pure", "--emit loopw"] {
        workspace.fails(&format!("{options} squares.t"), 2, "this program prints");
    }
}

#[test]
fn a_file_may_define_its_own_print() {
    for text in [
        "print(x) = x + 1\nprint(6)",
        "let print x = x + 1; let apply f x = f x; apply print(6)",
        "(\\print. print + 1) 6",
    ] {
        Workspace::with("own.t", text).prints("run own.t", "7\n");
    }
}

#[test]
fn system_t_says_what_cannot_be_printed() {
    for (text, words) in [
        ("let pair = (1, 2) in print pair", "`print` takes numbers"),
        ("delay(print(1)) ()", "a `delay` must not print"),
        ("let f x = print(x); delay(f 1) ()", "may run a function that prints"),
    ] {
        Workspace::with("bad.t", text).fails("check bad.t", 1, words);
    }
    let text = "let d = delay(\\x. print(x)) in let () = d () 1 in 2";
    Workspace::with("good.t", text).prints("run good.t", "1\n2\n");
}
