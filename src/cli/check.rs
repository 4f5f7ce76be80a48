//! `loopc check`.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Args;
use loopc_frontend::{Error, ErrorKind};
use loopc_syntax::counted;

use super::arguments::{LanguageArguments, load};
use super::terminal;
use crate::Program;

const EXAMPLES: &str = "\
Examples:
  loopc check *.loopw
  loopc check --strict homework.loop
  loopc check --types --derivation twice.pcf";

/// Check programs without running them; says nothing if all is well
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The programs, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// Print the type of each definition, procedure and machine
    #[arg(long)]
    types: bool,

    /// Print the typing derivation, under the paper's names for the rules
    #[arg(long)]
    derivation: bool,

    #[command(flatten)]
    language: LanguageArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let check = |file| load(file, arguments.language.options());
    if let [file] = &arguments.files[..] {
        return describe(&check(file)?, None, arguments);
    }
    let mut failures = Vec::new();
    for file in &arguments.files {
        let error = match check(file) {
            Ok(program) => {
                describe(&program, Some(file), arguments)?;
                continue;
            }
            Err(error) => error,
        };
        terminal::report(&error);
        terminal::remark("");
        failures.push(error.kind());
    }
    if failures.is_empty() {
        return Ok(());
    }
    let kind =
        [ErrorKind::Usage, ErrorKind::Rejected].into_iter().find(|kind| failures.contains(kind));
    let kind = kind.unwrap_or(failures[0]);
    Err(Error::new(
        kind,
        format!("{} of {} did not pass", failures.len(), counted(arguments.files.len(), "file")),
    ))
}

/// Prints what the options ask for, under the file's name if there are several.
fn describe(program: &Program, heading: Option<&Path>, arguments: &Arguments) -> Result<(), Error> {
    let mut output = BufWriter::new(io::stdout());
    if let Some(file) = heading.filter(|_| arguments.types || arguments.derivation) {
        writeln!(output, "{}:", file.display()).map_err(terminal::output_error)?;
    }
    if arguments.types {
        let indent = if heading.is_some() { "  " } else { "" };
        for definition in program.types()? {
            writeln!(output, "{indent}{definition}").map_err(terminal::output_error)?;
        }
    }
    let (mut written, mut outcome) = (Ok(()), Ok(()));
    if arguments.derivation {
        outcome = program.derivation(|node| {
            written = write!(output, "{node}");
            let goes_on = written.is_ok() && !terminal::is_interrupted();
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
    }
    written.and_then(|()| output.flush()).map_err(terminal::output_error)?;
    outcome
}
