//! Programs with jumps: their meaning on every engine, and the loops that are recovered from them.

use std::env;
use std::ops::ControlFlow;
use std::sync::mpsc::channel;

use loopc::Engine::{Fast, Natural, Steps};
use loopc::{EmitOptions, Limit, Options, Program, RunOptions, Target};
use loopc_generators::goto::{Generated, Outcome, with_machine};

use crate::reference::read;

fn seed_count() -> u64 {
    env::var("LOOPC_SEED_COUNT").map_or(150, |text| text.parse().unwrap())
}

/// Counts the runs that come to a result, and those that run out of fuel.
fn compare_with_machine(fuel_of: impl Fn(u64) -> Option<u64>) -> [u64; 2] {
    let mut counts = [0; 2];
    for seed in 0..seed_count() {
        let (Generated { sample, machine, outputs, .. }, fuel) =
            (with_machine(seed), fuel_of(seed));
        let options = Options::new().signed(sample.is_signed).outputs(outputs.iter().copied());
        let program = read("goto", &sample.text, &fuel.into_iter().fold(options, Options::fuel));
        let on = |engine| RunOptions::new().engine(engine);
        for inputs in &sample.runs {
            let Some(mut expected) = machine.run(inputs, fuel) else { continue };
            expected.registers.iter_mut().for_each(|all| all.truncate(outputs.len()));
            counts[usize::from(expected.registers.is_none())] += 1;
            for options in [on(Steps), on(Natural), on(Fast).optimise(false), on(Fast)] {
                let place = format!("seed {seed}, fuel {fuel:?}, {inputs:?}, {options:?}");
                let found = outcome(&program, inputs, options);
                assert_eq!(found.as_ref(), Ok(&expected), "{place}\n{}", sample.text);
            }
        }
    }
    counts
}

fn outcome(program: &Program, inputs: &[String], options: RunOptions) -> Result<Outcome, String> {
    let (sender, lines) = channel();
    let options = options.max_steps(1_000_000).on_print(move |line| {
        sender.send(format!("{line}\n")).unwrap();
        ControlFlow::Continue(())
    });
    let registers = match program.run(inputs, &options) {
        Ok(results) => Some(results.iter().map(|(_, value)| value.parse().unwrap()).collect()),
        Err(error) if error.as_limit() == Some(Limit::Fuel) => None,
        Err(error) => return Err(error.to_string()),
    };
    Ok(Outcome { printed: lines.try_iter().collect(), registers })
}

/// The term before the optimiser has seen it.
fn term(program: &Program) -> String {
    program.emit(Target::SystemT, &EmitOptions::new().optimise(false)).unwrap()
}

fn count(term: &str, word: &str) -> usize {
    term.split(|it: char| !it.is_alphabetic()).filter(|it| *it == word).count()
}

#[test]
fn engines_do_what_a_program_counter_does() {
    let [results, _] = compare_with_machine(|_| None);
    assert!(results > 2 * seed_count(), "only {results} runs were compared");
}

#[test]
fn engines_run_out_of_fuel_where_a_program_counter_does() {
    let counts = compare_with_machine(|seed| Some([0, 1, 2, 2, 3, 4, 5, 7, 12][seed as usize % 9]));
    assert!(counts.iter().all(|&count| count > seed_count() / 2), "too few runs: {counts:?}");
}

#[test]
fn structured_jumps_need_no_flag_and_no_program_counter() {
    let (mut loops, mut flags, mut counters) = (0, 0, 0);
    for seed in 0..seed_count() {
        let Generated { sample, is_structured, .. } = with_machine(seed);
        let term = term(&read("goto", &sample.text, &Options::new().signed(sample.is_signed)));
        let [has_flag, has_counter] = ["next", "pc"].map(|name| count(&term, name) > 0);
        assert!(!is_structured || !has_flag && !has_counter, "seed {seed}\n{}{term}", sample.text);
        loops += u64::from(is_structured && count(&term, "while") > 0);
        flags += u64::from(has_flag);
        counters += u64::from(has_counter);
    }
    let counts = [loops, flags, counters];
    assert!(counts.iter().all(|&count| count > seed_count() / 30), "too few: {counts:?}");
}

