//! loopc knows which limit a compiled program met only by its message, which must be exactly the
//! fast engine's.

use std::fs;

use loopc_test_support::{Compiler, Tool, Trial, finish, trial};

use crate::real::loopc;
use crate::sandbox::{Sandbox, TARGETS};

const ENDLESS: &str = r"fix (\f n. succ (f n))";
const POWER: &str = r"\n. rec(n, 1, \i x. x + x)";

pub fn trials() -> Vec<Trial> {
    let mut trials =
        vec![trial("limits::verify_knows_fuel", &[Tool::OCaml, Tool::Mono], verify_knows_fuel)];
    trials.extend(Compiler::ALL.map(|compiler| {
        let name = format!("limits::{}", compiler.label());
        trial(name, compiler.needs(), move || are_worded_alike(compiler))
    }));
    trials
}

fn are_worded_alike(compiler: Compiler) {
    let sandbox = Sandbox::with_mocks(&[]);
    fs::write(sandbox.path("endless.pcf"), ENDLESS).unwrap();
    fs::write(sandbox.path("power.t"), POWER).unwrap();
    fs::write(sandbox.path("omega.ia"), "λn.(if0 n Ω 1)").unwrap();
    for arguments in
        ["endless.pcf 0 --fuel 3", "endless.pcf 0", "power.t 100000000000", "omega.ia 0"]
    {
        let [fast, compiled] = ["fast", compiler.name()].map(|engine| {
            let mut run = loopc(&sandbox, &format!("run {arguments} --via {engine}"));
            finish(compiler.tool().offer_to(&mut run))
        });
        assert_eq!((compiled.code, compiled.errors), (Some(3), fast.errors), "{arguments}");
    }
}

/// Fuel is an answer on which engines must agree; any other limit would skip the row.
fn verify_knows_fuel() {
    let sandbox = Sandbox::with_mocks(&[]);
    fs::write(sandbox.path("endless.pcf"), ENDLESS).unwrap();
    let finished = finish(&mut loopc(&sandbox, "verify endless.pcf 0 --fuel 3 --int word"));
    for target in TARGETS {
        let mut rows = finished.output.lines();
        let row = rows.find(|row| row.starts_with(target));
        assert!(row.is_some_and(|row| row.ends_with(" s  out of fuel")), "{target}: {finished}");
    }
}
