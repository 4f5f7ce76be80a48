//! One batch of programs as libraries, which must compile without warnings.

use loopc::EmitOptions;
use loopc_test_support::{Batch, Compiler};

use crate::subject::Subject;

/// The options on the command line, whether they optimise, and whether they choose words.
type Form = (&'static str, bool, bool);

const USUAL: Form = ("--lib", true, false);
/// The seeds take turns at these.
const OTHERS: [Form; 3] = [
    ("--lib -O0", false, false),
    ("--lib --int word", true, true),
    ("--lib -O0 --int word", false, true),
];

/// Each gives the seed, the program and what the compiler said.
pub fn faults(compiler: Compiler, subjects: &[Subject]) -> Vec<String> {
    let (mut faults, mut emitted) = (Vec::new(), Vec::new());
    for subject in subjects {
        let other = subject.has_second_form().then(|| OTHERS[subject.seed as usize % OTHERS.len()]);
        for (flags, is_optimised, has_words) in [USUAL].into_iter().chain(other) {
            let options = EmitOptions::new().library(true).optimise(is_optimised);
            match subject.emit(compiler, &options.machine_words(has_words)) {
                Ok(code) => emitted.push((subject, flags, code)),
                Err(error) => faults.push(format!("{subject}\nemitting {flags} gave {error}")),
            }
        }
    }
    let libraries: Vec<&str> = emitted.iter().map(|(.., code)| code.as_str()).collect();
    let refusals = Batch::check_libraries(compiler, &libraries);
    faults.extend(emitted.iter().zip(refusals).filter_map(|((subject, flags, _), refusal)| {
        Some(format!("{subject}\ncompiling {flags} gave {}", refusal?))
    }));
    faults
}
