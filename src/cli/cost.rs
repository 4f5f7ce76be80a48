//! `loopc cost`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use clap::Args;
use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};
use loopc_semantics::analysis::why_counts_are_not_covered;
use loopc_semantics::cost::{Grid, Plot};

use super::arguments::{ProgramArguments, engine};
use super::{files, terminal};
use crate::{Engine, Error, Limit, Program, TraceOptions};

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
    #[arg(value_parser = |word: &str| Ok::<_, String>(word.trim_start().to_owned()))]
    ranges: Vec<String>,

    /// The engine whose steps are counted
    #[arg(long, value_name = "ENGINE", default_value = "steps", ignore_case = true, value_parser = engine(), help_heading = "Options")]
    via: Engine,

    /// Give up on each run after this many steps, and exit with 3 at the end
    #[arg(long, value_name = "N", help_heading = "Options")]
    max_steps: Option<u64>,

    /// Also plot the counts against the first input that varies
    #[arg(long, value_name = "PATH", help_heading = "Options")]
    svg: Option<PathBuf>,
}

/// Clap would take `-3..3` for an option, so it gets a space in front.
pub(super) fn shield_negative_range(word: &mut OsString) {
    if let [b'-', b'0'..=b'9', rest @ ..] = word.as_encoded_bytes()
        && !rest.iter().all(u8::is_ascii_digit)
    {
        *word = OsString::from_iter([" ".as_ref(), word.as_os_str()]);
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let program = arguments.program.load_for(|program| {
        let grid = Grid::parse(&arguments.ranges, &program.front.signature);
        grid.map(|grid| grid.arguments(&grid.point(0))).unwrap_or_default()
    })?;
    // The runs then share one stack, where each would take its own.
    program.work(|| tabulate(&program, arguments))
}

fn tabulate(program: &Program, arguments: &Arguments) -> Result<(), Error> {
    let mut options = TraceOptions::new().engine(arguments.via);
    options.control.max_steps = arguments.max_steps;
    options.control.receiver = terminal::ignoring_lines();
    program.require_steps(&options)?;
    let grid = Grid::parse(&arguments.ranges, &program.front.signature)?;
    // A bad input is refused before the first run, and no value is worse than the least.
    let least: Vec<_> = grid.axes.iter().filter_map(|axis| axis.values.iter().min()).collect();
    program.bind_inputs(&grid.arguments(&least))?;
    let mut plot = None;
    if let Some(path) = &arguments.svg {
        files::refuse_source(path, &arguments.program.file)?;
        plot = Some((path, Plot::new(&grid)?));
    }

    if let Some(reason) = why_counts_are_not_covered(&program.front)? {
        terminal::remark(&format!("note: Corollary 6.10 does not cover these counts: {reason}"));
    }

    let is_printed = arguments.svg.as_ref().is_none_or(|path| path.as_os_str() != "-");
    let table = Arc::new(Table::new(&grid, is_printed));
    table.print(grid.axes.iter().map(|axis| &axis.name), "steps")?;
    let mut first_limit = None;
    for number in 0..grid.size() {
        let point = grid.point(number);
        let reporter = table.clone();
        options.control.observer = Some(Arc::new(move |steps| reporter.report(number, steps)));
        let cell = match program.count_steps(&grid.arguments(&point), &options) {
            Ok(summary) => {
                plot.iter_mut().for_each(|(_, plot)| plot.add(&point, summary.steps()));
                summary.steps().to_string()
            }
            Err(error) => {
                let cell = match error.as_limit() {
                    Some(Limit::Steps(steps)) => format!(">{steps}"),
                    Some(Limit::Fuel) => "no fuel".into(),
                    Some(Limit::Divergence) => "diverges".into(),
                    Some(Limit::Depth) => "too deep".into(),
                    Some(Limit::NumberSize) => "too large".into(),
                    _ => return Err(error),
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
    pace: terminal::Pace,
    bar: OnceLock<ProgressBar>,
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
            pace: terminal::Pace::new(),
            bar: OnceLock::new(),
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
        if self.pace.is_due() {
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
