//! Loops that are squared modulo a number, or multiplied as a tree, give what counting gives.

use std::env;

use dashu_int::IBig;
use fastrand::Rng;
use loopc::{EmitOptions, Error, Options, Program, RunOptions, Target};

use crate::reference::read;

/// Sets `f` to whether `t >= m`, in the strict language.
const FLAG: &str = "d := m; LOOP t DO d := d - 1 END; f := 1; LOOP d DO f := 0 END";

/// Ways to set `t` to `t % m`, if `m` is positive. The first `SIGNED_REMAINDERS` need no cut-off.
const REMAINDERS: [&str; 12] = [
    "t := t % m",
    "t := t - (t / m) * m",
    "while t >= m do t := t - m end",
    "while t > m - 1 do t := t - m end",
    "LOOP t DO IF t >= m THEN t := t - m END END",
    "q := 0; LOOP t DO IF (q + 1) * m <= t THEN q := q + 1 END END; t := t - q * m",
    "r := 0; LOOP t DO r := r + 1; IF r = m THEN r := 0 END END; t := r",
    "r := 0; d := m; LOOP t DO r := r + 1; d := d - 1; IF d = 0 THEN r := 0; d := m END END; t := r",
    "d := t + 1 - m; WHILE d != 0 DO t := t - m; d := t + 1 - m END",
    "FLAG; WHILE f != 0 DO LOOP m DO t := t - 1 END; FLAG END",
    "LOOP t DO FLAG; LOOP f DO LOOP m DO t := t - 1 END END END",
    "r := t + 1; q := 0; LOOP t DO LOOP m DO r := r - 1 END; f := 0; LOOP r DO f := 1 END; \
     LOOP f DO q := q + 1 END END; t := t - q * m",
];
const SIGNED_REMAINDERS: usize = 7;

/// Ways to set `t` to `(t + x) % m`, if both are below `m`. Only the last needs a cut-off.
const ADDITIONS: [&str; 6] = [
    "t := t + x; IF t >= m THEN t := t - m END",
    "t := t + x; while t >= m do t := t - m end",
    "LOOP x DO t := (t + 1) % m END",
    "LOOP x DO t := t + 1; IF t = m THEN t := 0 END END",
    "LOOP x DO t := t + 1; IF t >= m THEN t := 0 END END",
    "LOOP x DO t := t + 1; FLAG; LOOP f DO t := 0 END END",
];

const REDUCED_AT_THE_END: [&str; 2] =
    ["LOOP n DO x := x * a END; x := x % m", "x := x * a ^ n % m"];

/// A program over the inputs `a`, `m`, `n`, `x` and `y`.
struct Subject {
    text: String,
    program: Program,
    /// What the optimiser makes of it without knowing its inputs.
    term: String,
    emitted: Program,
}

impl Subject {
    /// Its result is `x`, or with `has_all` also `y` and `z`.
    fn new(body: &str, has_all: bool, is_signed: bool) -> Subject {
        let text = format!("z := 1; t := 0; q := 0; r := 0; d := 0; f := 0; i := 0;\n{body}")
            .replace("FLAG", FLAG);
        let outputs = &["x", "y", "z"][..if has_all { 3 } else { 1 }];
        let options = Options::new()
            .signed(is_signed)
            .inputs(["a", "m", "n", "x", "y"])
            .outputs(outputs.iter().copied());
        let program = read("while", &format!("u := a + m + n + x + y; {text}"), &options);
        let term = program.emit(Target::SystemT, &EmitOptions::new()).unwrap();
        Subject { text, program, emitted: read("t", &term, &Options::new()), term }
    }

    /// Holds it to these results, with inputs that the optimiser knows and with inputs at run time.
    fn assert_gives(&self, inputs: &[String], expected: &str, steps: u64) {
        for (program, is_optimised) in [(&self.program, true), (&self.emitted, false)] {
            let found = run(program, inputs, is_optimised, steps).map_err(|it| it.to_string());
            assert!(
                found.as_deref() == Ok(expected),
                "{inputs:?}, known: {is_optimised}\n{}\n{}",
                self.text,
                self.term
            );
        }
    }

    /// Returns whether counting came to an end.
    fn compare(&self, inputs: [i64; 5]) -> bool {
        let inputs = inputs.map(|it| it.to_string());
        let counted = run(&self.program, &inputs, false, 300_000);
        counted.is_ok_and(|expected| {
            self.assert_gives(&inputs, &expected, 10_000_000);
            true
        })
    }
}

fn run(
    program: &Program,
    inputs: &[String],
    is_optimised: bool,
    steps: u64,
) -> Result<String, Error> {
    let options = RunOptions::new().optimise(is_optimised).max_steps(steps);
    Ok(program.run(inputs, &options)?.to_string().trim().to_owned())
}

fn seeds(usual: u64) -> impl Iterator<Item = Rng> {
    (0..env::var("LOOPC_SEED_COUNT").map_or(usual, |text| text.parse().unwrap()))
        .map(Rng::with_seed)
}

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

