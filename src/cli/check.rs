//! `loopc check`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::arguments::LanguageArguments;
use super::terminal;
use crate::diagnostic::counted;
use crate::driver::Checked;
use crate::error::{Error, ErrorKind};

/// Check programs without running them; says nothing if all is well
#[derive(Args)]
#[command(after_help = "Examples:\n  loopc check *.loopw\n  loopc check --strict homework.loop")]
pub(super) struct Arguments {
    /// The programs, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    language: LanguageArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    if let [file] = &arguments.files[..] {
        return check(file, &arguments.language);
    }
    let mut failures = Vec::new();
    for error in arguments.files.iter().filter_map(|file| check(file, &arguments.language).err()) {
        terminal::report(&error);
        terminal::remark("");
        failures.push(error.kind());
    }
    if failures.is_empty() {
        return Ok(());
    }
    let kind =
        if failures.contains(&ErrorKind::Usage) { ErrorKind::Usage } else { ErrorKind::Rejected };
    Err(Error::new(
        kind,
        format!("{} of {} did not pass", failures.len(), counted(arguments.files.len(), "file")),
    ))
}

fn check(file: &Path, language: &LanguageArguments) -> Result<(), Error> {
    let program = language.load(file)?;
    match &program.checked {
        Checked::Machine(machines) => {
            machines.check_types().map_err(|error| error.in_source(&program.source))
        }
        _ => Ok(()),
    }
}
