//! The expectations on the targets: emit, compile with warnings as errors, execute, compare.

use std::collections::HashMap;
use std::sync::OnceLock;

use libtest_mimic::Arguments;
use loopc::Language;
use loopc_test_support::{Batch, Compiler, Finished, Settings, Trial, trial};

use crate::case::Case;
use crate::expectation::{Expectation, Kind, assert_no_faults};

const CASES_PER_BATCH: usize = 16;

const OPTIMISED: &[&str] = &[];
const UNOPTIMISED: &[&str] = &["-O0"];
const WORDS: &[&str] = &["--int", "word"];

/// A trial for each program and toolchain. Those that the command line leaves out are not compiled.
pub fn trials(cases: &'static [Case], arguments: &Arguments) -> Vec<Trial> {
    let mut placed = Vec::new();
    for compiler in Compiler::ALL {
        let name = |case: &Case| format!("{}::{}", compiler.label(), case.name);
        let is_chosen = |case: &&Case| {
            case.language != Language::Machine
                && compiled_lines(case).next().is_some()
                && !arguments.is_filtered_out(&trial(name(case), &[], || ()))
        };
        let (light, heavy): (Vec<_>, Vec<_>) =
            cases.iter().filter(is_chosen).partition(|case| case.lines(&[Kind::Big]).count() == 0);
        for (cases, is_optimised) in [(heavy, true), (light, false)] {
            for cases in cases.chunks(CASES_PER_BATCH) {
                let settings = Settings { is_optimised };
                let group =
                    Group { compiler, settings, cases: cases.into(), built: OnceLock::new() };
                let group: &Group = Box::leak(Box::new(group));
                for (place, &case) in cases.iter().enumerate() {
                    placed.push((place, trial(name(case), compiler.needs(), || group.check(case))));
                }
            }
        }
    }
    // The first trial of a group builds it, so starting with those keeps every thread at work.
    placed.sort_by_key(|&(place, _)| place);
    placed.into_iter().map(|(_, trial)| trial).collect()
}

fn compiled_lines(case: &Case) -> impl Iterator<Item = &Expectation> {
    case.expectations.iter().filter(|line| line.is_compiled())
}

/// Each line with each way to emit it.
fn runs(case: &Case) -> impl Iterator<Item = (&Expectation, &'static [&'static str])> {
    compiled_lines(case).flat_map(|line| {
        let modes = [OPTIMISED, WORDS, UNOPTIMISED].into_iter();
        let applies = |mode: &&[&str]| *mode != UNOPTIMISED || case.unoptimised_run(line).is_some();
        modes.filter(applies).map(move |mode| (line, mode))
    })
}

/// Programs that are compiled together.
struct Group {
    compiler: Compiler,
    settings: Settings,
    cases: Vec<&'static Case>,
    built: OnceLock<Built>,
}

struct Built {
    batch: Batch,
    /// Each file's place in the batch, or how loopc refused to emit it.
    places: HashMap<Emission, Result<usize, Finished>>,
}

/// A case's name, its options and its mode.
type Emission = (&'static str, Vec<String>, &'static [&'static str]);

impl Group {
    fn check(&self, case: &'static Case) {
        let Built { batch, places } = self.built.get_or_init(|| self.build());
        let (mut faults, mut pending) = (Vec::new(), Vec::new());
        for (line, mode) in runs(case) {
            let (options, inputs) = line.options_and_inputs();
            match &places[&(case.name.as_str(), options, mode)] {
                Ok(place) if let Some(refusal) = batch.refusal(*place) => {
                    faults.push(line.fault(&format!("compiling {}", self.how(mode)), refusal));
                }
                Ok(place) => pending.push((line, mode, *place, inputs)),
                Err(refusal) => faults.extend(self.fault(case, line, mode, refusal)),
            }
        }
        let calls: Vec<_> =
            pending.iter().map(|(.., place, inputs)| (*place, &inputs[..])).collect();
        for ((line, mode, ..), finished) in pending.iter().zip(batch.run_all(&calls)) {
            faults.extend(self.fault(case, line, mode, &finished));
        }
        assert_no_faults(faults);
    }

    fn fault(
        &self,
        case: &Case,
        line: &Expectation,
        mode: &[&str],
        finished: &Finished,
    ) -> Option<String> {
        let how = self.how(mode);
        if mode == WORDS && case.overflows(line, self.compiler.name()) {
            let how = format!("{how} must overflow, but");
            return (!is_overflow(finished) || !line.starts_like(finished))
                .then(|| line.fault(&how, finished));
        }
        // An overflow would pass for any other limit of an `exit:` line.
        let holds = line.holds(finished) && !is_overflow(finished);
        (!holds).then(|| line.fault(&how, finished))
    }

    fn how(&self, mode: &[&str]) -> String {
        [&[self.compiler.label()], mode].concat().join(" ")
    }

    fn build(&self) -> Built {
        let (mut programs, mut places) = (Vec::new(), HashMap::new());
        for case in &self.cases {
            for (line, mode) in runs(case) {
                let options = line.options_and_inputs().0;
                places.entry((case.name.as_str(), options.clone(), mode)).or_insert_with(|| {
                    let emitted = case.loopc(&["--emit", self.compiler.name()], &options, mode);
                    if emitted.code != Some(0) {
                        return Err(emitted);
                    }
                    programs.push(emitted.output);
                    Ok(programs.len() - 1)
                });
            }
        }
        let programs: Vec<&str> = programs.iter().map(String::as_str).collect();
        Built { batch: Batch::build(self.compiler, self.settings, &programs), places }
    }
}

fn is_overflow(finished: &Finished) -> bool {
    finished.code == Some(3) && finished.errors.contains("--int word")
}
