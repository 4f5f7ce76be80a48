//! The IMP paper's two theorems, and the meaning of the hints of `--strict`.

use dashu_int::IBig;
use loopc_frontend::imperative::tree::Program;
use loopc_frontend::{Error, Reading, check};
use loopc_syntax::Source;
use loopc_systemt::Limit;

use super::{derive, iterate};
use crate::execution::{Execution, Step, Tracer};

fn try_read(text: &str, is_signed: bool) -> Result<(Source, Program), Error> {
    let source = Source::new("test.while", text);
    let program = check(&source, &Reading { is_signed, ..Reading::default() })?;
    Ok((source, program.imperative_tree().expect("it is imperative").clone()))
}

/// Each strict form that a hint shows must be strict, and must compute what the line did.
#[test]
fn strict_hints_mean_the_same() {
    let strict = Reading { is_strict: true, ..Reading::default() };
    let value = |text: &str| {
        let (source, program) =
            try_read(&format!("x := 7; y := 9; z := 3; {text}; return x, y, z"), false).unwrap();
        let inputs = vec![IBig::ZERO; program.signature.inputs.len()];
        derive(&program, &source, &inputs, &mut Execution::new(None, None)).unwrap()
    };
    let sums =
        ["x++", "x -= 2", "x := 2 + y", "x := y + z", "x := y + x", "x := x + x", "x := 4 + 1"];
    let others = ["x := y - z", "x := y - x", "x := 5 - z", "x := y * z", "x := x * y", "x *= 2"];
    for line in sums.iter().chain(&others) {
        let error = check(&Source::new("line.loop", line), &strict).err().unwrap();
        let rewritten = error.diagnostics()[0].hint().unwrap().split('`').nth(1).unwrap();
        assert!(check(&Source::new("line.loop", rewritten), &strict).is_ok(), "{rewritten}");
        assert_eq!(value(rewritten), value(line), "{line} as {rewritten}");
    }
}

struct Height(usize);

impl Tracer for Height {
    fn record(&mut self, step: Step) -> Result<(), Error> {
        self.0 = self.0.max(step.depth + 1);
        Ok(())
    }
}

/// Theorem 1: a derivation of height k gives the same store as F^k, and every later power.
/// Theorem 2: whenever a power of F gives a store, there is a derivation of it.
#[test]
fn the_rules_and_the_functional_agree() {
    let (mut derived, mut endless) = (0, 0);
    for seed in 0..250 {
        let sample = loopc_generators::loop_while::generate(seed);
        let (source, program) = try_read(&sample.text, sample.is_signed).unwrap();
        let given = sample.runs[0].iter().map(|input| input.parse().unwrap());
        let inputs: Vec<IBig> = [IBig::ZERO].into_iter().chain(given).collect();
        let power = |k| {
            let mut execution = Execution::new(Some(2_000), k);
            (
                iterate(&program, &source, &inputs, &mut execution)
                    .map_err(|error| error.as_limit()),
                execution.remark,
            )
        };

        let mut height = Height(0);
        let mut execution =
            Execution { tracer: Some(&mut height), ..Execution::new(Some(2_000), None) };
        let Ok(store) = derive(&program, &source, &inputs, &mut execution) else {
            assert!(power(Some(40)).0.is_err() && power(None).0.is_err(), "seed {seed}");
            endless += 1;
            continue;
        };
        let height = height.0 as u64;
        for k in [Some(height), Some(height + 7), None] {
            let (result, remark) = power(k);
            assert_eq!(result, Ok(store.clone()), "seed {seed}");
            assert!(remark.unwrap().ends_with(&format!(" {height}")), "seed {seed}");
        }
        assert_eq!(power(Some(height - 1)).0, Err(Some(Limit::Fuel)), "seed {seed}");
        derived += 1;
    }
    assert!(derived > 150 && endless > 5, "{derived} ended and {endless} did not");
}
