//! GOTO programs in Schöning's form and in Davis's: counting loops made of jumps, and then jumps
//! to anywhere. Those in Schöning's form also have blocks, and some are signed.

mod listing;
mod machine;

use fastrand::Rng;

use self::listing::{HALT, Listing, NEVER, REGISTERS};
use self::machine::Operand::{Number, Register};
use self::machine::{Formula, Instruction, Operand};
pub use self::machine::{Machine, Outcome};
use crate::arithmetic::pick;
use crate::sample::Sample;

pub struct Generated {
    pub sample: Sample,
    pub machine: Machine,
    /// The names of the machine's first registers, which `--out` may ask for.
    pub outputs: &'static [&'static str],
    /// Whether each jump is part of a loop with one way in and one way out, or of a conditional.
    pub is_structured: bool,
}

pub fn generate(seed: u64) -> Sample {
    with_machine(seed).sample
}

pub fn with_machine(seed: u64) -> Generated {
    let mut random = Rng::with_seed(seed);
    let is_davis = random.u8(..3) == 0;
    let (is_signed, wildness) = (!is_davis && random.u8(..4) == 0, random.u8(..4));
    let prints = random.u8(..3) == 0;
    let listing = Listing::new(random, is_davis, is_signed);
    let (scopes, counters) = Default::default();
    let mut generator = Generator { listing, wildness, prints, scopes, counters };
    // Every input must be mentioned, and Davis's form is known by its labels.
    let first = generator.listing.new_label();
    generator.listing.label(first);
    (1..4).for_each(|input| generator.listing.count(input, "-"));
    generator.scope(None, 0);
    // A `print` at the very end would name the results.
    generator.listing.count(0, "+");
    let Listing { mut random, text, machine, .. } = generator.listing;
    let least = if is_signed { -2 } else { 0 };
    let runs = (0..3).map(|_| (0..3).map(|_| random.i8(least..7).to_string()).collect()).collect();
    let sample = Sample { extension: "goto", text, is_signed, runs };
    let outputs = if is_davis { &REGISTERS[1][..4] } else { &REGISTERS[0] };
    Generated { sample, machine, outputs, is_structured: wildness == 0 }
}

/// The program or a written loop, whose labels can be reached only from inside.
struct Scope {
    labels: Vec<usize>,
    placed: usize,
    /// For a `WHILE`, the register that counts its tests.
    tests: Option<usize>,
}

