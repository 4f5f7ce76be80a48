//! Programs that do little but count: dense in loops, decrements, swaps, flags and zero bounds.
//! Most of their loops have a closed form, or narrowly miss one.

use fastrand::Rng;

use crate::arithmetic::pick;
use crate::sample::Sample;

const REGISTERS: &[&str] = &["x1", "x2", "x3", "x4", "x5"];
const COMPARISONS: &[&str] = &["=", "!=", "<", "<=", ">", ">="];

pub fn generate(seed: u64) -> Sample {
    let mut random = Rng::with_seed(seed);
    let is_signed = random.u8(..4) == 0;
    let loops: Vec<String> = (0..random.usize(1..3)).map(|_| repetition(&mut random, 0)).collect();
    let text = format!("int {}, x6;\n{}\n", REGISTERS.join(", "), loops.join(";\n"));
    let least = if is_signed { -4 } else { 0 };
    let mut input = |run: usize| match random.u8(..8) {
        0 | 1 => 0,
        // Long enough for the summaries that leave short loops alone.
        2 if run >= 4 => random.i16(30..220),
        _ => random.i16(least..9),
    };
    let runs = (0..8).map(|run| (0..=REGISTERS.len()).map(|_| input(run).to_string()).collect());
    Sample { extension: "while", text, is_signed, runs: runs.collect() }
}

fn operand(random: &mut Rng) -> String {
    match random.u8(..3) {
        0 => random.u8(..4).to_string(),
        _ => pick(random, REGISTERS).into(),
    }
}

fn sequence(random: &mut Rng, depth: usize) -> String {
    let length = pick(random, &[1, 1, 1, 2, 2, 3]);
    let commands: Vec<String> = (0..length).map(|_| command(random, depth)).collect();
    commands.join("; ")
}

fn repetition(random: &mut Rng, depth: usize) -> String {
    let (register, bound) = (pick(random, REGISTERS), operand(random));
    let body = sequence(random, depth + 1);
    match random.u8(..8) {
        0 | 1 => format!("FOR {register} := 1 TO {bound} DO {body} END"),
        2 => {
            let (test, sign) =
                pick(random, &[(">", '-'), (">=", '-'), ("!=", '-'), ("<", '+'), ("!=", '+')]);
            let step = if random.bool() { "1".into() } else { operand(random) };
            format!("WHILE {register} {test} {bound} DO {register} {sign}= {step}; {body} END")
        }
        _ => format!("LOOP {bound} DO {body} END"),
    }
}

fn command(random: &mut Rng, depth: usize) -> String {
    let [target, other] = [(); 2].map(|()| pick(random, REGISTERS));
    let [amount, limit] = [(); 2].map(|()| operand(random));
    let (sign, comparison) = (pick(random, &['+', '-']), pick(random, COMPARISONS));
    match random.u8(..if depth < 3 { 28 } else { 21 }) {
        0..3 => format!("{target}++"),
        3..6 => format!("{target}--"),
        6..9 => format!("{target} {sign}= {amount}"),
        9 | 10 => format!("{target} := {amount}"),
        11 => format!("{target} := {amount} {sign} {limit}"),
        12 => format!("x5 := {target}; {target} := {other}; {other} := x5"),
        // Nothing sets `x6` and nothing reads `total`, so no number is squared again and again.
        13 => format!("{target} := {target} * {} {sign} {limit}", pick(random, &["2", "3", "x6"])),
        14 => format!("total += {other} * ({other} {sign} {amount}) / {}", random.u8(1..4)),
        15 => format!("{target} := ({target} + {amount}) % {limit}"),
        16 => format!(
            "IF {target} {comparison} {limit} THEN {target} {sign}= {amount}; {other}++ END"
        ),
        17 => format!(
            "{target} {sign}= 1; IF {target} {comparison} {limit} THEN {target} := {amount}; {other}++ END"
        ),
        18 => format!("{target} := 1 - {target}"),
        19 => format!(
            "{target} += ({other} + {amount}) {} {}",
            pick(random, &['/', '%']),
            random.u8(2..5)
        ),
        20 => {
            format!("IF {other} % {} {comparison} 1 THEN {target} += {amount} END", random.u8(2..4))
        }
        21 => format!("IF {target} {comparison} {limit} THEN {} END", sequence(random, depth + 1)),
        22 => format!(
            "IF {target} {comparison} {limit} THEN {} ELSE {} END",
            sequence(random, depth + 1),
            sequence(random, depth + 1)
        ),
        _ => repetition(random, depth),
    }
}
