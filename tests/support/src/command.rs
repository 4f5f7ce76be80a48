//! Running a command with a deadline, so that a hang fails one test and not the whole run.

use std::fmt;
use std::fs::File;
use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::Duration;

use wait_timeout::ChildExt;

/// Far beyond what any test needs: it catches hangs and measures nothing.
const DEADLINE: Duration = Duration::from_mins(10);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finished {
    /// `None` after a signal, which is also how a command ends at its deadline.
    pub code: Option<i32>,
    pub output: String,
    pub errors: String,
}

/// The standard output of a command that must exit with 0.
#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let finished = finish(command);
    assert!(finished.code == Some(0), "{command:?}\n{finished}");
    finished.output
}

#[track_caller]
pub fn finish(command: &mut Command) -> Finished {
    finish_within(command, DEADLINE)
}

#[track_caller]
pub fn finish_within(command: &mut Command, deadline: Duration) -> Finished {
    let (output, errors) = (tempfile::tempfile().unwrap(), tempfile::tempfile().unwrap());
    command.stdout(output.try_clone().unwrap()).stderr(errors.try_clone().unwrap());
    let mut child = match command.stdin(Stdio::null()).spawn() {
        Ok(child) => child,
        Err(error) => panic!("cannot start {command:?}: {error}"),
    };
    let in_time = child.wait_timeout(deadline).unwrap();
    let mut errors = text_of(errors);
    if in_time.is_none() {
        child.kill().unwrap();
        errors.push_str(&format!("no end within {deadline:?}"));
    }
    Finished { code: child.wait().unwrap().code(), output: text_of(output), errors }
}

fn text_of(mut file: File) -> String {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Shortened, since a result may have a million digits.
impl fmt::Display for Finished {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.code {
            Some(code) => write!(formatter, "exit {code}")?,
            None => write!(formatter, "ended by a signal")?,
        }
        for line in self.output.lines().take(60).chain(self.errors.lines().take(60)) {
            write!(formatter, "\n    {line:.200}")?;
        }
        Ok(())
    }
}
