//! `loopc trace`.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Args;
use loopc_semantics::trace::{Entry, Page, Recorder};
use loopc_syntax::shortened;

use super::arguments::{RunArguments, engine};
use super::{files, terminal};
use crate::trace::Stepping;
use crate::{Engine, Error, Program, TraceOptions};

const EXAMPLES: &str = "\
Examples:
  loopc trace add.loopw 3 4
  loopc trace add.loopw 3 4 --lockstep --html add.html
  loopc trace ackermann.loopw 3 8 --count --via t";

/// Show a run step by step
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    run: RunArguments,

    /// The engine
    #[arg(long, value_name = "ENGINE", default_value = "steps", ignore_case = true, value_parser = engine())]
    via: Engine,

    /// Run the translation beside the program, and check at each step that they correspond
    #[arg(long)]
    lockstep: bool,

    /// Print only the number of steps
    #[arg(long, conflicts_with = "html")]
    count: bool,

    /// Write a page that steps through the trace
    #[arg(long, value_name = "PATH")]
    html: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let program = arguments.run.load()?;
    let RunArguments { inputs, max_steps, .. } = &arguments.run;
    let options = TraceOptions {
        engine: arguments.via,
        is_lock_step: arguments.lockstep,
        is_colored: terminal::is_colored(&io::stdout()),
        control: terminal::control(*max_steps),
    };
    match &arguments.html {
        Some(path) => write_page(&program, &arguments.run, &options, path),
        None if arguments.count => {
            let control = terminal::control_with_progress(*max_steps);
            let summary = program.count_steps(inputs, &TraceOptions { control, ..options })?;
            terminal::print(&format!("{}\n", summary.steps()))
        }
        None => stream(&program, inputs, &options),
    }
}

fn stream(program: &Program, inputs: &[String], options: &TraceOptions) -> Result<(), Error> {
    let (mut output, mut written) = (BufWriter::new(io::stdout()), Ok(()));
    let outcome = program.trace(inputs, options, |step| {
        written = write!(output, "{step}");
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    written.and_then(|()| output.flush()).map_err(terminal::output_error)?;
    terminal::print(&outcome?.to_string())
}

fn write_page(
    program: &Program,
    arguments: &RunArguments,
    options: &TraceOptions,
    path: &Path,
) -> Result<(), Error> {
    let stepping = Stepping::new(program, &arguments.inputs, options)?;
    files::refuse_source(path, &arguments.program.file)?;
    let mut page = Page::new(&program.front.source);
    let outcome = stepping.run(Some(&mut Recorder::new(|entry: &Entry| page.add(entry))));
    let (ending, outcome) = match (page.cut(), outcome) {
        (Some(cut), _) => {
            terminal::remark(&cut);
            (cut, Ok(()))
        }
        (None, Ok(summary)) => {
            let results = summary.results().to_string().trim_end().replace('\n', ", ");
            (format!("{}. Result: {}", summary.headline(), shortened(&results, 400)), Ok(()))
        }
        (None, Err(error)) if terminal::is_interrupted() => return Err(error),
        (None, Err(error)) => (format!("The run stopped: {}", error.message()), Err(error)),
    };
    let engine = if options.is_lock_step { "steps and t" } else { options.engine.name() };
    let (source, inputs) = (&program.front.source, arguments.inputs.join(" "));
    let title = format!("{} {} · {engine}", source.file_name(), shortened(&inputs, 80));
    files::write_output(path, &page.html(&title, &ending), &arguments.program.file)?;
    outcome
}
