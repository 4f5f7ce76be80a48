//! `loopc verify`: every engine on one input.

use std::time::{Duration, Instant};

use clap::Args;
use loopc_frontend::{Error, ErrorKind};
use loopc_syntax::{counted, shortened};
use loopc_systemt::Limit;

use super::arguments::{CodeArguments, RunArguments};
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
    /// What the engine printed.
    Result(String),
    /// A limit that is part of the program's meaning, which every engine must meet alike.
    Halted(Limit),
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
    let printed = match engine.target() {
        Some(target) => emit::compile(program, target, &options).and_then(|executable| {
            start = Instant::now();
            executable.run(&arguments.run.inputs)
        }),
        None => {
            let max_steps =
                arguments.run.max_steps.or((engine != Engine::Fast).then_some(REFERENCE_STEPS));
            let control = terminal::control_with_progress(max_steps);
            let options = RunOptions { engine, is_optimised: options.is_optimised, control };
            program.run(&arguments.run.inputs, &options).map(|results| results.to_string())
        }
    };
    let outcome = match printed {
        Ok(text) => Outcome::Result(text),
        Err(error) if let Some(limit @ (Limit::Fuel | Limit::Divergence)) = error.as_limit() => {
            Outcome::Halted(limit)
        }
        Err(error) if error.kind() == ErrorKind::Limit => Outcome::Stopped(error),
        Err(error) if error.kind() == ErrorKind::Usage || error.is_missing_tool() => {
            return (Outcome::Skipped(first_line(&error).into()), None);
        }
        Err(error) => Outcome::Failed(error),
    };
    (outcome, Some(start.elapsed()))
}

fn first_line(error: &Error) -> &str {
    error.message().lines().next().unwrap_or_default()
}

fn describe(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Result(text) => shortened(&text.trim_end().replace('\n', "; "), 100).into_owned(),
        Outcome::Halted(Limit::Fuel) => "out of fuel".into(),
        Outcome::Halted(_) => "diverges".into(),
        Outcome::Stopped(error) => format!("skipped: {}", first_line(error)),
        Outcome::Skipped(reason) => format!("skipped: {reason}"),
        Outcome::Failed(error) => format!("failed: {}", first_line(error)),
    }
}

fn conclude(outcomes: Vec<Outcome>) -> Result<(), Error> {
    let (mut answers, mut failure, mut limit) = (Vec::new(), None, None);
    for outcome in outcomes {
        match outcome {
            Outcome::Result(text) => answers.push(Ok(text)),
            Outcome::Halted(limit) => answers.push(Err(limit)),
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
        (None, Some(&Err(limit))) => Err(limit.into()),
        (None, Some(Ok(_))) => {
            let verdict =
                if answers.len() == 1 { "finished, so nothing was compared" } else { "agree" };
            terminal::remark(&format!("{} {verdict}", counted(answers.len(), "engine")));
            Ok(())
        }
    }
}