/// Each computes `x1 * x2`, with so many loops.
const PRODUCTS: &[(usize, &str)] = &[
    // Tests at the top.
    (2, "A: IF x1 = 0 GOTO E; x1--; x3 := x2; B: IF x3 = 0 GOTO A; x3--; x0++; GOTO B; E: HALT"),
    // At the bottom.
    (3, "A: x3 := x2; B: x0++; x3--; IF x3 != 0 GOTO B; x1--; IF x1 != 0 GOTO A"),
    // In the middle.
    (
        2,
        "A: x3 := x2; IF x1 = 0 GOTO E; B: x4++; IF x3 = 0 GOTO C; x3--; x0++; GOTO B
         C: x1--; GOTO A; E: HALT",
    ),
    // Both before the body and after it.
    (
        2,
        "IF x1 = 0 GOTO E; A: x3 := x2; IF x3 = 0 GOTO C; B: x0++; x3--; IF x3 != 0 GOTO B
         C: x1--; IF x1 != 0 GOTO A; E: HALT",
    ),
    // At the bottom, and known to hold on the way in.
    (1, "x1++; A: x0 := x0 + x2; x1--; IF x1 != 0 GOTO A; x0 := x0 - x2"),
    // Two loops with one label.
    (
        3,
        "A: IF x3 = 0 GOTO B; x3--; x0++; GOTO A; B: IF x1 = 0 THEN HALT END; x1--; x3 := x2; GOTO A",
    ),
    // Two ways in.
    (1, "IF x5 = 0 GOTO B; A: x0 := x0 + x2; x1--; B: IF x1 != 0 GOTO A"),
    // Written loops.
    (1, "WHILE true DO IF x1 = 0 GOTO E; x1--; LOOP x2 DO x0++ END END; E: HALT"),
    (
        3,
        "[A] IF X2 != 0 GOTO B\n Z2 <- Z2 + 1\n IF Z2 != 0 GOTO E\n [B] X2 <- X2 - 1
         [A2] IF X != 0 GOTO B2\n IF Z3 != 0 GOTO C\n Z3 <- Z3 + 1\n IF Z3 != 0 GOTO C
         [B2] X <- X - 1\n Y <- Y + 1\n Z <- Z + 1\n IF Y != 0 GOTO A2
         [C] IF Z != 0 GOTO D\n Z2 <- Z2 + 1\n IF Z2 != 0 GOTO A
         [D] Z <- Z - 1\n X <- X + 1\n IF X != 0 GOTO C",
    ),
];

/// The first result, within few steps.
fn quickly(program: &Program, inputs: &[&str]) -> String {
    let results = program.run(inputs, &RunOptions::new().max_steps(10_000));
    results.map_or_else(|error| error.to_string(), |results| results.iter().next().unwrap().1)
}

#[test]
fn counting_by_jumps_has_closed_forms() {
    let large = |digit: u8, zeros: usize| format!("{digit}{}", "0".repeat(zeros));
    for &(loops, text) in PRODUCTS {
        let program = read("goto", text, &Options::new());
        let term = term(&program);
        assert_eq!(["while", "next", "pc"].map(|it| count(&term, it)), [loops, 0, 0], "{term}");
        assert_eq!(quickly(&program, &[&large(2, 30), &large(3, 30)]), large(6, 60), "{text}");
    }
    let power = "x0 := 1; P: IF x2 = 0 GOTO E; x2--; x3 := x0; x0 := 0
        M: IF x3 = 0 GOTO P; x3--; x4 := x1; A: IF x4 = 0 GOTO M; x4--; x0++; GOTO A; E: HALT";
    let power = read("goto", power, &Options::new());
    assert_eq!(quickly(&power, &[&large(1, 30), "40"]), large(1, 1_200));
}

