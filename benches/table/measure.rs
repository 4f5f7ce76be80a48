//! Time and peak memory of whole processes.

use std::io::{self, Read};
use std::mem::MaybeUninit;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub struct Measurement {
    pub seconds: f64,
    pub megabytes: f64,
}

impl Measurement {
    pub const NONE: Measurement = Measurement { seconds: f64::INFINITY, megabytes: 0.0 };

    /// Keeps the better time and the higher peak.
    pub fn add_run(&mut self, command: &mut Command, check: impl Fn(&str) -> bool) {
        self.add(run(command), command, check);
    }

    pub fn time(self) -> String {
        format!("{:.1} ms", self.seconds * 1e3)
    }

    fn add(&mut self, run: Run, command: &Command, check: impl Fn(&str) -> bool) {
        assert!(run.has_succeeded, "{command:?} failed");
        assert!(check(&run.output), "{command:?} gave a wrong result: {:.200}", run.output);
        self.seconds = self.seconds.min(run.measurement.seconds);
        self.megabytes = self.megabytes.max(run.measurement.megabytes);
    }
}

struct Run {
    measurement: Measurement,
    processor_seconds: f64,
    has_succeeded: bool,
    output: String,
}

/// Of processor time.
pub const CUT_OFF_SECONDS: u8 = 3;
const ROUNDS_WITH_CUT_OFF: usize = 3;

const MIN_ROUNDS: usize = 5;
const MAX_ROUNDS: usize = 25;
/// Rounds beyond the least are run while they have taken less than this in all.
const PATIENCE: Duration = Duration::from_secs(4);

/// Each command's best time and highest peak. They take turns, so that a change in the machine's
/// load falls on all alike. `check` is given all that a run printed.
pub fn measure<const N: usize>(
    mut commands: [Command; N],
    check: impl Fn(&str) -> bool,
) -> [Measurement; N] {
    let mut best = [Measurement::NONE; N];
    let start = Instant::now();
    for round in 0..MAX_ROUNDS {
        if round >= MIN_ROUNDS && start.elapsed() > PATIENCE {
            break;
        }
        for (command, best) in commands.iter_mut().zip(&mut best) {
            best.add_run(command, &check);
        }
    }
    best
}

/// For a command that may not end: `None` if it was cut off.
pub fn measure_or_cut_off(
    mut command: Command,
    check: impl Fn(&str) -> bool,
) -> Option<Measurement> {
    // Unlike a deadline, this also reaches what a launcher script starts.
    let limit = libc::rlimit { rlim_cur: CUT_OFF_SECONDS.into(), rlim_max: CUT_OFF_SECONDS.into() };
    // SAFETY: `setrlimit` is a bare system call, which is safe between fork and exec.
    unsafe {
        command.pre_exec(move || match libc::setrlimit(libc::RLIMIT_CPU, &limit) {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        });
    }
    let mut best = Measurement::NONE;
    for _ in 0..ROUNDS_WITH_CUT_OFF {
        let run = run(&mut command);
        // The system enforces the limit by a coarser clock than the one that it reports.
        if !run.has_succeeded && run.processor_seconds > 0.8 * f64::from(CUT_OFF_SECONDS) {
            return None;
        }
        best.add(run, &command, &check);
    }
    Some(best)
}

#[expect(clippy::zombie_processes, reason = "wait4 collects it, since std does not report memory")]
fn run(command: &mut Command) -> Run {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut output = String::new();
    child.stdout.take().unwrap().read_to_string(&mut output).unwrap();
    let (mut status, mut usage) = (0, MaybeUninit::<libc::rusage>::uninit());
    // SAFETY: both pointers are to locals, and a call that succeeds fills in `usage`.
    let usage = unsafe {
        let ended = libc::wait4(child.id().cast_signed(), &mut status, 0, usage.as_mut_ptr());
        assert!(ended > 0, "{}", io::Error::last_os_error());
        usage.assume_init()
    };
    let seconds = start.elapsed().as_secs_f64();
    let bytes_per_unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    let megabytes = usage.ru_maxrss as f64 * bytes_per_unit / 1e6;
    let in_seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Run {
        measurement: Measurement { seconds, megabytes },
        processor_seconds: in_seconds(usage.ru_utime) + in_seconds(usage.ru_stime),
        has_succeeded: status == 0,
        output,
    }
}
