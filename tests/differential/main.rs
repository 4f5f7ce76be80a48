//! Generated programs of every language on every toolchain, against the reference interpreters.
//! By default a quick batch; `scripts/differential` asks for a long run.

mod compare;
mod libraries;
mod subject;

use std::env;
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};

use loopc_generators::{algol, counting, functions, goto, loop_while, loopw, pcf, phases, t_text};
use loopc_test_support::{Compiler, run_trials, trial};

use subject::Generator;

const FAMILIES: [(&str, Generator); 9] = [
    ("loopw", loopw::generate),
    ("loop_while", loop_while::generate),
    ("functions", functions::generate),
    ("goto", goto::generate),
    ("counting", counting::generate),
    ("phases", phases::generate),
    ("algol", algol::generate),
    ("pcf", pcf::generate),
    ("t_text", t_text::generate_with_effects),
];
const QUICK_COUNT: u64 = 40;
const SEEDS_PER_BATCH: u64 = 500;

/// For each family, the pairs of a program and a toolchain that were compared.
static PAIRS: [AtomicUsize; FAMILIES.len()] = [const { AtomicUsize::new(0) }; FAMILIES.len()];
static RUNS: AtomicUsize = AtomicUsize::new(0);

fn main() -> ExitCode {
    let setting = |name| env::var(name).ok().map(|text| text.parse::<u64>().expect(name));
    let first = setting("LOOPC_FIRST_SEED").unwrap_or(0);
    let end = first + setting("LOOPC_SEED_COUNT").unwrap_or(QUICK_COUNT);
    let mut trials = Vec::new();
    for start in (first..end).step_by(SEEDS_PER_BATCH as usize) {
        for ((family, generator), pairs) in FAMILIES.into_iter().zip(&PAIRS) {
            let seeds = start..end.min(start + SEEDS_PER_BATCH);
            let fast_seeds = seeds.clone();
            trials.push(trial(format!("{family}::fast::{seeds:?}"), &[], move || {
                let faults = compare::faults_of_fast(&subject::prepare(generator, fast_seeds));
                assert!(faults.is_empty(), "{}", compare::summary(faults));
            }));
            for compiler in Compiler::ALL {
                let seeds = seeds.clone();
                let name = format!("{family}::{}::{seeds:?}", compiler.label());
                let library_seeds = seeds.clone();
                trials.push(trial(format!("{name}::libraries"), compiler.needs(), move || {
                    let subjects = subject::without_runs(generator, library_seeds);
                    let faults = libraries::faults(compiler, &subjects);
                    assert!(faults.is_empty(), "{}", compare::summary(faults));
                }));
                trials.push(trial(name, compiler.needs(), move || {
                    let subjects = subject::prepare(generator, seeds);
                    let faults = compare::faults(compiler, &subjects);
                    pairs.fetch_add(subjects.len(), Ordering::Relaxed);
                    let runs = subjects.iter().map(|subject| subject.runs.len()).sum();
                    RUNS.fetch_add(runs, Ordering::Relaxed);
                    assert!(faults.is_empty(), "{}", compare::summary(faults));
                }));
            }
        }
    }
    let code = run_trials(trials);
    let runs = RUNS.load(Ordering::Relaxed);
    if runs > 0 {
        println!("Compared {runs} runs, of so many pairs of a program and a toolchain:");
        for ((family, _), pairs) in FAMILIES.into_iter().zip(&PAIRS) {
            println!("  {family}: {}", pairs.load(Ordering::Relaxed));
        }
    }
    code
}