#[test]
fn every_spelling_of_a_modular_power_is_squared() {
    let [base, modulus, exponent] = [
        "123456789012345678901234567",
        "1000000000000000000000000000099",
        "1000000000000000000000000000057",
    ];
    let inputs = [base, modulus, exponent, "1", "0"].map(String::from);
    let [mut square, modulus, mut exponent] =
        [base, modulus, exponent].map(|it| it.parse::<IBig>().unwrap());
    let mut power = IBig::ONE;
    while !exponent.is_zero() {
        if &exponent % 2 == 1 {
            power = power * &square % &modulus;
        }
        (square, exponent) = (&square * &square % &modulus, exponent / 2);
    }
    for is_signed in [false, true] {
        let remainders =
            &REMAINDERS[..if is_signed { SIGNED_REMAINDERS } else { REMAINDERS.len() }];
        let reduced =
            remainders.iter().map(|it| format!("LOOP x DO LOOP a DO t := t + 1 END END; {it}"));
        let added = ADDITIONS[..ADDITIONS.len() - usize::from(is_signed)].iter();
        let rounds = reduced.chain(added.map(|it| format!("LOOP a DO {it} END")));
        let loops = rounds.map(|round| format!("LOOP n DO t := 0; {round}; x := t END"));
        for body in loops.chain(REDUCED_AT_THE_END.map(String::from)) {
            Subject::new(&body, false, is_signed).assert_gives(
                &inputs,
                &format!("x = {power}"),
                10_000,
            );
        }
    }
}

/// A command that is affine modulo `m`, or nearly so.
fn modular_command(random: &mut Rng) -> String {
    let [target, left, right] = [(); 3].map(|()| pick(random, &["x", "x", "y", "z"]));
    let factor = pick(random, &["a", "a", "1", "2", "31", "(a - 2)"]);
    let term = pick(
        random,
        &[
            right,
            right,
            right,
            "0",
            "1",
            "a",
            "i",
            "i * i * i",
            "i * (i + 1) / 2",
            "(n - i)",
            "i / 2",
        ],
    );
    let modulus = pick(random, &["m", "m", "m", "m", "m", "m", "7", "(m + 1)", "(2 * m)"]);
    let sum = format!("{factor} * {left} + {term}");
    match random.u8(..18) {
        16.. => format!("{target} := {sum}"),
        0..4 => format!("{target} := ({sum}) % {modulus}"),
        4 => format!("{target} := ({factor} * {left} % {modulus} + {term}) % m"),
        5 => format!("{target} := ({left} + m - {term}) % m"),
        6 => format!("{target} := (({left} - {term}) % m + m) % m"),
        7 => format!("{target} := {left}"),
        8 => format!("{target} := {left} {} {term}", pick(random, &["+", "%", "/"])),
        9 => format!("IF a > 2 THEN {target} := ({sum}) % m END"),
        10 => {
            let test = pick(random, &[">=", ">=", ">", "="]);
            let wrapped = pick(random, &["t - m", "t - m", "0", "t - 2"]);
            format!("t := {left} + {term}; IF t {test} m THEN t := {wrapped} END; {target} := t")
        }
        11..14 => format!("t := {sum}; {}; {target} := t", pick(random, &REMAINDERS)),
        _ => format!("t := {left}; {}; {target} := t", pick(random, &ADDITIONS)),
    }
}

/// Runs the body `n` times with `i` counting up or down.
fn some_loop(random: &mut Rng, body: &str) -> String {
    match random.u8(..4) {
        0 => format!("i := n; while i > 0 do {body}; i := i - 1 end"),
        1 => format!("while i < n do {body}; i := i + 1 end"),
        _ => format!("for i := 1 to n do {body} end"),
    }
}

#[test]
fn modular_loops_give_what_counting_gives() {
    let (mut programs, mut compared, mut squared) = (0, 0, 0);
    for mut random in seeds(200) {
        let commands: Vec<_> =
            (0..random.usize(1..4)).map(|_| modular_command(&mut random)).collect();
        let end = pick(
            &mut random,
            &["", "", "; x := x % m", "; x := (x + y) % m", "; x := (x * a ^ n + y) % m"],
        );
        let body = some_loop(&mut random, &commands.join("; ")) + end;
        let is_signed = random.u8(..3) == 0;
        let subject = Subject::new(&body, random.bool(), is_signed);
        for _ in 0..4 {
            let least = if is_signed && random.bool() { -4 } else { 0 };
            let modulus =
                if random.u8(..4) == 0 { random.i64(least..2) } else { random.i64(2..14) };
            let [a, x, y] = [(); 3].map(|()| {
                let bound = if random.u8(..4) == 0 { 30 } else { modulus.max(1) };
                random.i64(least..bound)
            });
            let rounds =
                [random.i64(0..12), random.i64(9..80), random.i64(200..420)][random.usize(..3)];
            compared += usize::from(subject.compare([a, modulus, rounds, x, y]));
        }
        programs += 1;
        squared += usize::from(subject.term.contains("m00") || subject.term.contains("m01"));
    }
    assert!(compared > 3 * programs, "only {compared} runs were compared");
    assert!(squared > programs / 6, "only {squared} programs were squared");
}

#[test]
fn long_products_give_what_counting_gives() {
    let (mut programs, mut trees) = (0, 0);
    for mut random in seeds(16) {
        let factor = pick(
            &mut random,
            &["i", "(i + a)", "(2 * i - 1)", "(i % 3 + 1)", "(i - 7)", "(9000 - i)"],
        );
        let shapes = [
            "x := x * ?",
            "IF i % 3 != 1 THEN x := x * ? END",
            "z := x; x := x * ?",
            "x := x * ? + i / 3",
            "x := x * ?; y := y + x",
            "t := x * ? + y; y := x; x := t",
            "x := x * ?; y := (y * a + 1) % m",
        ];
        let command = pick(&mut random, &shapes).replace('?', factor);
        let body = some_loop(&mut random, &command);
        let subject = Subject::new(&body, true, random.bool());
        let rounds = [random.i64(10_001..10_100), 3 * 4096 + random.i64(-1..2)][random.usize(..2)];
        assert!(subject.compare([random.i64(0..4), 11, rounds, random.i64(0..5), 1]), "{body}");
        programs += 1;
        trees += usize::from(subject.term.contains("width"));
    }
    assert!(trees > programs * 3 / 4, "only {trees} programs became trees");
}
