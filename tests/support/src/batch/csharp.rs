//! C# programs as the namespaces of one assembly.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::settings::Kind;
use crate::command::Finished;
use crate::compiler::Compiler;
use crate::csharp::{CSHARP_LIBRARY_FLAGS, csharp_compiler};

/// What `Batch.cs` writes to both streams after each run of a queue.
const END_OF_RUN: char = '\0';

/// Writes the sources, and gives the commands that check them or build `batch.exe` from them.
pub fn lay_out(
    compiler: Compiler,
    kind: Kind,
    programs: &[(usize, &str)],
    folder: &Path,
) -> Vec<Command> {
    let mut build = csharp_compiler(compiler);
    match kind {
        Kind::Executables(settings) => {
            fs::write(folder.join("Batch.cs"), include_str!("Batch.cs")).unwrap();
            build.args(["-out:batch.exe", "-main:Batch", "Batch.cs"]);
            build.arg(if settings.is_optimised { "-optimize+" } else { "-optimize-" })
        }
        Kind::Libraries => build.arg("-out:batch.dll").args(CSHARP_LIBRARY_FLAGS),
    };
    for (index, code) in programs {
        let name = format!("p{index}.cs");
        fs::write(folder.join(&name), format!("namespace P{index} {{ {code}\n}}\n")).unwrap();
        build.arg(name);
    }
    vec![build]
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
