//! What `natural` gives on a sample, for other engines and other texts to be held to.

use std::ops::ControlFlow;
use std::sync::mpsc;

use loopc::{Engine, Error, ErrorKind, Limit, Options, Program, RunOptions, Source};
use loopc_generators::Sample;

const REFERENCE_STEPS: u64 = 3_000;

pub struct Reference {
    pub program: Program,
    text: String,
    /// The runs that end in time, each with what it prints, or with nothing if its fuel runs out.
    pub runs: Vec<(Vec<String>, Option<String>)>,
}

impl Reference {
    pub fn new(sample: &Sample, fuel: Option<u64>) -> Reference {
        Reference::within(REFERENCE_STEPS, sample, fuel)
    }

    pub fn within(steps: u64, sample: &Sample, fuel: Option<u64>) -> Reference {
        let options = fuel.into_iter().fold(Options::new().signed(sample.is_signed), Options::fuel);
        let program = read(sample.extension, &sample.text, &options);
        let natural = RunOptions::new().engine(Engine::Natural).max_steps(steps);
        let mut runs = Vec::new();
        for inputs in &sample.runs {
            match outcome(&program, inputs, &natural) {
                Ok(printed) => runs.push((inputs.clone(), printed)),
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::Limit, "{error}\n{}", sample.text)
                }
            }
        }
        Reference { program, text: sample.text.clone(), runs }
    }

    /// Runs this program, which is the sample's own or a translation of it.
    pub fn assert_matched_by(&self, program: &Program, options: &RunOptions) {
        for (inputs, expected) in &self.runs {
            let found = outcome(program, inputs, &options.clone().max_steps(100_000_000));
            let found = found.as_ref().map_err(Error::to_string);
            assert_eq!(found, Ok(expected), "{options:?} {inputs:?}\n{}", self.text);
        }
    }

    /// Holds these engines, and `fast` without the optimiser, to the runs, and counts those.
    pub fn compare(&self, engines: &[Engine]) -> usize {
        let others = engines.iter().map(|&engine| RunOptions::new().engine(engine));
        for options in others.chain([RunOptions::new().optimise(false)]) {
            self.assert_matched_by(&self.program, &options);
        }
        self.runs.len()
    }
}

/// Checks that the engines agree with `natural` on every sample, without fuel and with a little,
/// and that enough runs came to a result and enough ran out of fuel.
pub fn assert_engines_agree(samples: impl Iterator<Item = Sample>, least: [usize; 2]) {
    let mut counts = [0; 2];
    for (sample, fuel) in
        samples.zip([None, None, Some(1), Some(3), None, Some(0), Some(2)].iter().cycle())
    {
        let reference = Reference::new(&sample, *fuel);
        reference.compare(&[Engine::Fast, Engine::Steps, Engine::SystemT]);
        reference.runs.iter().for_each(|(_, printed)| counts[usize::from(printed.is_none())] += 1);
    }
    assert!(counts[0] >= least[0] && counts[1] >= least[1], "too few runs: {counts:?}");
}

pub fn read(extension: &str, text: &str, options: &Options) -> Program {
    loopc::check(&Source::new(&format!("sample.{extension}"), text), options)
        .unwrap_or_else(|error| panic!("{error}"))
}

/// What a program prints on an engine, or its error.
pub fn printed(extension: &str, text: &str, inputs: &[&str], engine: Engine) -> String {
    let program = loopc::check(&Source::new(&format!("sample.{extension}"), text), &Options::new());
    let results =
        program.and_then(|program| program.run(inputs, &RunOptions::new().engine(engine)));
    results.map_or_else(|error| error.to_string(), |results| results.to_string().trim().to_owned())
}

fn outcome(
    program: &Program,
    inputs: &[String],
    options: &RunOptions,
) -> Result<Option<String>, Error> {
    let (sender, lines) = mpsc::channel();
    let options = options.clone().on_print(move |line| {
        sender.send(format!("{line}\n")).unwrap();
        ControlFlow::Continue(())
    });
    match program.run(inputs, &options) {
        Ok(results) => Ok(Some(format!("{}{results}", String::from_iter(lines.try_iter())))),
        Err(error) if error.as_limit() == Some(Limit::Fuel) => Ok(None),
        Err(error) => Err(error),
    }
}
