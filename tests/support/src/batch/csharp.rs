//! C# programs as the namespaces of one assembly.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::settings::Settings;
use crate::command::Finished;

/// What `Batch.cs` writes to both streams after each run of a queue.
const END_OF_RUN: char = '\0';

/// Writes the sources, and gives the commands that build `batch.exe` from them.
pub fn lay_out(settings: Settings, programs: &[(usize, &str)], folder: &Path) -> Vec<Command> {
    fs::write(folder.join("Batch.cs"), include_str!("Batch.cs")).unwrap();
    let mut mcs = Command::new("mcs");
    mcs.args(["-out:batch.exe", "-main:Batch", "-r:System.Numerics", "-codepage:utf8", "Batch.cs"]);
    mcs.arg("-warnaserror");
    mcs.arg(if settings.is_optimised { "-optimize+" } else { "-optimize-" });
    for (index, code) in programs {
        let name = format!("p{index}.cs");
        fs::write(folder.join(&name), format!("namespace P{index} {{ {code}\n}}\n")).unwrap();
        mcs.arg(name);
    }
    vec![mcs]
}

/// The arguments that make one process do all these runs.
pub fn queue(runs: &[(usize, &[String])]) -> Vec<String> {
    runs.iter().map(|(program, inputs)| format!("{program} {}", inputs.join(" "))).collect()
}

/// The runs that such a process did: those that returned, and the one that ended it early, if any.
pub fn split(process: &Finished, queued: usize) -> Vec<Finished> {
    let returned = process.output.matches(END_OF_RUN).count();
    let parts = process.output.split(END_OF_RUN).zip(process.errors.split(END_OF_RUN));
    let run = |(index, (output, errors)): (usize, (&str, &str))| Finished {
        code: if index < returned { Some(0) } else { process.code },
        output: output.to_owned(),
        errors: errors.to_owned(),
    };
    parts.take(queued).enumerate().map(run).collect()
}
