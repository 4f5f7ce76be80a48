//! Compiling a batch, and running its programs.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use super::settings::{CHOICE, Kind, Settings};
use super::{csharp, ocaml, rust};
use crate::command::{Finished, finish, finish_within};
use crate::compiler::Compiler;
use crate::csharp::csharp_runner;

pub struct Batch {
    compiler: Compiler,
    folder: TempDir,
    /// For each program, the executable that holds it, or what the compiler said of it alone.
    executables: HashMap<usize, Result<PathBuf, Finished>>,
}

/// Catches a hang; it measures nothing.
const RUN_DEADLINE: Duration = Duration::from_mins(2);

impl Batch {
    /// Each program is a whole file as loopc emits it.
    pub fn build(compiler: Compiler, settings: Settings, programs: &[&str]) -> Batch {
        Batch::of_kind(compiler, Kind::Executables(settings), programs)
    }

    /// For each file of `--lib`, what the compiler said if it refused it.
    pub fn check_libraries(compiler: Compiler, libraries: &[&str]) -> Vec<Option<Finished>> {
        let batch = Batch::of_kind(compiler, Kind::Libraries, libraries);
        (0..libraries.len()).map(|library| batch.refusal(library).cloned()).collect()
    }

    fn of_kind(compiler: Compiler, kind: Kind, programs: &[&str]) -> Batch {
        let folder = tempfile::Builder::new().prefix("loopc-batch-").tempdir().unwrap();
        let mut batch = Batch { compiler, folder, executables: HashMap::new() };
        if !programs.is_empty() {
            batch.add(kind, &programs.iter().copied().enumerate().collect::<Vec<_>>());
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

    /// The same for each program and its inputs, but cheaper: C# is slow to start, so there many
    /// runs share a process.
    pub fn run_all(&self, runs: &[(usize, &[String])]) -> Vec<Finished> {
        if !self.is_csharp() {
            return runs.iter().map(|&(program, inputs)| self.run(program, inputs)).collect();
        }
        let mut results = Vec::new();
        for mut rest in runs.chunk_by(|a, b| self.executables[&a.0] == self.executables[&b.0]) {
            while let [(first, _), ..] = rest {
                let mut command = self.command(*first);
                let finished = finish(command.args(csharp::queue(rest)));
                let done = csharp::split(&finished, rest.len());
                rest = &rest[done.len()..];
                results.extend(done);
            }
        }
        assert_eq!(results.len(), runs.len());
        results
    }

    fn command(&self, program: usize) -> Command {
        let executable = self.executables[&program].as_ref().unwrap();
        let mut command = if self.is_csharp() {
            csharp_runner(self.compiler, executable)
        } else {
            Command::new(executable)
        };
        command.current_dir(&self.folder);
        command
    }

    fn is_csharp(&self) -> bool {
        matches!(self.compiler, Compiler::CSharp | Compiler::DotNet)
    }

    /// Splits a group that does not compile, so that one faulty program fails only its own test:
    /// into those that the compiler names and the rest, or else into halves.
    fn add(&mut self, kind: Kind, programs: &[(usize, &str)]) {
        let folder = self.folder.path().join(format!("{}+{}", programs[0].0, programs.len()));
        fs::create_dir(&folder).unwrap();
        let built = self.compile(kind, programs, &folder).map(|()| folder.join("batch.exe"));
        let Some(refusal) = built.as_ref().err().filter(|_| programs.len() > 1) else {
            return self.executables.extend(programs.iter().map(|it| (it.0, built.clone())));
        };
        let said = format!("{}{}", refusal.output, refusal.errors);
        let is_named = |it: &(usize, &str)| said.contains(&format!("p{}.", it.0));
        let (mut first, mut second): (Vec<_>, Vec<_>) =
            programs.iter().copied().partition(is_named);
        if first.is_empty() || second.is_empty() {
            first = programs.to_vec();
            second = first.split_off(programs.len() / 2);
        }
        self.add(kind, &first);
        self.add(kind, &second);
    }

    fn compile(
        &self,
        kind: Kind,
        programs: &[(usize, &str)],
        folder: &Path,
    ) -> Result<(), Finished> {
        let mut commands = match self.compiler {
            Compiler::Rust => rust::lay_out(kind, programs, folder),
            Compiler::OCaml | Compiler::OCaml5 => {
                ocaml::lay_out(self.compiler, kind, programs, folder)
            }
            Compiler::CSharp | Compiler::DotNet => {
                csharp::lay_out(self.compiler, kind, programs, folder)
            }
        };
        commands.iter_mut().try_for_each(|command| {
            let finished = finish(command.current_dir(folder));
            if finished.code == Some(0) { Ok(()) } else { Err(finished) }
        })
    }
}
