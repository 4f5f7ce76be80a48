//! One batch of programs on one toolchain, or on the engine `fast`.

use loopc::{EmitOptions, Jit, RunOptions};
use loopc_test_support::{Batch, Compiler, Settings};

use crate::subject::{ENOUGH_TO_JUDGE, Subject};

const FAULTS_SHOWN: usize = 3;

/// Each gives the seed, the program and both results.
pub fn faults(compiler: Compiler, subjects: &[Subject]) -> Vec<String> {
    let target = compiler.label();
    let mut faults = Vec::new();
    let mut emitted = Vec::new();
    for subject in subjects {
        let levels = [("optimised", true), ("at -O0", false)];
        for &(level, is_optimised) in &levels[..if subject.has_second_form() { 2 } else { 1 }] {
            let options = EmitOptions::new().optimise(is_optimised);
            match subject.emit(compiler, &options) {
                Ok(code) => emitted.push((subject, level, code)),
                Err(error) => faults.push(format!("{subject}\nemitting it {level} gave {error}")),
            }
        }
    }
    let programs: Vec<&str> = emitted.iter().map(|(.., code)| code.as_str()).collect();
    let batch = Batch::build(compiler, Settings { is_optimised: false }, &programs);

    let mut runs = Vec::new();
    for (place, (subject, level, _)) in emitted.iter().enumerate() {
        match batch.refusal(place) {
            Some(refusal) => faults.push(format!("{subject}\ncompiling it {level} gave {refusal}")),
            None => {
                runs.extend(subject.runs.iter().map(|(inputs, outcome)| (place, inputs, outcome)))
            }
        }
    }
    let calls: Vec<_> = runs.iter().map(|&(place, inputs, _)| (place, inputs.as_slice())).collect();
    for ((place, inputs, outcome), finished) in runs.into_iter().zip(batch.run_all(&calls)) {
        if !outcome.is_that_of(&finished) {
            let ((subject, level, _), inputs) = (&emitted[place], inputs.join(" "));
            faults.push(format!(
                "{subject}\ninputs: {inputs}\nreference: {outcome:?}\n{target} {level}: {finished}"
            ));
        }
    }
    faults
}

/// Each program is interpreted, and run with a threshold so low that it is compiled.
pub fn faults_of_fast(subjects: &[Subject]) -> Vec<String> {
    let (mut faults, mut compiled) = (Vec::new(), 0);
    for subject in subjects {
        let jit = Jit::with_threshold(1 + (subject.seed % 3) as u32);
        for (level, is_optimised) in [("optimised", true), ("at -O0", false)] {
            let options = RunOptions::new().optimise(is_optimised);
            let tiers = [
                ("--no-jit", options.clone().jit(false)),
                ("compiled", options.jit_settings(&jit)),
            ];
            for ((inputs, outcome), (tier, options)) in
                subject.runs.iter().flat_map(|run| tiers.iter().map(move |tier| (run, tier)))
            {
                let found = subject.run(inputs, options);
                if !matches!(&found, Ok(Some(found)) if found == outcome) {
                    let inputs = inputs.join(" ");
                    faults.push(format!(
                        "{subject}\ninputs: {inputs}\nreference: {outcome:?}\nfast {level}, {tier}: {found:?}"
                    ));
                }
            }
        }
        compiled += u64::from(jit.compiled_fragments() > 0);
    }
    let count = subjects.len() as u64;
    if Jit::is_available() && count >= ENOUGH_TO_JUDGE && compiled < count / 3 {
        faults.push(format!("only {compiled} of {count} programs were compiled"));
    }
    faults
}

/// The shortest faults, which are the easiest to follow.
pub fn summary(mut faults: Vec<String>) -> String {
    let count = faults.len();
    faults.sort_by_key(String::len);
    faults.truncate(FAULTS_SHOWN);
    format!("faults: {count}, of which the shortest follow\n\n{}", faults.join("\n\n"))
}
