//! Generated programs, with what the reference interpreter makes of them.

use std::fmt;
use std::ops::{ControlFlow, Range};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc;

use loopc::{EmitOptions, Engine, ErrorKind, Limit, Options, Program, RunOptions, Source, Target};
use loopc_generators::Sample;
use loopc_test_support::{Compiler, Finished};

pub type Generator = fn(u64) -> Sample;

/// A run that the reference does not finish in this many steps is left out.
const REFERENCE_STEPS: u64 = 20_000;
/// Below this many seeds, chance alone could leave most of them without a result.
pub const ENOUGH_TO_JUDGE: u64 = 20;
/// These seeds are emitted a second way. Of the later ones, every fifth is.
const FIRST_SEEDS: u64 = 40;

pub struct Subject {
    pub seed: u64,
    sample: Sample,
    fuel: Option<u64>,
    pub program: Program,
    pub runs: Vec<(Vec<String>, Outcome)>,
}

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Prints(String),
    /// After these lines.
    OutOfFuel(String),
}

/// The programs of these seeds that have a run with an outcome.
pub fn prepare(generator: Generator, seeds: Range<u64>) -> Vec<Subject> {
    let count = seeds.end - seeds.start;
    let with_runs = |seed| {
        let subject = attempt(|| Subject::checked(seed, generator(seed))?.with_runs());
        let subject = subject.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        (!subject.runs.is_empty()).then_some(subject)
    };
    let subjects: Vec<Subject> = seeds.filter_map(with_runs).collect();
    let kept = subjects.len() as u64;
    assert!(count < ENOUGH_TO_JUDGE || kept > count / 2, "only {kept} of {count} programs ended");
    subjects
}

/// The programs of all these seeds, not run.
pub fn without_runs(generator: Generator, seeds: Range<u64>) -> Vec<Subject> {
    let checked = |seed| {
        attempt(|| Subject::checked(seed, generator(seed)))
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"))
    };
    seeds.map(checked).collect()
}

/// Makes a panic an error like any other, so that it is reported with its seed.
fn attempt<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        Err(format!("a panic: {}", text.or(payload.downcast_ref().copied()).unwrap_or("")))
    })
}

impl Subject {
    fn checked(seed: u64, sample: Sample) -> Result<Subject, String> {
        // Every eighth program runs on little fuel, which must run out on all engines alike.
        let fuel = (seed % 8 == 7).then_some(seed / 8 % 6);
        let options = fuel.into_iter().fold(Options::new().signed(sample.is_signed), Options::fuel);
        let source = Source::new(&format!("sample.{}", sample.extension), &sample.text);
        let program = loopc::check(&source, &options).map_err(|error| error.to_string())?;
        Ok(Subject { seed, sample, fuel, program, runs: Vec::new() })
    }

    fn with_runs(mut self) -> Result<Subject, String> {
        let has_natural = self.program.engines().contains(&Engine::Natural);
        let reference = RunOptions::new()
            .engine(if has_natural { Engine::Natural } else { Engine::Steps })
            .max_steps(REFERENCE_STEPS);
        for inputs in &self.sample.runs {
            let outcome = self.run(inputs, &reference)?;
            self.runs.extend(outcome.map(|outcome| (inputs.clone(), outcome)));
        }
        Ok(self)
    }

    /// Nothing, if it meets a limit other than that of fuel.
    pub fn run(&self, inputs: &[String], options: &RunOptions) -> Result<Option<Outcome>, String> {
        let (sender, lines) = mpsc::channel();
        let options = options.clone().on_print(move |line| {
            sender.send(format!("{line}\n")).unwrap();
            ControlFlow::Continue(())
        });
        let ending = attempt(|| Ok(self.program.run(inputs, &options)))?;
        let printed = String::from_iter(lines.try_iter());
        match ending {
            Ok(results) => Ok(Some(Outcome::Prints(format!("{printed}{results}")))),
            Err(error) if error.as_limit() == Some(Limit::Fuel) => {
                Ok(Some(Outcome::OutOfFuel(printed)))
            }
            Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
            Err(error) => Err(error.to_string()),
        }
    }

    /// Whether it is also emitted a second way.
    pub fn has_second_form(&self) -> bool {
        self.seed < FIRST_SEEDS || self.seed.is_multiple_of(5)
    }

    pub fn emit(&self, compiler: Compiler, options: &EmitOptions) -> Result<String, String> {
        let target = Target::from_name(compiler.name()).unwrap();
        attempt(|| self.program.emit(target, options).map_err(|error| error.to_string()))
    }
}

impl Outcome {
    pub fn is_that_of(&self, finished: &Finished) -> bool {
        match self {
            Outcome::Prints(text) => finished.code == Some(0) && finished.output == *text,
            Outcome::OutOfFuel(text) => {
                finished.code == Some(3)
                    && finished.output == *text
                    && finished.errors.contains(&Limit::Fuel.to_string())
            }
        }
    }
}

/// The seed, the options and the text.
impl fmt::Display for Subject {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Sample { extension, is_signed, text, .. } = &self.sample;
        let signed = if *is_signed { " --signed" } else { "" };
        let fuel = self.fuel.map(|fuel| format!(" --fuel {fuel}")).unwrap_or_default();
        write!(
            formatter,
            "seed {}, --lang {extension}{signed}{fuel}:\n{}",
            self.seed,
            text.trim_end()
        )
    }
}
