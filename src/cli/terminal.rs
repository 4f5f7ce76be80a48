//! Standard output and error: colour, progress, Ctrl-C, and a pipe that closes.

use std::cell::OnceCell;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use clap::ValueEnum;
use indicatif::{HumanCount, ProgressBar};
use loopc_frontend::Error;
use loopc_semantics::Execution;
use loopc_syntax::{Diagnostic, Source, render};
use loopc_systemt::{Limit, Meter};

use super::toolchain;

/// The shell's code for a program ended by Ctrl-C.
const INTERRUPTED_EXIT: u8 = 130;
/// How long work may take to notice Ctrl-C. One huge multiplication would not notice at all.
const GRACE: Duration = Duration::from_secs(2);
/// Work that ends sooner shows no progress.
pub(super) const QUIET_TIME: Duration = Duration::from_millis(700);

static COLOR: OnceLock<Color> = OnceLock::new();
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
static IS_OUTPUT_CLOSED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Color {
    Auto,
    Always,
    Never,
}

pub(super) fn set_up(color: Color) {
    COLOR.get_or_init(|| color);
    // Without a handler Ctrl-C still ends the program, only less tidily.
    let _ = ctrlc::set_handler(|| {
        IS_INTERRUPTED.store(true, Ordering::Relaxed);
        toolchain::interrupt();
        std::thread::sleep(GRACE);
        remark("\ninterrupted");
        std::process::exit(INTERRUPTED_EXIT.into());
    });
}

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

pub(super) fn is_colored(stream: &impl IsTerminal) -> bool {
    match COLOR.get() {
        Some(Color::Always) => true,
        Some(Color::Never) => false,
        _ => {
            stream.is_terminal()
                && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        }
    }
}

/// Writes results to standard output.
pub(super) fn print(text: &str) -> Result<(), Error> {
    let mut output = io::stdout().lock();
    output.write_all(text.as_bytes()).and_then(|()| output.flush()).map_err(output_error)
}

/// The error for a failed write to standard output. After a closed pipe it goes unreported.
pub(super) fn output_error(error: io::Error) -> Error {
    IS_OUTPUT_CLOSED.fetch_or(error.kind() == io::ErrorKind::BrokenPipe, Ordering::Relaxed);
    Error::usage(format!("cannot write to standard output: {error}"))
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub(super) fn remark(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

pub(super) fn warn(source: &Source, warnings: &[Diagnostic]) {
    if !warnings.is_empty() {
        remark(render(source, warnings, is_colored(&io::stderr())).trim_end());
    }
}

/// Prints an error, and gives the exit code for it.
pub(super) fn report(error: &Error) -> ExitCode {
    if IS_OUTPUT_CLOSED.load(Ordering::Relaxed) {
        return ExitCode::SUCCESS;
    }
    if error.as_limit() == Some(Limit::Interrupted) || is_interrupted() {
        remark("interrupted");
        return INTERRUPTED_EXIT.into();
    }
    remark(&error.render(is_colored(&io::stderr())));
    error.kind().exit_code().into()
}

/// Gives `work` an execution that stops on Ctrl-C and, on a terminal, shows its step count.
pub(super) fn with_progress<T>(
    max_steps: Option<u64>,
    fuel: Option<u64>,
    work: impl FnOnce(&mut Execution<'_>) -> T,
) -> T {
    let (start, spinner) = (Instant::now(), OnceCell::new());
    let is_shown = io::stderr().is_terminal();
    let observer = |steps: u64| {
        if is_shown && start.elapsed() > QUIET_TIME {
            let message = format!(
                "{} steps in {} s; Ctrl-C stops",
                HumanCount(steps),
                start.elapsed().as_secs()
            );
            spinner.get_or_init(ProgressBar::new_spinner).set_message(message);
        }
        !is_interrupted()
    };
    let meter = Meter::new(max_steps).observed_by(&observer);
    let result = work(&mut Execution { meter, ..Execution::new(max_steps, fuel) });
    if let Some(spinner) = spinner.get() {
        spinner.finish_and_clear();
    }
    result
}
