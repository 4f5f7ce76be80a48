//! Time and peak memory of whole processes.

use std::io::{self, Read};
use std::mem::MaybeUninit;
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
        let (measurement, output) = run(command);
        assert!(check(&output), "{command:?} gave a wrong result: {output:.200}");
        self.seconds = self.seconds.min(measurement.seconds);
        self.megabytes = self.megabytes.max(measurement.megabytes);
    }
}

const MIN_ROUNDS: usize = 10;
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

#[expect(clippy::zombie_processes, reason = "wait4 collects it, since std does not report memory")]
fn run(command: &mut Command) -> (Measurement, String) {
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
    assert!(status == 0, "{command:?} failed");
    let bytes_per_unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    (Measurement { seconds, megabytes: usage.ru_maxrss as f64 * bytes_per_unit / 1e6 }, output)
}