struct Generator {
    listing: Listing,
    /// How often a jump goes anywhere, from 0 to 3.
    wildness: u8,
    /// A program that prints shows nothing else unless it is asked to, so most do not.
    prints: bool,
    scopes: Vec<Scope>,
    /// What the open loops count down. Nothing else raises these, so most runs end.
    counters: Vec<usize>,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.listing.random.usize(..bound)
    }

    fn scope(&mut self, tests: Option<usize>, depth: usize) {
        let count = self.below(if depth == 0 { 3 } else { 2 } * usize::from(self.wildness) + 1);
        let labels = (0..count).map(|_| self.listing.new_label()).collect();
        self.scopes.push(Scope { labels, placed: 0, tests });
        self.sequence(depth);
        let Scope { labels, placed, .. } = self.scopes.pop().unwrap();
        labels[placed..].iter().for_each(|&label| self.listing.label(label));
        self.listing.settle_label();
    }

    fn sequence(&mut self, depth: usize) {
        let least = if depth == 0 { 3 + 2 * usize::from(self.wildness) } else { 1 };
        for _ in 0..least + self.below(3) {
            let scope = self.scopes.last_mut().unwrap();
            if scope.placed < scope.labels.len() && self.listing.random.bool() {
                self.listing.label(scope.labels[scope.placed]);
                scope.placed += 1;
            }
            let is_wild = self.below(8) < self.wildness.into();
            match self.below(if depth < 3 { 12 } else { 7 }) {
                _ if is_wild => self.wild_jump(),
                0..7 => self.simple(),
                7 => self.skipped(depth),
                8 | 9 if !self.listing.is_davis => self.block(depth),
                _ => self.counting_loop(depth),
            }
        }
    }

    /// There are five, and at most three are counters.
    fn free_register(&mut self) -> usize {
        let free: Vec<usize> = (0..5).filter(|it| !self.counters.contains(it)).collect();
        pick(&mut self.listing.random, &free)
    }

    fn operand(&mut self) -> Operand {
        if self.below(3) == 0 { Register(self.below(5)) } else { Number(self.below(3) as i64) }
    }

    fn test(&mut self) -> Formula {
        let register = Register(self.below(5));
        if self.listing.is_davis {
            return Formula(register, "!=", Number(0));
        }
        let comparison = pick(&mut self.listing.random, &["=", "=", "!=", "<", "<=", ">", ">="]);
        Formula(register, comparison, self.operand())
    }

    fn is_positive(&self, register: usize) -> Formula {
        let comparison = if self.listing.machine.is_signed { ">" } else { "!=" };
        Formula(Register(register), comparison, Number(0))
    }

    fn simple(&mut self) {
        let target = self.free_register();
        match self.below(if self.listing.is_davis { 4 } else { 9 }) {
            0..3 => self.listing.count(target, "+"),
            3 => self.listing.count(target, "-"),
            4 | 5 if self.prints => {
                self.listing.line(&format!("print x{target};"));
                self.listing.add(Instruction::Print(target));
            }
            _ => {
                let operator = pick(&mut self.listing.random, &["+", "+", "-", "%"]);
                let formula = Formula(Register(self.below(5)), operator, self.operand());
                self.listing.assign(target, formula);
            }
        }
    }

    fn wild_jump(&mut self) {
        let outer = self.below(self.scopes.len());
        let choice = self.below(3 * self.scopes[outer].labels.len() + 1) / 3;
        let label = self.scopes[outer].labels.get(choice).copied().unwrap_or(HALT);
        let left = &self.scopes[if label == HALT { 0 } else { outer + 1 }..];
        let whiles: Vec<usize> = left.iter().filter_map(|scope| scope.tests).collect();
        let test = if choice < self.scopes[outer].placed && self.below(8) > 0 {
            let counter = self.below(5);
            self.listing.count(counter, "-");
            Some(self.is_positive(counter))
        } else {
            (self.below(8) > 0).then(|| self.test())
        };
        self.listing.jump(test, label, &whiles);
    }

    /// A conditional made of jumps.
    fn skipped(&mut self, depth: usize) {
        let (test, mut after) = (self.test(), self.listing.new_label());
        self.listing.jump(Some(test), after, &[]);
        self.sequence(depth + 1);
        if self.listing.random.bool() {
            let otherwise = std::mem::replace(&mut after, self.listing.new_label());
            self.listing.jump(None, after, &[]);
            self.listing.label(otherwise);
            self.sequence(depth + 1);
        }
        self.listing.label(after);
    }

    /// Its test is at the top, in the middle or at the bottom.
    fn counting_loop(&mut self, depth: usize) {
        let (counter, form) = (self.free_register(), self.below(3));
        let [top, on, out] = [(); 3].map(|()| self.listing.new_label());
        let goes_on = Some(self.is_positive(counter));
        self.counters.push(counter);
        self.listing.label(top);
        if form > 0 {
            self.sequence(depth + 1);
        }
        if form == 2 {
            self.listing.count(counter, "-");
            self.listing.jump(goes_on, top, &[]);
        } else {
            if self.listing.is_davis || self.listing.machine.is_signed {
                self.listing.jump(goes_on, on, &[]);
                self.listing.jump(None, out, &[]);
                self.listing.label(on);
            } else {
                self.listing.jump(Some(Formula(Register(counter), "=", Number(0))), out, &[]);
            }
            self.listing.count(counter, "-");
            self.sequence(depth + 1);
            self.listing.jump(None, top, &[]);
            self.listing.label(out);
        }
        self.counters.pop();
    }

    /// An `IF`, a `WHILE`, a `LOOP` or a `FOR`.
    fn block(&mut self, depth: usize) {
        let [top, out] = [(); 2].map(|()| self.listing.new_label());
        let (register, form) = (self.free_register(), self.below(4));
        let (bound, rounds) = (self.listing.new_register(), self.listing.new_register());
        let test = if form == 0 { self.test() } else { self.is_positive(register) };
        let count = Formula(self.operand(), "+", self.operand());
        let (written_test, written_count) =
            (self.listing.formula(test), self.listing.formula(count));
        self.listing.line(&match form {
            0 => format!("IF {written_test} THEN"),
            1 => format!("WHILE {written_test} DO"),
            2 => format!("LOOP {written_count} DO"),
            _ => format!("FOR x{register} := 1 TO {written_count} DO"),
        });
        self.listing.depth += 1;
        self.listing.add(Instruction::Assign(bound, count));
        self.listing.add(Instruction::Assign(rounds, NEVER));
        self.listing.add(Instruction::Label(top));
        if form == 0 {
            self.listing.add(Instruction::Unless(test, out));
            // A jump right after `THEN` would end the `IF`.
            self.simple();
            self.sequence(depth + 1);
            self.listing.settle_label();
        } else if form == 1 {
            self.listing.add(Instruction::Pay(rounds));
            self.listing.add(Instruction::Unless(test, out));
            self.listing.count(register, "-");
            self.counters.push(register);
            self.scope(Some(rounds), depth + 1);
            self.counters.pop();
        } else {
            let index = |offset| Formula(Register(rounds), "+", Number(offset));
            self.listing
                .add(Instruction::Unless(Formula(Register(rounds), "<", Register(bound)), out));
            self.listing.add(Instruction::Assign(rounds, index(1)));
            self.listing
                .add(Instruction::Assign(if form == 3 { register } else { rounds }, index(0)));
            self.scope(None, depth + 1);
        }
        self.listing.add(Instruction::Unless(NEVER, if form == 0 { out } else { top }));
        self.listing.add(Instruction::Label(out));
        self.listing.depth -= 1;
        self.listing.line("END;");
    }
}
