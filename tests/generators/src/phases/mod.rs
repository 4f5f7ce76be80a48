//! Long loops that are dense in guards, phases and idle rounds. Most can be cut short or leapt
//! over, or narrowly miss that.
//!
//! The inputs `n`, `m` and `k` never change, and `n` is the usual count. The inputs `a`, `b` and
//! `c` are the state, with the flag `f`, the small counter `e` and the index `i`.

mod actions;
mod guards;
mod strict;

use fastrand::Rng;

use crate::arithmetic::pick;
use crate::sample::Sample;

const INPUTS: &str = "n, m, k, a, b, c";
const FIXED: &[&str] = &["n", "m", "k"];
const STATE: [&str; 3] = ["a", "b", "c"];
const RUNS: usize = 6;

pub fn generate(seed: u64) -> Sample {
    let mut random = Rng::with_seed(seed);
    let is_signed = random.u8(..4) == 0;
    // A result that is left out needs no closed form.
    let results = match random.u8(..4) {
        0 => pick(&mut random, &["a, p", "a, b", "b, c, e", "c, f"]),
        _ => "a, b, c, e, f, i, p",
    };
    let mut generator = Generator { random, has_index: false, exit: None };
    let text = generator.program(results);
    let runs = (0..RUNS).map(|run| generator.inputs(run, is_signed)).collect();
    Sample { extension: if is_signed { "imp" } else { "while" }, text, is_signed, runs }
}

struct Generator {
    random: Rng,
    /// Whether `i` moves in the loop that is being written.
    has_index: bool,
    /// The command that leaves all loops, if the program has one.
    exit: Option<String>,
}

impl Generator {
    fn program(&mut self, results: &str) -> String {
        let mut start = String::from("var e := 0, f := 0, i := 0, p := 1;\n");
        for variable in STATE {
            // The optimiser knows more about a variable that does not start as an input.
            if self.random.u8(..3) == 0 {
                start += &format!("{variable} := {};\n", self.pick(&["0", "0", "1", "n", "m"]));
            }
        }
        let end = format!("return {results}");
        let body = match self.random.u8(..12) {
            0 => {
                self.exit = Some(end.clone());
                let body = format!("{start}{};\nc++;\n{end}", self.repetition());
                let call = format!("{results} := search({INPUTS})");
                return format!(
                    "fun search({INPUTS}) {{\n{body}\n}}\ninput {INPUTS};\n{call};\n{end}\n"
                );
            }
            1 => {
                self.exit = Some("GOTO after".into());
                format!("{};\nc++;\nafter: skip", self.repetition())
            }
            2..4 => self.strict_loop(),
            4 => format!("{};\n{}", self.repetition(), self.repetition()),
            _ => self.repetition(),
        };
        format!("input {INPUTS};\n{start}{body};\n{end}\n")
    }

    /// Most counts are long enough for the treatments that leave short loops alone, and the other
    /// numbers are of a size that lets a guard turn on the way.
    fn inputs(&mut self, run: usize, is_signed: bool) -> Vec<String> {
        let random = &mut self.random;
        let count = match run {
            0 => random.i32(if is_signed { -1 } else { 0 }..4),
            1 => random.i32(4..100),
            2 => random.i32(400..2_000),
            _ => random.i32(50..400),
        };
        let scale = count.max(2);
        let mut other = || {
            let size = match random.u8(..12) {
                0 => 0,
                1 => 1,
                2..6 => random.i32(2..12),
                6..10 => random.i32(0..scale),
                10 => random.i32(scale..4 * scale),
                _ => random.i32(0..scale * scale),
            };
            if is_signed && random.u8(..3) == 0 { -size } else { size }
        };
        [count, other(), other(), other(), other(), other()].map(|input| input.to_string()).into()
    }

    fn repetition(&mut self) -> String {
        let kind = self.random.u8(..10);
        self.has_index = kind < 4;
        match kind {
            0..4 => format!(
                "FOR i := {} TO n DO\n{}\nEND",
                self.pick(&["1", "1", "0", "k"]),
                self.round()
            ),
            4..7 => format!("LOOP n DO\n{}\nEND", self.round()),
            _ => self.while_loop(),
        }
    }

