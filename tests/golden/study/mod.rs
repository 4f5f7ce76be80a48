//! `--study` on every target: the files compile without warnings and give the right values, and
//! those that are handed out are short.

mod drivers;
mod handouts;
mod subjects;

use std::sync::LazyLock;

use loopc_test_support::{Batch, Compiler, Finished, Settings, Trial, trial};

use self::subjects::{Run, Subject};
use crate::case::Case;
use crate::expectation::assert_no_faults;

const SUBJECTS_PER_BATCH: usize = 64;

pub fn trials(cases: &'static [Case]) -> Vec<Trial> {
    let mut trials = handouts::trials(cases);
    let golden = Box::leak(Box::new(LazyLock::new(|| subjects::golden(cases))));
    static GENERATED: LazyLock<Vec<Subject>> = LazyLock::new(subjects::generated);
    for compiler in Compiler::ALL {
        let (name, golden) = (format!("{}::study", compiler.label()), &*golden);
        trials.push(trial(format!("{name}::golden"), compiler.needs(), move || {
            check(compiler, golden)
        }));
        trials.push(trial(format!("{name}::generated"), compiler.needs(), move || {
            check(compiler, &GENERATED)
        }));
    }
    trials
}

fn check(compiler: Compiler, subjects: &[Subject]) {
    assert_no_faults(subjects.chunks(SUBJECTS_PER_BATCH).flat_map(|some| faults(compiler, some)));
}

fn faults(compiler: Compiler, subjects: &[Subject]) -> Vec<String> {
    let files: Vec<String> = subjects.iter().map(|it| drivers::driven(compiler, it)).collect();
    let files: Vec<&str> = files.iter().map(String::as_str).collect();
    let batch = Batch::build(compiler, Settings { is_optimised: false }, &files);
    let (mut faults, mut pending) = (Vec::new(), Vec::new());
    for (place, subject) in subjects.iter().enumerate() {
        match batch.refusal(place) {
            Some(refusal) => faults.push(format!("{}\n  compiling gave {refusal}", subject.title)),
            None => pending.extend(subject.runs.iter().map(|run| (place, run))),
        }
    }
    let calls: Vec<_> = pending.iter().map(|(place, run)| (*place, &run.inputs[..])).collect();
    for ((place, run), finished) in pending.iter().zip(batch.run_all(&calls)) {
        let how = &subjects[*place].title;
        faults.extend((!holds(run, &finished)).then(|| run.numbers.fault(how, finished)));
    }
    faults
}

fn holds(run: &Run, finished: &Finished) -> bool {
    let output = Vec::from_iter(finished.output.split_whitespace()).join("\n");
    let finished = &Finished { output, ..finished.clone() };
    let has_overflowed =
        run.numbers.starts_like(finished) && finished.errors.to_lowercase().contains("overflow");
    run.numbers.holds(finished) || run.may_overflow && has_overflowed
}
