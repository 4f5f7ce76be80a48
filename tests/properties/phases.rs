//! A leap over a phase lands where counting does, whichever round the loop ends in.

use loopc::{EmitOptions, Limit, Options, RunOptions, Target};
use loopc_generators::Sample;

use crate::reference::{Reference, read};

/// Loops over `n` rounds and a bound `m`, whose results are `x` and `y`. Each gets a shortcut.
const LOOPS: [&str; 17] = [
    // Guards that come back.
    "for i := 1 to n do if i * i + m > 100 * i then x := x + 1 else y := y + i end end",
    "for i := 1 to n do if (i - 50) * (120 - i) > m then x := i end end",
    "for i := 1 to n do if m / (i - 40) >= 2 then x := x + i end end",
    "for i := 1 to n do if i * i = 4 * m + 1600 then x := 3 * x + i else y := y + 1 end end",
    // Guards on old values.
    "loop n do if y < m then x := x + 1 end; y := t; t := x * x end",
    "while y <= 9 * n + m do x := x + 1; y := x ^ 2 end",
    "t := m / 1000 + 1; while x ^ t < n do x := x + 1 end",
    // Phases that make up a longer round.
    "loop n do if x = 0 then x := y + 1; y := 0 else x := x - 1; y := y + 1 end end",
    "for i := 1 to n do if x > 0 then x := x - 1 else x := m % 9; y := y + i end end",
    "t := 1; loop n do t := t - 1; if t = 0 then x := x + 1; t := 2 * x + 1 end end; y := t",
    // A difference that is natural only inside its phase.
    "x := 7; loop n do if m >= x then x := m - x end; y := y + x; if y > 90 * m then x := 3 end end",
    "x := 5 * m; loop n do if x > 3 then x := x - 3; y := (2 * y + x) % 1009 end end",
    // Rounds that are idle, or only seem so.
    "x := m; loop n do y := y + x % 10; x := x / 10 end",
    "x := m; for i := 1 to n do x := x / 2; if x > 0 then y := i end end",
    "t := 1; loop n do t := t * (m % 3); if t < 900 then x := x + 1 end end",
    // Effects on some paths.
    "for i := 1 to n do if i * i > 9 * m and i < 70 then print i end; x := x + 1 end",
    "loop n do t := x - m; while t > 0 do y := y + t; t := t / 2 end; x := x + 2 end",
];

fn sample(body: &str, is_signed: bool, runs: Vec<Vec<String>>) -> Sample {
    let text = format!("input n, m; output x, y; {body}");
    Sample { extension: "while", text, is_signed, runs }
}

fn emitted(reference: &Reference) -> String {
    reference.program.emit(Target::SystemT, &EmitOptions::new()).unwrap()
}

#[test]
fn every_count_gives_what_counting_gives() {
    for (body, is_signed) in LOOPS.into_iter().flat_map(|it| [(it, false), (it, true)]) {
        let run = |n: i32| {
            let m = [0, 1, 59, 225, 1_900, if is_signed { -77 } else { 4_000 }][n as usize % 6];
            vec![n.to_string(), m.to_string()]
        };
        let runs: Vec<_> = (29..150).map(run).collect();
        let reference = Reference::within(100_000, &sample(body, is_signed, runs), None);
        assert!(reference.runs.len() > 100, "{body}");
        let term = emitted(&reference);
        assert!(is_signed || term.contains("wait") || term.contains("done"), "{body}\n{term}");
        let counting = RunOptions::new().optimise(false);
        reference.assert_matched_by(&read("t", &term, &Options::new()), &counting);
    }
}

/// The root of 10^4 takes 101 tests, and a leap spends the fuel of the rounds that it leaves out.
#[test]
fn a_leap_spends_fuel() {
    let root = sample("while x * x < n do x := x + 1 end", false, vec![vec!["10000".into()]]);
    for fuel in 95..105 {
        let reference = Reference::new(&root, Some(fuel));
        assert_eq!(reference.runs[0].1.is_some(), fuel > 100);
        assert!(emitted(&reference).contains("wait"));
        reference.compare(&[loopc::Engine::Fast]);
    }
}

#[test]
fn a_sum_over_any_period_has_a_closed_form() {
    let body = "for i := 1 to n do if i % m = 0 then x := x + 1 end; y := y + (i + 3) % m end";
    let runs = (0..200).map(|it| vec![(it % 41).to_string(), (it % 13).to_string()]).collect();
    let reference = Reference::new(&sample(body, false, runs), None);
    let program = read("t", &emitted(&reference), &Options::new());
    let counting = RunOptions::new().optimise(false);
    reference.assert_matched_by(&program, &counting);
    // 10^27 whole periods, each of which adds 999 · 1000 / 2.
    let results = program.run(&[&format!("1{:030}", 0), "1000"], &counting.max_steps(100)).unwrap();
    assert_eq!(results.to_string(), format!("x = 1{0:027}\ny = 499500{0:027}\n", 0));
}

#[test]
fn a_phase_without_end_meets_the_limit_on_steps() {
    for body in [
        "x := n; while x != m do if x > m then x := x - m else m := m - x end end",
        "while x * x * m < n do x := x + 1 end",
        "while x / m < n do x := x + 1 end",
    ] {
        let reference = Reference::new(&sample(body, false, Vec::new()), None);
        let program = read("t", &emitted(&reference), &Options::new());
        let error = program.run(&["5", "0"], &RunOptions::new().optimise(false).max_steps(50_000));
        assert!(matches!(error.unwrap_err().as_limit(), Some(Limit::Steps(_))), "{body}");
    }
}

/// The call is read with another `n` than the loop around it has.
#[test]
fn a_loop_may_call_the_function_that_it_is_in() {
    let body = "fun f(n, m) { if n = 0 then return 2 end; s := 0; \
                loop m do s := s + f(0, 1) * n end; return s } x := f(n, m)";
    let runs = vec![vec!["7".into(), "100".into()]];
    let reference = Reference::new(&sample(body, false, runs), None);
    assert_eq!(reference.runs[0].1.as_deref(), Some("x = 1400\ny = 0\n"));
    reference.compare(&[loopc::Engine::Fast]);
}
