//! An outside program, and what to tell the user when it is missing or fails.

use std::env;
use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;

use loopc_frontend::Error;

use super::process::{self, Finished};
use super::search;

pub(super) struct Tool {
    pub name: &'static str,
    /// How to install it, as an instruction.
    pub advice: &'static str,
}

const MAX_QUOTED_LINES: usize = 30;
const MAX_QUOTED_WIDTH: usize = 200;

impl Tool {
    pub fn command(&self) -> Command {
        let folders = env::var_os("PATH").filter(|_| cfg!(windows));
        let found = folders.and_then(|folders| search::with_windows_extension(self.name, &folders));
        Command::new(found.unwrap_or(self.name.into()))
    }

    /// The answer to a question, such as for its version, that any sound installation answers.
    pub fn ask(&self, command: &mut Command, scratch: &Path) -> Result<String, Error> {
        let finished = self.finish(command, scratch)?;
        if finished.status.success() {
            return Ok(finished.output);
        }
        let (name, report) = (self.name, report(&finished));
        Err(Error::missing_tool(format!("`{name}` does not work {report}\nhint: {}", self.advice)))
    }

    pub fn compile(&self, command: &mut Command, scratch: &Path) -> Result<(), Error> {
        let finished = self.finish(command, scratch)?;
        if finished.status.success() {
            return Ok(());
        }
        let (name, report) = (self.name, report(&finished));
        Err(Error::toolchain(format!("`{name}` failed on the generated code {report}")))
    }

    /// `command` builds an empty program. If even that fails, the installation is at fault and the
    /// generated code is not, whatever the words and the language of the tool's message.
    pub fn check(&self, command: &mut Command, scratch: &Path, advice: &str) -> Result<(), Error> {
        let finished = self.finish(command, scratch)?;
        if finished.status.success() {
            return Ok(());
        }
        let (name, report) = (self.name, report(&finished));
        Err(Error::missing_tool(format!(
            "`{name}` cannot build even an empty program {report}\nhint: {advice}"
        )))
    }

    /// Fails only if the tool cannot be started, whatever its exit code.
    pub fn finish(&self, command: &mut Command, scratch: &Path) -> Result<Finished, Error> {
        process::finish(command, scratch)?.map_err(|error| {
            let fault = match error.kind() {
                ErrorKind::NotFound => "is not on the PATH".to_owned(),
                _ => format!("cannot be started: {error}"),
            };
            Error::missing_tool(format!("`{}` {fault}\nhint: {}", self.name, self.advice))
        })
    }
}

/// How a process ended, and the start of what it said.
pub(super) fn report(finished: &Finished) -> String {
    // The C# compiler of .NET reports errors on standard output.
    let said = if finished.errors.trim().is_empty() { &finished.output } else { &finished.errors };
    let mut report = format!("({})", finished.status);
    let mut lines = said.trim().lines();
    for line in lines.by_ref().take(MAX_QUOTED_LINES) {
        report.push_str("\n  ");
        report.extend(line.chars().take(MAX_QUOTED_WIDTH));
    }
    if lines.next().is_some() {
        report.push_str("\n  …");
    }
    report
}
