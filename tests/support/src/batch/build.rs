//! Compiling a batch, and running its programs.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use super::settings::{CHOICE, Settings};
use super::{csharp, ocaml, rust};
use crate::command::{Finished, finish, finish_within};
use crate::tool::Tool;

pub struct Batch {
    compiler: Compiler,
    folder: TempDir,
    /// For each program, the executable that holds it, or what the compiler said of it alone.
    executables: HashMap<usize, Result<PathBuf, Finished>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compiler {
    Rust,
    OCaml,
    CSharp,
}

/// Catches a hang; it measures nothing.
const RUN_DEADLINE: Duration = Duration::from_mins(2);

impl Batch {
    /// Each program is a whole file as loopc emits it.
    pub fn build(compiler: Compiler, settings: Settings, programs: &[&str]) -> Batch {
        let folder = tempfile::Builder::new().prefix("loopc-batch-").tempdir().unwrap();
        let mut batch = Batch { compiler, folder, executables: HashMap::new() };
        if !programs.is_empty() {
            batch.add(settings, &programs.iter().copied().enumerate().collect::<Vec<_>>());
        }
        batch
    }

    /// What the compiler said, if it refused this program.
    pub fn refusal(&self, program: usize) -> Option<&Finished> {
        self.executables[&program].as_ref().err()
    }

    /// Runs a program that was not refused, in a process of its own.
    pub fn run(&self, program: usize, inputs: &[String]) -> Finished {
        let mut command = self.command(program);
        finish_within(command.args(inputs).env(CHOICE, program.to_string()), RUN_DEADLINE)
    }

    /// The same for each program and its inputs, but cheaper: Mono is slow to start, so there many
    /// runs share a process.
    pub fn run_all(&self, runs: &[(usize, &[String])]) -> Vec<Finished> {
        if self.compiler != Compiler::CSharp {
            return runs.iter().map(|&(program, inputs)| self.run(program, inputs)).collect();
        }
        let mut results = Vec::new();
        for mut rest in runs.chunk_by(|a, b| self.executables[&a.0] == self.executables[&b.0]) {
            while let [(first, _), ..] = rest {
                let mut command = self.command(*first);
                let finished = finish_within(command.args(csharp::queue(rest)), RUN_DEADLINE);
                let done = csharp::split(&finished, rest.len());
                rest = &rest[done.len()..];
                results.extend(done);
            }
        }
        results
    }

    fn command(&self, program: usize) -> Command {
        let executable = self.executables[&program].as_ref().unwrap();
        let mut command = Command::new(executable);
        if self.compiler == Compiler::CSharp {
            command = Command::new("mono");
            command.arg(executable);
        }
        command.current_dir(&self.folder);
        command
    }

    /// Splits a group that does not compile, so that one faulty program fails only its own test:
    /// into those that the compiler names and the rest, or else into halves.
    fn add(&mut self, settings: Settings, programs: &[(usize, &str)]) {
        let folder = self.folder.path().join(format!("{}+{}", programs[0].0, programs.len()));
        fs::create_dir(&folder).unwrap();
        let built = self.compile(settings, programs, &folder).map(|()| folder.join("batch.exe"));
        let Some(refusal) = built.as_ref().err().filter(|_| programs.len() > 1) else {
            return self.executables.extend(programs.iter().map(|it| (it.0, built.clone())));
        };
        let is_named = |it: &(usize, &str)| refusal.errors.contains(&format!("p{}.", it.0));
        let (mut first, mut second): (Vec<_>, Vec<_>) =
            programs.iter().copied().partition(is_named);
        if first.is_empty() || second.is_empty() {
            first = programs.to_vec();
            second = first.split_off(programs.len() / 2);
        }
        self.add(settings, &first);
        self.add(settings, &second);
    }

    fn compile(
        &self,
        settings: Settings,
        programs: &[(usize, &str)],
        folder: &Path,
    ) -> Result<(), Finished> {
        let lay_out = match self.compiler {
            Compiler::Rust => rust::lay_out,
            Compiler::OCaml => ocaml::lay_out,
            Compiler::CSharp => csharp::lay_out,
        };
        lay_out(settings, programs, folder).iter_mut().try_for_each(|command| {
            let finished = finish(command.current_dir(folder));
            if finished.code == Some(0) { Ok(()) } else { Err(finished) }
        })
    }
}

impl Compiler {
    pub const ALL: [Compiler; 3] = [Compiler::Rust, Compiler::OCaml, Compiler::CSharp];

    /// As `--emit` and `--via` take it.
    pub fn name(self) -> &'static str {
        match self {
            Compiler::Rust => "rust",
            Compiler::OCaml => "ocaml",
            Compiler::CSharp => "csharp",
        }
    }

    pub fn needs(self) -> &'static [Tool] {
        match self {
            Compiler::Rust => &[Tool::Clippy],
            Compiler::OCaml => &[Tool::OCaml],
            Compiler::CSharp => &[Tool::Mono],
        }
    }
}
