//! Standard output and error: colour, warnings, progress, Ctrl-C, and a pipe that closes.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use clap::ValueEnum;
use indicatif::{HumanCount, ProgressBar, ProgressFinish, WeakProgressBar};
use loopc_frontend::{Error, ErrorKind};
use loopc_syntax::{Diagnostic, Source, counted, render};

use super::toolchain;
use crate::Limit;
use crate::control::Control;
use crate::printed::Receiver;

/// The shell's code for a program ended by Ctrl-C.
const INTERRUPTED_EXIT: u8 = 130;
/// How long work may take to notice Ctrl-C. One huge multiplication would not notice at all.
const GRACE: Duration = Duration::from_secs(2);
/// Work that ends sooner shows no progress.
const QUIET_MILLISECONDS: u64 = 700;
const MILLISECONDS_BETWEEN_UPDATES: u64 = 50;

static COLOR: OnceLock<Color> = OnceLock::new();
static DENIES_WARNINGS: AtomicBool = AtomicBool::new(false);
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
static IS_OUTPUT_CLOSED: AtomicBool = AtomicBool::new(false);
/// That of the run under way, once it has proved slow.
static SPINNER: Mutex<Option<WeakProgressBar>> = Mutex::new(None);

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Color {
    Auto,
    Always,
    Never,
}

pub(super) fn set_up(color: Color, denies_warnings: bool) {
    DENIES_WARNINGS.store(denies_warnings, Ordering::Relaxed);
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
    let mut write = || output.write_all(text.as_bytes()).and_then(|()| output.flush());
    match SPINNER.lock().ok().and_then(|spinner| spinner.as_ref()?.upgrade()) {
        Some(spinner) => spinner.suspend(write),
        None => write(),
    }
    .map_err(output_error)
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

/// Fails under `--deny-warnings`, if there are any.
pub(super) fn warn(source: &Source, warnings: &[Diagnostic]) -> Result<(), Error> {
    if warnings.is_empty() {
        return Ok(());
    }
    remark(render(source, warnings, is_colored(&io::stderr())).trim_end());
    if DENIES_WARNINGS.load(Ordering::Relaxed) {
        let count = counted(warnings.len(), "warning");
        return Err(Error::new(
            ErrorKind::Rejected,
            format!("{count}, which --deny-warnings refuses"),
        ));
    }
    Ok(())
}

/// Prints an error, and gives the exit code for it.
pub(super) fn report(error: &Error) -> ExitCode {
    if IS_OUTPUT_CLOSED.load(Ordering::Relaxed) {
        return ExitCode::SUCCESS;
    }
    if error.as_limit() == Some(Limit::Cancelled) || is_interrupted() {
        remark("interrupted");
        return INTERRUPTED_EXIT.into();
    }
    remark(&error.render(is_colored(&io::stderr())));
    error.kind().exit_code().into()
}

/// Says when to show progress, which costs more than the steps between two reports.
pub(super) struct Pace {
    start: Instant,
    /// In milliseconds from the start.
    next: AtomicU64,
}

impl Pace {
    pub fn new() -> Pace {
        Pace { start: Instant::now(), next: QUIET_MILLISECONDS.into() }
    }

    pub fn is_due(&self) -> bool {
        let now = self.start.elapsed().as_millis() as u64;
        let is_due = now > self.next.load(Ordering::Relaxed);
        if is_due {
            self.next.store(now + MILLISECONDS_BETWEEN_UPDATES, Ordering::Relaxed);
        }
        is_due
    }
}

/// Stops a run on Ctrl-C.
pub(super) fn control(max_steps: Option<u64>) -> Control {
    Control { max_steps, observer: Some(Arc::new(|_| !is_interrupted())), receiver: None }
}

/// For a command that only counts steps.
pub(super) fn ignoring_lines() -> Option<Receiver> {
    Some(Arc::new(|_| ControlFlow::Continue(())))
}

/// Like [`control`], but it drops what the program prints, and on a terminal it shows the step
/// count for as long as it is kept.
pub(super) fn control_with_progress(max_steps: Option<u64>) -> Control {
    if !io::stderr().is_terminal() {
        return Control { receiver: ignoring_lines(), ..control(max_steps) };
    }
    let (pace, spinner) = (Pace::new(), OnceLock::new());
    let observer = move |steps: u64| {
        if pace.is_due() {
            let message = format!(
                "{} steps in {} s; Ctrl-C stops",
                HumanCount(steps),
                pace.start.elapsed().as_secs()
            );
            spinner.get_or_init(new_spinner).set_message(message);
        }
        !is_interrupted()
    };
    Control { max_steps, observer: Some(Arc::new(observer)), receiver: ignoring_lines() }
}

fn new_spinner() -> ProgressBar {
    let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    if let Ok(mut shown) = SPINNER.lock() {
        *shown = Some(spinner.downgrade());
    }
    spinner
}
