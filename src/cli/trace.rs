//! `loopc trace`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use dashu_int::IBig;
use loopc_frontend::{Checked, Error, Lowering, on_large_stack};
use loopc_semantics::trace::{Page, Recorder, Text};
use loopc_semantics::{Execution, Tracer, lock_step};
use loopc_syntax::{counted, listed, shortened};
use loopc_systemt::Meter;

use super::arguments::{RunArguments, engine};
use super::{files, terminal};
use crate::engine::Engine;
use crate::{Program, Results};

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

    /// The engine [default: steps, where the language has it]
    #[arg(long, value_name = "ENGINE", ignore_case = true, value_parser = engine())]
    via: Option<Engine>,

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
    let program = arguments.run.program.load()?;
    let engine = stepping_engine(&program, arguments.via)?;
    if arguments.lockstep {
        require_lock_step(&program, engine)?;
    }
    let inputs = program.front.bind_inputs(&arguments.run.inputs)?;
    let job = Job { arguments, program: &program, engine, inputs };
    match &arguments.html {
        Some(path) => job.write_page(path),
        None if arguments.count => job.count(),
        None => job.stream(),
    }
}

/// The engine asked for, if it has steps to show, or else the language's own.
pub(super) fn stepping_engine(program: &Program, asked: Option<Engine>) -> Result<Engine, Error> {
    let own = program.own_engines();
    let mut engines = program.engines();
    engines
        .retain(|engine| own.contains(engine) || matches!(engine, Engine::Steps | Engine::SystemT));
    let Some(engine) = asked else {
        let preferred =
            [Engine::Steps, Engine::Cek].into_iter().find(|engine| engines.contains(engine));
        return Ok(preferred.unwrap_or(engines[0]));
    };
    if engines.contains(&engine) {
        return Ok(engine);
    }
    let (language, engines) = (program.front.language.title(), listed(engines, "and"));
    Err(Error::usage(format!(
        "the engine `{engine}` has no steps to show for {language}\nhint: those that have are {engines}"
    )))
}

fn require_lock_step(program: &Program, engine: Engine) -> Result<(), Error> {
    if !matches!(program.front.checked, Checked::Imperative(_)) {
        let language = program.front.language.title();
        return Err(Error::usage(format!(
            "--lockstep does not apply to {language}; it is for LOOP^ω, LOOP, WHILE and IMP"
        )));
    }
    if !matches!(engine, Engine::Steps | Engine::SystemT) {
        return Err(Error::usage(format!(
            "--lockstep runs the engines `steps` and `t`, not `{engine}`"
        )));
    }
    Ok(())
}

struct Job<'a> {
    arguments: &'a Arguments,
    program: &'a Program,
    engine: Engine,
    inputs: Vec<IBig>,
}

impl Job<'_> {
    /// The results, and the number of steps.
    fn execute(&self, execution: &mut Execution<'_>) -> Result<(Results, u64), Error> {
        let results = match &self.program.front.checked {
            Checked::Imperative(imperative) if self.arguments.lockstep => on_large_stack(|| {
                let translation = self.program.front.translation(&[], Lowering::default())?;
                let value =
                    lock_step::run(&imperative.tree, &translation, &self.inputs, execution)?;
                Ok::<_, Error>(Results::new(self.program.front.signature.outputs.clone(), value))
            })?,
            _ => self.program.execute(&self.inputs, self.engine, false, execution)?,
        };
        Ok((results, execution.meter.steps()))
    }

    /// The results, and a summary of the run.
    fn trace(&self, tracer: &mut dyn Tracer) -> Result<(Results, String), Error> {
        let observer = |_| !terminal::is_interrupted();
        let meter = Meter::new(self.arguments.run.max_steps).observed_by(&observer);
        let mut execution = Execution {
            meter,
            tracer: Some(tracer),
            ..Execution::new(None, self.program.front.fuel)
        };
        let (results, steps) = self.execute(&mut execution)?;
        let mut summary = counted(steps as usize, "step");
        if self.arguments.lockstep {
            summary += ", all in lock-step";
        }
        summary.extend(execution.remark.map(|remark| format!("; {remark}")));
        Ok((results, summary))
    }

    fn count(&self) -> Result<(), Error> {
        let (max_steps, fuel) = (self.arguments.run.max_steps, self.program.front.fuel);
        let (_, steps) =
            terminal::with_progress(max_steps, fuel, |execution| self.execute(execution))?;
        terminal::print(&format!("{steps}\n"))
    }

    fn stream(&self) -> Result<(), Error> {
        let mut output = BufWriter::new(io::stdout());
        let write =
            |lines: &str| output.write_all(lines.as_bytes()).map_err(terminal::output_error);
        let outcome =
            self.trace(&mut Recorder::new(Text::new(write, terminal::is_colored(&io::stdout()))));
        output.flush().map_err(terminal::output_error)?;
        let (results, summary) = outcome?;
        terminal::print(&format!("{summary}\n{results}"))
    }

    fn write_page(&self, path: &Path) -> Result<(), Error> {
        let RunArguments { program: source_arguments, inputs, .. } = &self.arguments.run;
        files::refuse_source(path, &source_arguments.file)?;
        let mut recorder = Recorder::new(Page::default());
        let outcome = self.trace(&mut recorder);
        let (page, source) = (recorder.view, &self.program.front.source);
        let (ending, outcome) = match (page.cut(), outcome) {
            (Some(cut), _) => {
                terminal::remark(&cut);
                (cut, Ok(()))
            }
            (None, Ok((results, summary))) => {
                let results = results.to_string().trim_end().replace('\n', ", ");
                (format!("{summary}. Result: {}", shortened(&results, 400)), Ok(()))
            }
            (None, Err(error)) if terminal::is_interrupted() => return Err(error),
            (None, Err(error)) => (format!("The run stopped: {}", error.message()), Err(error)),
        };
        let engine = if self.arguments.lockstep { "steps and t" } else { self.engine.name() };
        let title =
            format!("{} {} · {engine}", source.file_name(), shortened(&inputs.join(" "), 80));
        files::write_output(path, &page.html(source, &title, &ending), &source_arguments.file)?;
        outcome
    }
}
