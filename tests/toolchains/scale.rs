//! Deep and long programs go through the real compilers.

use std::fmt::Write;
use std::fs;

use loopc_test_support::{Compiler, Trial, succeed, trial};

const MODULUS: u64 = 1_000_003;

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for compiler in Compiler::ALL {
        for (name, (text, answer)) in [("100_nested_loops", nested()), ("5000_statements", long())]
        {
            let name = format!("scale::{name}::{}", compiler.label());
            trials.push(trial(name, compiler.needs(), move || {
                let folder = tempfile::tempdir().unwrap();
                fs::write(folder.path().join("large.loopw"), text).unwrap();
                for level in [&[][..], &["-O0"]] {
                    let mut loopc = compiler.tool().command(env!("CARGO_BIN_EXE_loopc"));
                    loopc.args(["run", "large.loopw", "1", "--via", compiler.name()]).args(level);
                    loopc.env("LOOPC_CACHE", concat!(env!("CARGO_TARGET_TMPDIR"), "/cache"));
                    assert_eq!(succeed(loopc.current_dir(&folder)), format!("x = {answer}\n"));
                }
            }));
        }
    }
    trials
}

/// A program that squares at every level, so that no loop has a closed form, and its result for 1.
fn nested() -> (String, u64) {
    let (mut text, mut x) = (String::from("proc main(in n: int; out x: int) {\n"), 0);
    for level in 0..100 {
        _ = writeln!(text, "for i{level} := 1 to n {{ x := (x * x + i{level}) % {MODULUS};");
        x = (x * x + 1) % MODULUS;
    }
    (text + &"}".repeat(101), x)
}

fn long() -> (String, u64) {
    let (mut text, mut x) = (String::from("proc main(in n: int; out x: int) {\n"), 0);
    for addend in 0..2_500 {
        _ = writeln!(text, "x := (x * x + n) % {MODULUS}; if x > {addend} {{ dec(x); }}");
        x = (x * x + 1) % MODULUS;
        x -= u64::from(x > addend);
    }
    (text + "}", x)
}
