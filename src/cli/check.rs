//! `loopc check`.

use std::path::PathBuf;

use clap::Args;
use loopc_frontend::{Error, ErrorKind};
use loopc_syntax::counted;

use super::arguments::{LanguageArguments, load};
use super::terminal;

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
    let check = |file| load(file, &arguments.language.options());
    if let [file] = &arguments.files[..] {
        return check(file).map(drop);
    }
    let mut failures = Vec::new();
    for error in arguments.files.iter().filter_map(|file| check(file).err()) {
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
