//! Child processes that never outlive loopc.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use loopc_frontend::Error;
use loopc_systemt::Limit;

/// Where a child's standard output goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Destination {
    Kept,
    /// Straight to that of loopc.
    Ours,
}

pub(super) struct Finished {
    pub status: ExitStatus,
    pub output: String,
    pub errors: String,
}

/// Runs a command to its end, with its temporary files in `scratch`. The outer error is an
/// interruption; the inner one says why the command could not be run.
pub(super) fn finish(command: &mut Command, scratch: &Path) -> Result<io::Result<Finished>, Error> {
    finish_writing_to(Destination::Kept, command, scratch)
}

pub(super) fn finish_writing_to(
    destination: Destination,
    command: &mut Command,
    scratch: &Path,
) -> Result<io::Result<Finished>, Error> {
    let finished = capture(destination, command, scratch);
    check_interruption()?;
    Ok(finished)
}

/// Asks every child process to stop, and makes the call that waits for it fail with
/// `Limit::Cancelled`. The Ctrl-C handler's thread calls this.
pub(crate) fn interrupt() {
    let mut children = children();
    children.are_interrupted = true;
    children.groups.iter().copied().for_each(system::kill_group);
}

pub(super) fn check_interruption() -> Result<(), Error> {
    if children().are_interrupted { Err(Limit::Cancelled.into()) } else { Ok(()) }
}

pub(super) use system::raise_stack_limit;

struct Children {
    are_interrupted: bool,
    groups: Vec<u32>,
}

fn children() -> MutexGuard<'static, Children> {
    static CHILDREN: Mutex<Children> =
        Mutex::new(Children { are_interrupted: false, groups: Vec::new() });
    CHILDREN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn capture(
    destination: Destination,
    command: &mut Command,
    scratch: &Path,
) -> io::Result<Finished> {
    // Files, since a pipe stays open for as long as any helper that a compiler left behind.
    let (output, errors) = (tempfile::tempfile_in(scratch)?, tempfile::tempfile_in(scratch)?);
    command.stdin(Stdio::null()).stderr(errors.try_clone()?).stdout(match destination {
        Destination::Kept => output.try_clone()?.into(),
        Destination::Ours => Stdio::inherit(),
    });
    // Mono's shared area is a file that it leaves behind when it is killed.
    command.env("TMPDIR", scratch).env("MONO_DISABLE_SHARED_AREA", "1");
    system::start_own_group(command);
    let mut child = {
        // Held across the start, so that an interruption cannot miss the child.
        let mut children = children();
        if children.are_interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let child = command.spawn()?;
        children.groups.push(child.id());
        child
    };
    let status = child.wait();
    system::kill_group(child.id());
    children().groups.retain(|&group| group != child.id());
    Ok(Finished { status: status?, output: text_of(output)?, errors: text_of(errors)? })
}

fn text_of(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    const STACK_BYTES: libc::rlim_t = 1 << 30;

    /// A group lets one signal reach the assemblers and linkers that a compiler starts.
    pub fn start_own_group(command: &mut Command) {
        command.process_group(0);
        // Covers the one signal that loopc cannot handle.
        #[cfg(target_os = "linux")]
        // SAFETY: `prctl` is a bare system call, so it may run between fork and exec.
        unsafe {
            command.pre_exec(|| {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                Ok(())
            });
        }
    }

    pub fn kill_group(leader: u32) {
        // SAFETY: takes no pointer. It fails harmlessly if the group has ended.
        unsafe { libc::killpg(leader.cast_signed(), libc::SIGKILL) };
    }

    /// Gives the command's main thread a large stack, as far as the hard limit allows.
    pub fn raise_stack_limit(command: &mut Command) {
        // SAFETY: both are bare system calls on a local, so they may run between fork and exec.
        unsafe {
            command.pre_exec(|| {
                let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
                if libc::getrlimit(libc::RLIMIT_STACK, &mut limit) == 0 {
                    limit.rlim_cur = limit.rlim_cur.max(STACK_BYTES).min(limit.rlim_max);
                    libc::setrlimit(libc::RLIMIT_STACK, &limit);
                }
                Ok(())
            });
        }
    }
}

/// On Windows the console sends Ctrl-C to the children itself, and the linker sets the stack.
#[cfg(not(unix))]
mod system {
    use std::process::Command;

    pub fn start_own_group(_command: &mut Command) {}

    pub fn kill_group(_leader: u32) {}

    pub fn raise_stack_limit(_command: &mut Command) {}
}
