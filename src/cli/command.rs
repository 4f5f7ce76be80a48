//! The list of commands, and how one ends.

use std::ffi::OsString;
use std::process::ExitCode;

use clap::error::ContextKind;
use clap::{CommandFactory, Parser, Subcommand};
use loopc_frontend::Error;
use loopc_memory::with_stack;

use super::arguments::{LanguageArguments, ProgramArguments};
use super::terminal::{self, Color};
use super::{allocator, analyze, check, cost, emit, run, trace, verify};

const EXAMPLES: &str = "\
Examples:
  loopc run ackermann.loopw 4 2                   run a program
  loopc run multiply.loop 6 7 --out x0            run a LOOP file, and show one register
  loopc --emit rust ackermann.loopw -o main.rs    translate it to Rust
  loopc --emit ocaml -O0 ackermann.loopw          the paper's translation, for study
  loopc trace add.loopw 2 1 --lockstep            watch it beside its System T term

Exit codes: 0 success, 1 program rejected, 2 wrong usage, 3 limit met, 4 toolchain missing or failed";

/// Compile LOOP^ω, LOOP, WHILE, IMP, GOTO, Idealized Algol and PCF through System T to Rust, OCaml and C#
#[derive(Parser)]
#[command(name = "loopc", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
#[command(
    override_usage = "loopc --emit <TARGET> <FILE> [OPTIONS]\n       loopc <COMMAND> <FILE> [INPUT]... [OPTIONS]"
)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,

    /// The program to translate, or - for standard input
    file: Option<std::path::PathBuf>,

    #[command(flatten)]
    emit: emit::EmitArguments,

    #[command(flatten)]
    language: LanguageArguments,

    /// When to colour messages and traces
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    color: Color,

    /// Stop with exit 1 if the program gets a warning
    #[arg(long, global = true)]
    deny_warnings: bool,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Build(emit::BuildArguments),
    Check(check::Arguments),
    Verify(verify::Arguments),
    Trace(trace::Arguments),
    Analyze(analyze::Arguments),
    Cost(cost::Arguments),
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  loopc completions bash > ~/.local/share/bash-completion/completions/loopc"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

pub fn main() -> ExitCode {
    allocator::tune();
    let mut arguments = command_first(std::env::args_os().collect());
    if arguments.get(1).is_some_and(|command| command == "cost") {
        arguments.iter_mut().for_each(cost::shield_negative_range);
    }
    let command_line = match CommandLine::try_parse_from(&arguments) {
        Ok(command_line) => command_line,
        Err(error) => match advice(&error, &arguments) {
            Some(advice) => return terminal::report(&Error::usage(advice)),
            None => error.exit(),
        },
    };
    terminal::set_up(command_line.color, command_line.deny_warnings);
    // The main thread's own stack may fail to grow once the heap has taken all the memory.
    match with_stack(0, || dispatch(command_line)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => terminal::report(&error),
    }
}

fn dispatch(command_line: CommandLine) -> Result<(), Error> {
    match command_line.command {
        None => {
            let file = command_line
                .file
                .ok_or_else(|| Error::usage("no program is given\nhint: see `loopc --help`"))?;
            emit::emit(
                &ProgramArguments { file, language: command_line.language },
                &command_line.emit,
            )
        }
        Some(Command::Run(arguments)) => run::run(&arguments),
        Some(Command::Build(arguments)) => emit::build(&arguments),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Verify(arguments)) => verify::run(&arguments),
        Some(Command::Trace(arguments)) => trace::run(&arguments),
        Some(Command::Analyze(arguments)) => analyze::run(&arguments),
        Some(Command::Cost(arguments)) => cost::run(&arguments),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "loopc", &mut script);
            terminal::print(&String::from_utf8_lossy(&script))
        }
    }
}

/// For the mistakes that come of mixing up translating and running, where clap's words mislead.
fn advice(error: &clap::Error, arguments: &[OsString]) -> Option<&'static str> {
    let has_command = arguments.get(1)?.to_str().is_some_and(Command::has_subcommand);
    let is_about = |kind| error.get(kind).map(ToString::to_string);
    if has_command && is_about(ContextKind::InvalidArg).is_some_and(|it| it == "--emit") {
        Some(
            "--emit takes no command\nhint: write `loopc --emit TARGET FILE`, or run compiled code with `loopc run FILE --via TARGET`",
        )
    } else if has_command || is_about(ContextKind::InvalidSubcommand).is_none() {
        None
    } else if arguments.iter().any(is_emit) {
        Some("--emit takes one file and no inputs\nhint: fix an input with `--set NAME=N`")
    } else {
        Some(
            "a command is missing\nhint: to run a program, write `loopc run FILE INPUT…`; `loopc --help` lists the others",
        )
    }
}

fn is_emit(word: &OsString) -> bool {
    word.to_string_lossy().starts_with("--emit")
}

/// Moves the command's name to the front, so that options may stand before it.
fn command_first(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let is_command = |word: &OsString| word.to_str().is_some_and(Command::has_subcommand);
    if let Some(position) = arguments.iter().skip(1).position(is_command)
        && !arguments.iter().any(is_emit)
    {
        arguments[1..=position + 1].rotate_right(1);
    }
    arguments
}
