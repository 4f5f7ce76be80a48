//! The programs that are timed, with their inputs and right answers.

use std::fmt::Write;

use dashu_int::UBig;

pub struct Work {
    pub title: &'static str,
    /// Under `tests/golden/programs`. Its stem also names its baseline.
    pub file: &'static str,
    pub options: &'static [&'static str],
    pub inputs: &'static [&'static str],
    pub answer: fn() -> String,
}

pub const ACKERMANN_4_2: Work = Work {
    title: "A(4, 2)",
    file: "speed/ackermann.loopw",
    options: &[],
    inputs: &["4", "2"],
    answer: || (UBig::from(2u8).pow(65536) - 3u8).to_string(),
};
pub const ACKERMANN: Work = Work {
    title: "A(3, 11) by closures",
    inputs: &["3", "11"],
    answer: || ((1 << 14) - 3).to_string(),
    ..ACKERMANN_4_2
};
/// `loopc run` knows the inputs, and would find closed forms.
pub const ACKERMANN_AS_WRITTEN: Work =
    Work { title: "A(3, 11) by closures, `-O0`", options: &["-O0"], ..ACKERMANN };
pub const MULTIPLY: Work = Work {
    title: "20000 × 20000 by loops",
    file: "speed/multiply.loop",
    options: &["--out", "x0"],
    inputs: &["20000", "20000"],
    answer: || (20000 * 20000).to_string(),
};
pub const START_UP: Work =
    Work { title: "Start-up: 0 × 0", inputs: &["0", "0"], answer: || "0".into(), ..MULTIPLY };
pub const POWER: Work = Work {
    title: "2^28 by loops",
    file: "speed/power_of_two.loop",
    inputs: &["28"],
    answer: || (1 << 28).to_string(),
    ..MULTIPLY
};
pub const PRIMES: Work = Work {
    title: "Primes below 300",
    file: "speed/primes.loop",
    inputs: &["300"],
    answer: || "62".into(),
    ..MULTIPLY
};
pub const COLLATZ: Work = Work {
    title: "Collatz to 10^6",
    file: "speed/collatz.while",
    options: &["--out", "steps"],
    inputs: &["1000000"],
    answer: || "131434424".into(),
};
pub const SCRAMBLE: Work = Work {
    title: "Scramble, 2 × 10^7",
    file: "speed/scramble.loopw",
    options: &[],
    inputs: &["20000000"],
    answer: || "875840".into(),
};
pub const MAN_OR_BOY: Work = Work {
    title: "Man or boy, 20",
    file: "../../../examples/algol/man_or_boy.ia",
    options: &[],
    inputs: &["20"],
    answer: || "-175416".into(),
};
pub const JENSEN: Work = Work {
    title: "Jensen's device, 10^7",
    file: "speed/jensen_weighted.ia",
    options: &[],
    inputs: &["10000000"],
    answer: || {
        let term = |j: i64| (j % 2 * 2 - 1) * (6 - (j - 1) % 7) * j;
        (1..=10_000_000).map(term).sum::<i64>().to_string()
    },
};

/// A LOOP^ω program of this many statements, a multiple of five, and its result for the input 1.
/// Every statement depends on the input and feeds the result, so that none can be left out.
pub fn long_program(statements: u64) -> (String, u64) {
    let mut text = String::from("proc long(in n: int; out x: int) {\n  var y := n;\n  x := n;\n");
    let (mut x, mut y) = (1, 1);
    for group in 0..statements / 5 {
        let addend = group % 97;
        _ = writeln!(text, "  y := (y * x + {addend}) % 1000003;\n  inc(y);");
        _ = writeln!(text, "  if y > x {{ y := y - x; }}\n  x := (x + y) % 1000003;");
        y = (y * x + addend) % 1_000_003 + 1;
        y = if y > x { y - x } else { y };
        x = (x + y) % 1_000_003;
    }
    (text + "}\n", x)
}