    /// Its step makes it likely to end.
    fn while_loop(&mut self) -> String {
        let ([x, y, z], amount, limit) = (self.shuffled(), self.amount(), self.limit());
        let (test, step) = match self.random.u8(..12) {
            0 => (format!("{x} >= {amount}"), format!("{x} -= {amount}; {y}++")),
            1 => (format!("{x} > {y}"), format!("{y}++; {x} -= {y}")),
            2 => (
                format!("{x} > {}", self.random.u8(..2)),
                format!("{x} /= {}; {y}++", self.random.u8(2..4)),
            ),
            3 => (format!("{x} < {limit}"), format!("{x} := 2 * {x} + 1; {y}++")),
            4 => {
                (format!("{x} != {y}"), format!("IF {x} > {y} THEN {x} -= {y} ELSE {y} -= {x} END"))
            }
            5 => (
                format!("{x} > 0 and {y} > 0"),
                format!("IF {x} >= {y} THEN {x} -= {y}; {z}++ ELSE {y} -= {x} END"),
            ),
            6 => (format!("({x} + 1) * ({x} + 1) <= {limit} * n"), format!("{x}++")),
            7 => (format!("{x} < n or {y} < {limit}"), format!("{x}++; {y} += 2")),
            8 => (format!("{x} != {limit} + n"), format!("{x} += {}", self.random.u8(1..4))),
            _ => {
                self.has_index = true;
                (format!("i < n and ({})", self.guard()), "i++".into())
            }
        };
        let test = match self.random.u8(..5) {
            0 => format!("({test}) and ({})", self.guard()),
            _ => test,
        };
        let body = match self.random.u8(..4) {
            0 => format!("{};\n  {step}", self.round()),
            1 => format!("  {step};\n{}", self.round()),
            _ if self.exit.is_some() => format!("  {step};\n{}", self.round()),
            _ => format!("  {step}"),
        };
        format!("WHILE {test} DO\n{body}\nEND")
    }

    fn round(&mut self) -> String {
        let length = self.pick(&[1, 1, 1, 2, 2, 3]);
        let mut commands: Vec<String> = (0..length).map(|_| self.command()).collect();
        if let Some(exit) = self.exit.clone() {
            let place = self.random.usize(..=length);
            commands.insert(place, format!("IF {} THEN {exit} END", self.guard()));
        }
        format!("  {}", commands.join(";\n  "))
    }

    fn command(&mut self) -> String {
        match self.random.u8(..20) {
            0..4 => self.action(),
            4..6 => self.modular_step(),
            6 | 7 => self.settling_step(),
            8 => {
                let bound = self.pick(&["2", "k % 4", "f", "e % 3", "m - n"]);
                format!("LOOP {bound} DO {} END", self.conditional(false))
            }
            9 => format!("WHILE c > m DO c -= k + 1; {} END", self.action()),
            _ => self.conditional(true),
        }
    }

    fn conditional(&mut self, may_nest: bool) -> String {
        let (guard, branch) = (self.guard(), self.branch());
        let rest = match self.random.u8(..if may_nest { 10 } else { 8 }) {
            0..5 => String::new(),
            5..8 => format!(" ELSE {}", self.branch()),
            8 => format!("; {}", self.conditional(false)),
            _ => format!(" ELIF {} THEN {} ELSE {}", self.guard(), self.branch(), self.branch()),
        };
        format!("IF {guard} THEN {branch}{rest} END")
    }

    fn branch(&mut self) -> String {
        match self.random.u8(..12) {
            0 => self.modular_step(),
            1..4 => format!("{}; {}", self.action(), self.action()),
            _ => self.action(),
        }
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        pick(&mut self.random, choices)
    }

    fn shuffled(&mut self) -> [&'static str; 3] {
        let mut variables = STATE;
        self.random.shuffle(&mut variables);
        variables
    }

    /// Something that may differ from round to round.
    fn moving(&mut self) -> &'static str {
        if self.has_index && self.random.u8(..5) < 3 { "i" } else { self.pick(&STATE) }
    }

    /// A step, the same in every round.
    fn amount(&mut self) -> &'static str {
        self.pick(&["1", "2", "3", "7", "m", "k", "k"])
    }

    /// What a guard compares with, the same in every round.
    fn limit(&mut self) -> String {
        match self.random.u8(..8) {
            0 => self.random.u16(..300).to_string(),
            1 => "n / 2".into(),
            _ => self.pick(FIXED).into(),
        }
    }
}