#[test]
fn a_test_that_holds_among_naturals_is_kept_for_integers() {
    let text = "x1 := x1 + 1; IF x1 != 0 GOTO E; x0 := 7; E: HALT";
    assert_eq!(quickly(&read("goto", text, &Options::new().signed(true)), &["-1"]), "7");
}

#[test]
fn no_test_is_evaluated_that_a_jump_has_passed() {
    let texts = [
        "IF x1 > 9 GOTO E; IF 3 ** x1 > 9 GOTO E; x0 := 1; E: x0 := x0 + 5",
        "WHILE 3 ** x2 < 9 DO x2 := x1; IF x1 > 9 GOTO E; END; x0 := 1; E: x0 := x0 + 5",
    ];
    for (text, options) in
        texts.iter().flat_map(|it| [(it, Options::new()), (it, Options::new().fuel(9))])
    {
        let run = RunOptions::new().engine(Natural);
        let results = read("goto", text, &options).run(&["1000000000000000"], &run).unwrap();
        assert_eq!(results.get("x0").unwrap(), "5");
    }
}

#[test]
fn returns_leave_a_loop_program_without_while() {
    let text = "fun sign(n) { if n > 0 then return 1 end; return 0 }
        fun root(n) { for i := 1 to n do loop 2 do if i * i > n then return i - 1 end end end; return n }
        x0 := 10 * root(x1) + sign(x1)";
    let program = read("loop", text, &Options::new());
    let term = term(&program);
    assert_eq!(count(&term, "while"), 0, "{term}");
    assert_eq!(count(term.split(';').next().unwrap(), "next"), 0, "{term}");
    assert_eq!(["0", "1", "24", "25"].map(|it| quickly(&program, &[it])), ["0", "11", "41", "51"]);
}

/// Makes the line with this number.
type Line = fn(usize) -> String;

#[test]
fn long_programs_stay_small_and_shallow() {
    const LINES: usize = 400;
    let shapes: [(&str, Line); 6] = [
        ("early ends", |line| format!("IF x1 = {line} THEN x0 := {line}; HALT END")),
        ("overlapping jumps", |line| {
            format!("x0++; IF x0 % 3 = x1 % 3 GOTO M{}", LINES.min(line + 3))
        }),
        ("nested cycles", |line| format!("x0++; IF x0 % 5 = x1 % 5 GOTO M{}", line.max(1) - 1)),
        ("tests at the bottom", |line| format!("x0++; x1--; IF x1 > 100 GOTO M{}", LINES - line)),
        ("a dispatcher", |line| match line.checked_sub(LINES / 2) {
            None => format!("IF x2 = {line} GOTO M{}", line + LINES / 2),
            Some(state) => format!("x0 := x0 + x1; x2 := {}; IF x2 < 20 GOTO M0; HALT", state + 1),
        }),
        ("a tangle", |line| format!("x0++; x1--; IF x1 % 2 = 1 GOTO M{}", line * 611 % LINES)),
    ];
    for (shape, line) in shapes {
        let lines = (0..LINES).map(|number| format!("M{number}: {};\n", line(number)));
        let text = lines.collect::<String>() + &format!("M{LINES}: HALT");
        let programs = [Options::new(), Options::new().fuel(90)].map(|it| read("goto", &text, &it));
        for program in &programs {
            let [direct, recovered] = [Steps, Fast].map(|engine| {
                outcome(program, &["345".into()], RunOptions::new().engine(engine).optimise(false))
            });
            assert_eq!(direct.unwrap(), recovered.unwrap(), "{shape}");
        }
        let term = term(&programs[0]);
        assert!(count(&term, "if") < 8 * LINES, "{shape}: {} tests", count(&term, "if"));
        // Each block adds two or four columns.
        let indentation = term.lines().map(|line| line.len() - line.trim_start().len()).max();
        assert!(indentation < Some(700), "{shape}: {indentation:?} columns");
    }
}
