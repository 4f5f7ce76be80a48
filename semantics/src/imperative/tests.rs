//! Calls and jumps: their fuel, their steps and their traces.

use dashu_int::IBig;
use loopc_frontend::{Checked, Error, Reading, check};
use loopc_syntax::Source;
use loopc_systemt::{Limit, Value};

use super::{derive, iterate, steps};
use crate::execution::{Execution, Step, Tracer};

#[derive(Clone, Copy, Debug)]
enum Engine {
    Natural,
    Iterate,
    Steps,
}

/// The program's only input is `x1`, and its only result `x0`.
fn run(
    engine: Engine,
    text: &str,
    input: u64,
    execution: &mut Execution<'_>,
) -> Result<u64, Limit> {
    let name = if text.contains("GOTO") { "test.goto" } else { "test.while" };
    let (inputs, outputs) = (Some(vec!["x1".into()]), Some(vec!["x0".into()]));
    let reading = Reading { inputs, outputs, fuel: execution.fuel, ..Reading::default() };
    let program =
        check(&Source::new(name, text), &reading).unwrap_or_else(|error| panic!("{error}"));
    let Checked::Imperative(checked) = &program.checked else { unreachable!("it is imperative") };
    let (source, inputs) = (&program.source, [IBig::from(input)]);
    let result = match engine {
        Engine::Natural => derive(&checked.tree, source, &inputs, execution),
        Engine::Iterate => iterate(&checked.tree, source, &inputs, execution),
        Engine::Steps => steps(checked, source, &inputs, execution),
    };
    match result {
        Ok(Value::Number(number)) => Ok(number.try_into().unwrap()),
        Ok(other) => panic!("{other} is no number"),
        Err(error) => Err(error.as_limit().unwrap()),
    }
}

/// The run gives `result` with this fuel, and none with less.
fn assert_least_fuel(text: &str, input: u64, fuel: u64, result: u64) {
    for engine in [Engine::Natural, Engine::Steps] {
        let with = |fuel| run(engine, text, input, &mut Execution::new(None, Some(fuel)));
        assert_eq!(
            [with(fuel - 1), with(fuel)],
            [Err(Limit::Fuel), Ok(result)],
            "{engine:?}: {text}"
        );
    }
}

struct Lines(Vec<String>);

impl Tracer for Lines {
    fn record(&mut self, step: Step) -> Result<(), Error> {
        let store: Vec<String> =
            step.store.iter().map(|(name, it)| format!("{name}={it}")).collect();
        let indent = " ".repeat(step.depth);
        self.0.push(format!("{indent}{} | {} | {}", step.rule, step.focus, store.join(" ")));
        Ok(())
    }
}

fn trace(engine: Engine, text: &str, input: u64) -> Vec<String> {
    let mut lines = Lines(Vec::new());
    let mut execution = Execution { tracer: Some(&mut lines), ..Execution::new(None, None) };
    run(engine, text, input, &mut execution).unwrap();
    lines.0
}

const SUM: &str = "fun sum(n) { if n > 0 then r := sum(n - 1) + n end; return r }\n";

#[test]
fn a_deep_recursion_takes_no_stack() {
    for engine in [Engine::Natural, Engine::Iterate, Engine::Steps] {
        let result =
            run(engine, &format!("{SUM}x0 := sum(x1)"), 100_000, &mut Execution::new(None, None));
        assert_eq!(result, Ok(100_000 * 100_001 / 2), "{engine:?}");
    }
}

#[test]
fn fuel_is_a_depth_that_each_call_from_outside_has_afresh() {
    assert_least_fuel(&format!("{SUM}x0 := sum(x1) + sum(x1)"), 4, 5, 20);
    let sums = "fun sums(n) { r := sum(3); if n > 0 then r := r + sums(n - 1) end; return r }";
    assert_least_fuel(&format!("{SUM}{sums}\nx0 := sums(x1)"), 3, 4, 24);
    let tree = "fun leaves(n) { if n = 0 then return 1 end; return leaves(n - 1) + leaves(n - 1) }";
    assert_least_fuel(&format!("{tree}\nx0 := leaves(x1)"), 5, 6, 32);
}

#[test]
fn a_call_has_its_body_in_a_new_frame_and_then_its_results_as_premises() {
    let text = "procedure add(a; r) begin r := r + a + 1 end;\nadd(x1; x1)";
    let expected = [
        "eval_call | add(x1; x1) | x0=0 x1=4 add.a=4 add.r=0",
        " eval_assign | r := r + a + 1 | x0=0 x1=4 add.a=4 add.r=5",
        " eval_return | add(x1; x1) | x0=0 x1=5",
    ];
    assert_eq!(trace(Engine::Natural, text, 4), expected);
}

const COPY: &str = "M1: IF x1 = 0 THEN GOTO M2; x0 := x0 + 1; x1 := x1 - 1; GOTO M1; M2: HALT";

#[test]
fn the_machine_shows_each_instruction_as_it_is_written() {
    let expected = [
        "not taken | M1: IF x1 = 0 THEN GOTO M2 | x0=0 x1=1",
        "assign | x0 := x0 + 1 | x0=1 x1=1",
        "assign | x1 := x1 - 1 | x0=1 x1=0",
        "goto | GOTO M1 | x0=1 x1=0",
        "taken | M1: IF x1 = 0 THEN GOTO M2 | x0=1 x1=0",
        "halt | M2: HALT | x0=1 x1=0",
    ];
    assert_eq!(trace(Engine::Steps, COPY, 1), expected);
    assert_eq!(trace(Engine::Steps, COPY, 50).len(), 4 * 50 + 2);
}

#[test]
fn a_body_may_jump_backwards_once_less_than_its_fuel() {
    assert_least_fuel(COPY, 6, 7, 6);
    let function =
        "fun copy(n) { A: IF n = 0 THEN GOTO B; n := n - 1; r := r + 1; GOTO A; B: return r }";
    assert_least_fuel(&format!("{function}\nx0 := copy(x1) + copy(x1)"), 3, 4, 6);
    // Three tests, and one more for the jump.
    let left = "WHILE x1 > 0 DO x0 := x0 + 1; IF x0 = 3 THEN GOTO OUT END END; x0 := 9; OUT: HALT";
    assert_least_fuel(left, 1, 4, 3);
}

#[test]
fn a_jump_ends_the_loops_that_it_leaves_and_no_other() {
    let text = "LOOP 3 DO
        LOOP x1 DO x0 := x0 + 1; GOTO NEXT END;
        x0 := x0 + 100;
        NEXT: x0 := x0 + 10
    END";
    let result = |input| run(Engine::Steps, text, input, &mut Execution::new(Some(100), None));
    assert_eq!([result(0), result(u64::MAX)], [Ok(330), Ok(33)]);
}

#[test]
fn the_head_of_a_for_and_a_return_are_one_step_each() {
    let text = "fun f(n) { LOOP 2 DO return n END; return 0 }
        FOR x0 := 4 TO 4 DO x1 := f(x0) END; GOTO E; E: HALT";
    let lines = trace(Engine::Steps, text, 0);
    let rules: Vec<&str> = lines.iter().filter_map(|line| line.split(" | ").next()).collect();
    assert_eq!(rules, ["round", "call", "round", "assign", "return", "done", "goto", "halt"]);
    assert_eq!(lines[0], "round | FOR x0 := 4 TO 4 DO | x0=4 x1=0");
}
