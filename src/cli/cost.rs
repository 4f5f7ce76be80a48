//! `loopc cost`.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};
use loopc_frontend::Error;
use loopc_semantics::Execution;
use loopc_semantics::cost::{Grid, Plot};
use loopc_systemt::{Limit, Meter};

use super::arguments::{ProgramArguments, engine};
use super::trace::stepping_engine;
use super::{files, terminal};
use crate::engine::Engine;

const EXAMPLES: &str = "\
Examples:
  loopc cost minimum.loopw n=0..20 m=5
  loopc cost minimum.loopw n=0..100:10 m=1,5,50 --svg minimum.svg";

const STEPS_WIDTH: usize = 10;

/// Count steps over a range of inputs
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,

    /// [name=]N, FIRST..LAST or FIRST..LAST:STEP, with both ends included, or a list with commas
    #[arg(value_name = "RANGE", allow_negative_numbers = true, help_heading = "Arguments")]
    ranges: Vec<String>,

    /// The engine whose steps are counted [default: steps, where the language has it]
    #[arg(long, value_name = "ENGINE", ignore_case = true, value_parser = engine(), help_heading = "Options")]
    via: Option<Engine>,

    /// Give up on each run after this many steps, and exit with 3 at the end
    #[arg(long, value_name = "N", help_heading = "Options")]
    max_steps: Option<u64>,

    /// Also plot the counts against the first input that varies
    #[arg(long, value_name = "PATH", help_heading = "Options")]
    svg: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let program = arguments.program.load()?;
    let engine = stepping_engine(&program, arguments.via)?;
    let grid = Grid::parse(&arguments.ranges, &program.front.signature)?;
    // A bad input is refused before the first run, and no value is worse than the least.
    let least: Vec<_> = grid.axes.iter().filter_map(|axis| axis.values.iter().min()).collect();
    program.front.bind_inputs(&grid.arguments(&least))?;
    let mut plot = None;
    if let Some(path) = &arguments.svg {
        files::refuse_source(path, &arguments.program.file)?;
        plot = Some((path, Plot::new(&grid)?));
    }

    let table =
        Table::new(&grid, arguments.svg.as_ref().is_none_or(|path| path.as_os_str() != "-"));
    table.print(grid.axes.iter().map(|axis| &axis.name), "steps")?;
    let mut first_limit = None;
    for number in 0..grid.size() {
        let point = grid.point(number);
        let inputs = program.front.bind_inputs(&grid.arguments(&point))?;
        let observer = |steps| table.report(number, steps);
        if !observer(0) {
            return Err(Limit::Interrupted.into());
        }
        let meter = Meter::new(arguments.max_steps).observed_by(&observer);
        let mut execution = Execution { meter, ..Execution::new(None, program.front.fuel) };
        let cell = match program.execute(&inputs, engine, false, &mut execution) {
            Ok(_) => {
                plot.iter_mut().for_each(|(_, plot)| plot.add(&point, execution.meter.steps()));
                execution.meter.steps().to_string()
            }
            Err(error) => {
                let cell = match error.as_limit() {
                    Some(Limit::Steps(steps)) => format!(">{steps}"),
                    Some(Limit::Fuel) => "no fuel".into(),
                    Some(Limit::Depth) => "too deep".into(),
                    Some(Limit::NumberSize) => "too large".into(),
                    Some(Limit::Interrupted) | None => return Err(error),
                };
                first_limit.get_or_insert(error);
                cell
            }
        };
        table.print(point.iter(), &cell)?;
    }
    if let Some((path, plot)) = plot {
        files::write_output(
            path,
            &plot.svg(program.front.source.file_name()),
            &arguments.program.file,
        )?;
    }
    first_limit.map_or(Ok(()), Err)
}

/// Rows on standard output as they come, above a progress bar once the work proves slow.
struct Table {
    widths: Vec<usize>,
    /// Not if the plot is going to standard output.
    is_printed: bool,
    rows: u64,
    start: Instant,
    bar: OnceCell<ProgressBar>,
}

impl Table {
    fn new(grid: &Grid, is_printed: bool) -> Table {
        let widths = grid.axes.iter().map(|axis| {
            let longest = axis.values.iter().map(|value| value.to_string().len()).max();
            longest.unwrap_or(0).max(axis.name.chars().count()).min(u16::MAX.into())
        });
        Table {
            widths: widths.collect(),
            is_printed,
            rows: grid.size() as u64,
            start: Instant::now(),
            bar: OnceCell::new(),
        }
    }

    fn print(&self, cells: impl Iterator<Item = impl ToString>, steps: &str) -> Result<(), Error> {
        let cells =
            cells.zip(&self.widths).map(|(cell, &width)| format!("{:>width$}  ", cell.to_string()));
        let line = format!("{}{steps:>STEPS_WIDTH$}\n", cells.collect::<String>());
        match self.bar.get() {
            _ if !self.is_printed => Ok(()),
            Some(bar) => bar.suspend(|| terminal::print(&line)),
            None => terminal::print(&line),
        }
    }

    /// Whether to go on. The bar draws itself only on a terminal.
    fn report(&self, row: usize, steps: u64) -> bool {
        if self.start.elapsed() > terminal::QUIET_TIME {
            let bar = self.bar.get_or_init(|| {
                let style = ProgressStyle::with_template(
                    "{bar:30} {pos}/{len} runs, {msg} steps into the next",
                );
                let bar =
                    ProgressBar::new(self.rows).with_style(style.expect("the template is valid"));
                bar.with_finish(ProgressFinish::AndClear)
            });
            bar.set_position(row as u64);
            bar.set_message(HumanCount(steps).to_string());
        }
        !terminal::is_interrupted()
    }
}
