//! Compiled code stops where the interpreter does, and gives way to it where it must.

use std::ops::ControlFlow;

use loopc::{Cancellation, Jit, Limit, Options};

use super::{on_all_tiers, program, transcript, unoptimised};
use crate::reference::read;

/// Each of its 5 rounds takes 1 + 3 × 2 steps for a loop of inlined calls, 4 for a recursion, 3
/// for tail calls and 2 for a `while`.
const ALL_KINDS_OF_STEP: &str = r"
    let rec deep n = if n then deep(n - 1) + 1 else 0 in
    let rec tail (n, x) = if n then tail(n - 1, x * 1000) else x in
    rec(5, 1, \round. \x.
      let leaf = \y. y + round in
      let x = rec(3, x, \i. \y. leaf(y)) in
      let x = tail(2, x + deep(3)) in
      let (k, x) = while (k, x) = (0, x); k < 2 do (k + 1, x + k) in
      let () = print(x) in
      x)";

#[test]
fn every_step_limit_is_met_at_the_same_place() {
    let steps = 5 * (7 + 4 + 3 + 2);
    for limit in (1..=steps).filter(|limit| *limit > steps - 18 || limit % 7 == 0) {
        let (lines, ending) =
            on_all_tiers(ALL_KINDS_OF_STEP, &unoptimised().max_steps(limit), &[1]);
        assert_eq!(lines.len() as u64, limit / 16);
        assert_eq!(ending.err(), (limit < steps).then_some(Some(Limit::Steps(limit))));
    }
}

#[test]
fn steps_are_not_lost_when_the_meter_is_told() {
    let text = r"let one = new(1) in let f = \y. y + get(one) in rec(333, 0, \i. \x. rec(100, x, \j. \y. f(y)))";
    let steps = 333 * (1 + 100 * 2);
    let ending = |limit| on_all_tiers(text, &unoptimised().max_steps(limit), &[1, 4000]).1;
    assert_eq!(ending(steps), Ok("33300".to_owned()));
    assert_eq!(ending(steps - 1), Err(Some(Limit::Steps(steps - 1))));
}

#[test]
fn the_depth_limit_counts_an_inlined_call() {
    let ending = |depth: u64| {
        let text = format!(
            r"let leaf = \n. n + 1 in
              let rec down n = if n then down(n - 1) + leaf(n) % 2 else leaf(n) - 1 in
              down({depth} - 2) + 0"
        );
        transcript(&program(&text), &unoptimised()).1
    };
    assert_eq!(ending(10_000_000), Ok("4999999".to_owned()));
    assert_eq!(ending(10_000_001), Err(Some(Limit::Depth)));
}

#[test]
fn fuel_runs_out_in_compiled_code() {
    let text = "while 1 do x := x + 1; if x % 1000 = 0 then print(x) end end";
    let program = read("while", text, &Options::new().fuel(2500));
    let (lines, ending) =
        transcript(&program, &unoptimised().jit_settings(&Jit::with_threshold(5)));
    assert_eq!((lines.join(" "), ending), ("1000 2000".to_owned(), Err(Some(Limit::Fuel))));
}

#[test]
fn compiled_code_is_cancelled() {
    let endless = [
        "while x = 2; 1 do x * x % 1000003",
        "while x = 2^70; 1 do x + 1",
        "let rec f x = f(x) in f(0) + 0",
    ];
    for rest in endless {
        let cancellation = Cancellation::new();
        let options =
            unoptimised().cancellation(&cancellation).jit_settings(&Jit::with_threshold(1));
        let options = options.on_print(move |_| {
            cancellation.cancel();
            ControlFlow::Continue(())
        });
        let ending = program(&format!("let () = print(0) in {rest}")).run::<&str>(&[], &options);
        assert_eq!(ending.unwrap_err().as_limit(), Some(Limit::Cancelled), "{rest}");
    }
}

#[test]
fn the_interpreter_goes_on_when_executable_memory_is_refused() {
    let expected = on_all_tiers(ALL_KINDS_OF_STEP, &unoptimised(), &[1]);
    for granted in 0..5 {
        let mut jit = Jit::with_threshold(1);
        jit.granted_fragments = granted;
        let options = unoptimised().max_steps(80).jit_settings(&jit);
        assert_eq!(transcript(&program(ALL_KINDS_OF_STEP), &options), expected);
        assert_eq!(jit.compiled_fragments(), if Jit::is_available() { granted } else { 0 });
    }
}

#[test]
fn a_short_run_compiles_nothing() {
    let jit = Jit::default();
    assert!(transcript(&program(ALL_KINDS_OF_STEP), &unoptimised().jit_settings(&jit)).1.is_ok());
    assert_eq!(jit.compiled_fragments(), 0);
}
