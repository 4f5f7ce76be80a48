//! Deep programs on a thread with little stack, and in a process with little memory.

use std::thread;

use loopc::{EmitOptions, Engine, RunOptions, Target, TraceOptions};

use crate::{NO_INPUTS, checked};

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}

fn nested(opener: &str, core: &str, closer: &str) -> String {
    format!("{}{core}{}", opener.repeat(995), closer.repeat(995))
}

#[test]
fn nesting_needs_none_of_the_callers_stack() {
    on_small_stack(|| {
        for (extension, text) in [
            ("loopw", format!("proc (out r: int) {{ {} }}", nested("loop 1 {", "inc(r);", "}"))),
            ("imp", nested("if x = 0 then ", "x++", "")),
            ("ia", nested("(new (x 1) ", "(deref x)", ")")),
            ("pcf", nested("ifz(0, ", "1", ", 2)")),
            ("t", nested("rec(0, ", "1", r", \i s. s)")),
        ] {
            let program = checked(extension, &text);
            for engine in [Engine::Fast, Engine::Natural, Engine::Steps, Engine::SystemT] {
                let results = program.run(NO_INPUTS, &RunOptions::new().engine(engine)).unwrap();
                assert_eq!(results.iter().next().unwrap().1, "1", "{extension} on {engine}");
            }
            for target in [Target::Rust, Target::OCaml, Target::CSharp, Target::SystemT] {
                program.emit(target, &EmitOptions::new().optimise(false)).unwrap();
            }
            assert!(program.analyze().unwrap().is_total.value);
            program.loops().unwrap();
        }
    });
}

#[test]
fn nor_do_deep_types_and_results() {
    on_small_stack(|| {
        let program =
            checked("t", &format!("let x = 0 in {}x", "let x = (1, x) in ".repeat(1_990)));
        let results = program.run(NO_INPUTS, &RunOptions::new()).unwrap();
        assert_eq!(
            results.to_string(),
            format!("{}0{}\n", "(1, ".repeat(1_990), ")".repeat(1_990))
        );
        assert!(results.clone() == results);
        assert!(format!("{program:?}").ends_with("p.t"));
        program.run(&["surplus"], &RunOptions::new()).unwrap_err();
    });
}

/// Each procedure is small enough to inline, and together they nest 6,000 deep.
#[test]
fn nor_does_inlining_that_deepens() {
    on_small_stack(|| {
        let header = |level| format!("proc f{level}(in g: proc (out int), n: int; out r: int)");
        let mut text = format!("{} {{ g(r); }}", header(0));
        for level in 0..60 {
            let [open, close] = ["if n {", "}"].map(|bracket| bracket.repeat(100));
            text += &format!("{} {{ {open} f{level}(g, n; r); {close} }}", header(level + 1));
        }
        text += "proc main(in n: int; out r: int) { f60(proc (out y: int) { y := 1; }, n; r); }";
        checked("loopw", &text).emit(Target::Rust, &EmitOptions::new()).unwrap();
    });
}

/// Each round wraps a closure around the last, so the state is far deeper than the text.
const CHAIN: &str = "proc (in n: int; out r: int) { var f: proc (out int);
    loop n { cst g = f; f := proc (out y: int) { g(y); inc(y); }; } f(r); }";

#[test]
fn nor_do_deep_calls_and_states() {
    on_small_stack(|| {
        let program = checked("loopw", CHAIN);
        let results = program.run(&["50000"], &RunOptions::new().engine(Engine::Natural)).unwrap();
        assert_eq!(results.to_string(), "r = 50000\n");
        let summary = program.count_steps(&["100"], &TraceOptions::new().lock_step(true)).unwrap();
        assert_eq!(summary.results().to_string(), "r = 100\n");
    });
}

/// A cap holds for a whole process, so this test runs itself in another.
#[test]
#[cfg(target_os = "linux")]
fn memory_that_is_refused_is_an_error() {
    const MARK: &str = "LOOPC_TEST_IS_CAPPED";
    if std::env::var_os(MARK).is_none() {
        // The cap must fall well inside a request for stack. Just past one, the heap would be
        // refused first, and that is up to the allocator.
        let executable = std::env::current_exe().unwrap();
        let cap = std::fs::metadata(&executable).unwrap().len() / 1024 + 135_000;
        let script = &format!(r#"ulimit -v {cap}; exec "$0" --nocapture memory_that_is_refused"#);
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script]).arg(executable).env(MARK, "1");
        let finished = loopc_test_support::finish(shell.env("MALLOC_ARENA_MAX", "1"));
        let has_passed = finished.code == Some(0) && finished.output.contains(" 1 passed");
        return assert!(has_passed && finished.errors.is_empty(), "{finished}");
    }
    let (chain, endless) = (checked("loopw", CHAIN), checked("pcf", r"fix (\f n. succ (f n))"));
    for (program, engine) in [(&chain, Engine::Natural), (&endless, Engine::Fast)] {
        let error = program.run(&["400000"], &RunOptions::new().engine(engine)).unwrap_err();
        assert_eq!(error.as_limit(), Some(loopc::Limit::Memory), "{engine}");
    }
    assert_eq!(chain.run(&["5"], &RunOptions::new()).unwrap().to_string(), "r = 5\n");
}
