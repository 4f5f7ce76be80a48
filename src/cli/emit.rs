//! `loopc --emit` and `loopc build`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use loopc_backends::{ProjectFile, csharp, ocaml, rust};
use loopc_frontend::Error;
use loopc_syntax::closest;

use super::arguments::{CodeArguments, ProgramArguments, one_of};
use super::toolchain::{self, Executable};
use super::{files, terminal};
use crate::emit::{only_for_compilers, refuse_foreign_options};
use crate::target::Target;
use crate::{EmitOptions, Program};

#[derive(Args)]
pub(super) struct EmitArguments {
    /// Translate the program to this target
    #[arg(long = "emit", value_name = "TARGET", ignore_case = true, value_parser = one_of(Target::ALL, Target::name))]
    target: Option<Target>,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "PATH", conflicts_with = "project")]
    output: Option<PathBuf>,

    /// Write a cargo, dune or .NET project into this folder
    #[arg(long, value_name = "DIR")]
    project: Option<PathBuf>,

    /// Emit a module that exports every top-level procedure, and has no main
    #[arg(long = "lib")]
    is_library: bool,

    /// Emit the papers' translation for reading, with the source as comments
    #[arg(long = "study", conflicts_with = "project")]
    is_study: bool,

    /// Write arithmetic out in Gödel's T
    #[arg(long = "pure")]
    is_pure: bool,

    /// With --emit while, use exactly one WHILE: Kleene's normal form
    #[arg(long = "normal-form")]
    is_normal_form: bool,

    #[command(flatten)]
    code: CodeArguments,
}

/// Compile a program to an executable
#[derive(Args)]
#[command(
    after_help = "Examples:\n  loopc build ackermann.loopw -o ackermann\n  loopc build primes.loop --via ocaml --out x0 -o primes"
)]
pub(super) struct BuildArguments {
    #[command(flatten)]
    program: ProgramArguments,

    /// The target to go through
    #[arg(long, value_name = "TARGET", default_value = "rust", ignore_case = true)]
    #[arg(value_parser = one_of(&[Target::Rust, Target::OCaml, Target::CSharp], Target::name))]
    via: Target,

    /// Where to put the executable
    #[arg(short, long, value_name = "EXECUTABLE")]
    output: PathBuf,

    #[command(flatten)]
    code: CodeArguments,
}

pub(super) fn emit(program: &ProgramArguments, arguments: &EmitArguments) -> Result<(), Error> {
    let target = arguments.target.ok_or_else(|| no_command(&program.file))?;
    let options = arguments.code.options().library(arguments.is_library);
    let options = options.pure(arguments.is_pure).study(arguments.is_study);
    let mut options = options.normal_form(arguments.is_normal_form);
    let output_name =
        arguments.output.as_deref().and_then(Path::file_name).filter(|name| *name != "-");
    options.output_name = output_name.map(|name| name.to_string_lossy().into_owned());
    let checked = program.load()?;
    match (&arguments.project, &arguments.output) {
        (Some(folder), _) => {
            write_project(folder, &project(&checked, target, &options)?, &program.file)
        }
        (None, Some(path)) => {
            files::write_output(path, &checked.emit(target, &options)?, &program.file)
        }
        (None, None) => terminal::print(&checked.emit(target, &options)?),
    }
}

pub(super) fn build(arguments: &BuildArguments) -> Result<(), Error> {
    let program = arguments.program.load()?;
    files::refuse_source(&arguments.output, &arguments.program.file)?;
    compile(&program, arguments.via, &arguments.code.options())?.install(&arguments.output)
}

pub(super) fn compile(
    program: &Program,
    target: Target,
    options: &EmitOptions,
) -> Result<Executable, Error> {
    toolchain::build(target, options.integers(), &program.emit(target, options)?)
}

/// The source file and what builds it.
fn project(
    program: &Program,
    target: Target,
    options: &EmitOptions,
) -> Result<Vec<ProjectFile>, Error> {
    refuse_foreign_options(target, options)?;
    let backend = match target {
        Target::Rust => rust::project,
        Target::OCaml => ocaml::project,
        Target::CSharp => csharp::project,
        _ => return Err(only_for_compilers("--project", target)),
    };
    program.work(|| program.with_request(options, backend))
}

/// The folder is named, but its files are not, so only those that loopc wrote are replaced.
fn write_project(folder: &Path, project: &[ProjectFile], source: &Path) -> Result<(), Error> {
    for file in project {
        let path = folder.join(&file.path);
        files::refuse_source(&path, source)?;
        let old = fs::read(&path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        if old.is_ok_and(|old| {
            old != file.text && !old.lines().take(3).any(|line| line.contains("by loopc"))
        }) {
            let path = path.display();
            return Err(Error::usage(format!(
                "{path} exists, and loopc did not write it\nhint: remove it, or choose another folder"
            )));
        }
    }
    project.iter().try_for_each(|file| {
        let path = folder.join(&file.path);
        fs::create_dir_all(path.parent().unwrap_or(folder))
            .map_err(|error| files::cannot_write(&path, &error))?;
        files::write_output(&path, &file.text, source)
    })
}

fn no_command(word: &Path) -> Error {
    let word = word.to_string_lossy();
    let commands = ["run", "build", "check", "verify", "trace", "analyze", "cost", "completions"];
    Error::usage(match closest(&word, commands) {
        Some(command) => format!("unknown command `{word}`\nhint: did you mean `{command}`?"),
        None => format!(
            "no command is given\nhint: try `loopc run {word}`, or `loopc --emit rust {word}`"
        ),
    })
}
