//! WHILE programs over four registers, some of them signed. About half have no `while`, and are
//! LOOP programs.

use fastrand::Rng;

use crate::arithmetic::{bound, condition, expression, pick};
use crate::sample::Sample;

const REGISTERS: &[&str] = &["x0", "x1", "x2", "x3"];

pub fn generate(seed: u64) -> Sample {
    let mut random = Rng::with_seed(seed);
    let (allows_while, is_signed) = (random.bool(), random.u8(..3) == 0);
    let mut generator = Generator { random, allows_while };
    let text = format!("int x0, x1, x2, x3;\n{}\n", generator.sequence(0));
    let least = if is_signed { -4 } else { 0 };
    let runs = (0..3).map(|_| (0..3).map(|_| generator.random.i8(least..7).to_string()).collect());
    Sample {
        extension: if allows_while { "while" } else { "loop" },
        text,
        is_signed,
        runs: runs.collect(),
    }
}

struct Generator {
    random: Rng,
    allows_while: bool,
}

impl Generator {
    fn sequence(&mut self, depth: usize) -> String {
        let length = self.random.usize(if depth == 0 { 3..8 } else { 1..4 });
        let commands: Vec<String> =
            (0..length).map(|_| "  ".repeat(depth) + &self.command(depth)).collect();
        commands.join(";\n")
    }

    fn command(&mut self, depth: usize) -> String {
        let random = &mut self.random;
        let (target, indent) = (pick(random, REGISTERS), "  ".repeat(depth));
        let header = match random.u8(..if depth < 3 { 20 } else { 11 }) {
            0..2 => return format!("{target}++"),
            2..4 => return format!("{target}--"),
            4..10 => return format!("{target} := {}", expression(random, REGISTERS, 2)),
            10 => return "skip".into(),
            11..13 => format!("IF {} THEN", condition(random, REGISTERS, 1)),
            13 => format!(
                "IF {} THEN\n{}\n{indent}ELSE",
                condition(random, REGISTERS, 2),
                self.sequence(depth + 1)
            ),
            14 => format!("FOR {target} := 1 TO {} DO", bound(random, REGISTERS)),
            15 if self.allows_while => format!("WHILE {} DO", condition(random, REGISTERS, 1)),
            16..19 if self.allows_while => {
                // Moving towards the exit in each round makes it likely that the loop ends.
                let (test, step) = pick(
                    random,
                    &[("> 0", "- 1"), ("!= 0", "/ 2"), ("< 6", "+ 1"), ("<= 9", "+ 2")],
                );
                format!("WHILE {target} {test} DO\n{indent}  {target} := {target} {step};")
            }
            _ => format!("LOOP {} DO", bound(random, REGISTERS)),
        };
        format!("{header}\n{}\n{indent}END", self.sequence(depth + 1))
    }
}
