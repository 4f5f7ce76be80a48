//! `loopc verify`: every engine on one input.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use clap::Args;
use loopc_frontend::{Error, ErrorKind};
use loopc_syntax::counted;
use loopc_systemt::Limit;

use super::arguments::{CodeArguments, RunArguments};
use super::toolchain::Destination;
use super::transcript::Transcript;
use super::{emit, terminal};
use crate::engine::Engine;
use crate::{Program, RunOptions};

/// The reference engines really count, so without `--max-steps` they stop here.
const REFERENCE_STEPS: u64 = 20_000_000;

/// Run a program on every engine that applies, and compare the results
#[derive(Args)]
#[command(after_help = "Example:\n  loopc verify ackermann.loopw 2 3")]
pub(super) struct Arguments {
    #[command(flatten)]
    run: RunArguments,

    #[command(flatten)]
    code: CodeArguments,
}

enum Outcome {
    /// The lines that the program printed, and its results.
    Result(Transcript),
    /// A limit that is part of the program's meaning, which every engine must meet alike, and
    /// after the same lines.
    Halted(Transcript, Limit),
    /// A limit of this engine, which says nothing about the others.
    Stopped(Error),
    Skipped(String),
    Failed(Error),
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let program = arguments.run.load()?;
    program.bind_inputs(&arguments.run.inputs)?;
    let mut outcomes: Vec<Outcome> = Vec::new();
    for engine in program.engines() {
        let is_endless = matches!(outcomes.first(), Some(Outcome::Stopped(error)) if matches!(error.as_limit(), Some(Limit::Steps(_))));
        let (outcome, time) = match engine {
            Engine::Iterate if program.front.fuel.is_some() => {
                (Outcome::Skipped("its fuel counts depth, not tests".into()), None)
            }
            _ if is_endless && engine.target().is_some() => {
                (Outcome::Skipped("compiled code has no step limit".into()), None)
            }
            _ => attempt(&program, engine, arguments),
        };
        if terminal::is_interrupted() {
            return Err(Limit::Cancelled.into());
        }
        let time = time.map(|time| format!("{:.3} s", time.as_secs_f64())).unwrap_or_default();
        terminal::print(&format!("{engine:<8} {time:>9}  {}\n", describe(&outcome)))?;
        outcomes.push(outcome);
    }
    conclude(outcomes)
}

/// The time leaves out compilation by a toolchain.
fn attempt(
    program: &Program,
    engine: Engine,
    arguments: &Arguments,
) -> (Outcome, Option<Duration>) {
    let options = arguments.code.options();
    let mut start = Instant::now();
    let mut transcript = Transcript::default();
    let ending = match engine.target() {
        Some(target) => emit::compile(program, target, &options).and_then(|executable| {
            start = Instant::now();
            let (output, ending) = executable.run(&arguments.run.inputs, Destination::Kept);
            output.lines().for_each(|line| transcript.add(line));
            ending
        }),
        None => {
            let max_steps =
                arguments.run.max_steps.or((engine != Engine::Fast).then_some(REFERENCE_STEPS));
            let control = terminal::control_with_progress(max_steps);
            let options = RunOptions { control, ..RunOptions::new() }
                .engine(engine)
                .optimise(options.is_optimised);
            transcribe(program, &arguments.run.inputs, options, &mut transcript)
        }
    };
    let outcome = match ending {
        Ok(()) => Outcome::Result(transcript),
        Err(error) if let Some(limit @ (Limit::Fuel | Limit::Divergence)) = error.as_limit() => {
            Outcome::Halted(transcript, limit)
        }
        Err(error) if error.kind() == ErrorKind::Limit => Outcome::Stopped(error),
        Err(error) if error.kind() == ErrorKind::Usage || error.is_missing_tool() => {
            return (Outcome::Skipped(first_line(&error).into()), None);
        }
        Err(error) => Outcome::Failed(error),
    };
    (outcome, Some(start.elapsed()))
}

fn transcribe(
    program: &Program,
    inputs: &[String],
    options: RunOptions,
    transcript: &mut Transcript,
) -> Result<(), Error> {
    let printed = Arc::new(Mutex::new(Transcript::default()));
    let shared = printed.clone();
    let options = options.on_print(move |line| {
        shared.lock().unwrap_or_else(PoisonError::into_inner).add(line);
        ControlFlow::Continue(())
    });
    let outcome = program.run(inputs, &options);
    *transcript = printed.lock().unwrap_or_else(PoisonError::into_inner).clone();
    outcome.map(|results| results.to_string().lines().for_each(|line| transcript.add(line)))
}

fn first_line(error: &Error) -> &str {
    error.message().lines().next().unwrap_or_default()
}

fn describe(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Result(transcript) => transcript.summary(),
        Outcome::Halted(transcript, limit) => {
            let ending = if *limit == Limit::Fuel { "out of fuel" } else { "diverges" };
            match transcript.summary() {
                printed if printed.is_empty() => ending.into(),
                printed => format!("{printed}; {ending}"),
            }
        }
        Outcome::Stopped(error) => format!("skipped: {}", first_line(error)),
        Outcome::Skipped(reason) => format!("skipped: {reason}"),
        Outcome::Failed(error) => format!("failed: {}", first_line(error)),
    }
}

fn conclude(outcomes: Vec<Outcome>) -> Result<(), Error> {
    let (mut answers, mut failure, mut limit) = (Vec::new(), None, None);
    for outcome in outcomes {
        match outcome {
            Outcome::Result(transcript) => answers.push((transcript, None)),
            Outcome::Halted(transcript, limit) => answers.push((transcript, Some(limit))),
            Outcome::Failed(error) => failure = failure.or(Some(error)),
            Outcome::Stopped(error) => limit = limit.or(Some(error)),
            Outcome::Skipped(_) => {}
        }
    }
    if answers.windows(2).any(|pair| pair[0] != pair[1]) {
        return Err(Error::new(
            ErrorKind::Rejected,
            "the engines disagree, which is a bug in loopc",
        ));
    }
    match (failure, answers.first()) {
        (Some(failure), _) => Err(failure),
        (None, None) => {
            Err(limit.unwrap_or_else(|| Error::usage("no engine could run the program")))
        }
        (None, Some(&(_, Some(limit)))) => Err(limit.into()),
        (None, Some((_, None))) => {
            let verdict =
                if answers.len() == 1 { "finished, so nothing was compared" } else { "agree" };
            terminal::remark(&format!("{} {verdict}", counted(answers.len(), "engine")));
            Ok(())
        }
    }
}
