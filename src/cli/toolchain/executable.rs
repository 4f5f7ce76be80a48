//! A program that has been built.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use loopc_frontend::{Error, ErrorKind};
use loopc_systemt::Limit;

use super::cache::Cache;
use super::dotnet::DOTNET;
use super::mono::MONO;
use super::process::{Destination, Finished};
use super::tool::report;
use super::{bundle, launcher, process};

/// Its files are removed when it is dropped.
pub(crate) struct Executable {
    pub(super) cache: Cache,
    pub(super) path: PathBuf,
    pub(super) form: Form,
}

pub(super) enum Form {
    Native,
    /// Native code that recurses on the stack that the system gives it.
    NativeOnSystemStack,
    /// An assembly that `mono` runs.
    Mono,
    /// An assembly that `dotnet` runs, with its settings beside it.
    DotNet {
        /// The SDK's native program that starts an assembly.
        host: PathBuf,
    },
}

impl Executable {
    /// What it has written, if that is kept, and how it ended. Its exit codes 2 and 3 become errors
    /// of those kinds, with its message.
    pub fn run(&self, arguments: &[String], place: Destination) -> (String, Result<(), Error>) {
        match self.finish(arguments, place) {
            Ok(finished) => {
                let outcome = outcome(&finished);
                (finished.output, outcome)
            }
            Err(error) => (String::new(), Err(error)),
        }
    }

    fn finish(&self, arguments: &[String], place: Destination) -> Result<Finished, Error> {
        let mut command = match self.form {
            Form::Native | Form::NativeOnSystemStack => Command::new(&self.path),
            Form::Mono => MONO.command(),
            Form::DotNet { .. } => DOTNET.command(),
        };
        match self.form {
            Form::Native => {}
            Form::NativeOnSystemStack => process::raise_stack_limit(&mut command),
            Form::DotNet { .. } => _ = command.arg(&self.path),
            Form::Mono => {
                // As in `launcher.sh`, which says why.
                let collector = std::env::var_os("MONO_GC_PARAMS");
                command.env("MONO_GC_PARAMS", collector.unwrap_or("nursery-size=64m".into()));
                command.arg(&self.path);
            }
        }
        // A runtime that crashes writes its report to the working folder.
        let scratch = self.cache.scratch();
        command.args(arguments).current_dir(scratch);
        process::finish_writing_to(place, &mut command, scratch)?
            .map_err(|error| not_started(&error))
    }

    /// Puts a standalone executable at `path`, atomically.
    pub fn install(&self, path: &Path) -> Result<(), Error> {
        self.copy_to(path)
            .map_err(|error| Error::usage(format!("cannot write {}: {error}", path.display())))
    }

    fn copy_to(&self, path: &Path) -> io::Result<()> {
        // Follows a symbolic link, and writes through a device: a rename would replace either.
        let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if path.exists() && !path.is_file() {
            return self.write(&mut File::create(path)?);
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o777));
        let mut file = builder.prefix(".loopc-").tempfile_in(folder.unwrap_or(Path::new(".")))?;
        self.write(file.as_file_mut())?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    }

    fn write(&self, file: &mut File) -> io::Result<()> {
        file.write_all(&self.form.standalone(&self.path, cfg!(windows))?)
    }
}

impl Form {
    /// One file that runs the program at `path`.
    fn standalone(&self, path: &Path, is_for_windows: bool) -> io::Result<Vec<u8>> {
        match self {
            Form::Native | Form::NativeOnSystemStack => fs::read(path),
            // Windows runs such an assembly itself, on the .NET Framework.
            Form::Mono if is_for_windows => fs::read(path),
            Form::DotNet { host } if is_for_windows => bundle::carrying(path, host),
            Form::Mono => launcher::carrying(path, &MONO).map(String::into_bytes),
            Form::DotNet { .. } => launcher::carrying(path, &DOTNET).map(String::into_bytes),
        }
    }
}

fn outcome(finished: &Finished) -> Result<(), Error> {
    let said = finished.errors.trim_end();
    let message = said.strip_prefix("error: ").unwrap_or(said);
    match finished.status.code() {
        Some(0) => Ok(()),
        Some(2) => Err(Error::usage(message)),
        Some(3) => Err(limit_error(message)),
        _ => Err(Error::toolchain(format!("the compiled program failed {}", report(finished)))),
    }
}

/// A compiled program has one exit code for all limits, so only its message tells them apart.
/// These are word for word the same in every runtime.
fn limit_error(message: &str) -> Error {
    let limits = [Limit::Fuel, Limit::Divergence, Limit::Depth, Limit::NumberSize];
    match limits.into_iter().find(|limit| limit.to_string() == message) {
        Some(limit) => limit.into(),
        None => Error::new(ErrorKind::Limit, message),
    }
}

fn not_started(error: &io::Error) -> Error {
    if error.kind() == io::ErrorKind::ArgumentListTooLong {
        Error::limit(
            Limit::Size,
            "the inputs exceed the system's limit on a command line: use --via fast",
        )
    } else {
        Error::toolchain(format!(
            "the compiled program cannot be started: {error}\n\
             hint: set LOOPC_CACHE to a folder where programs may run"
        ))
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::Form;

    #[test]
    fn windows_gets_no_shell_script() {
        let folder = tempfile::tempdir().unwrap();
        let [assembly, host] = ["program.dll", "apphost"].map(|name| folder.path().join(name));
        fs::write(&assembly, "MZ").unwrap();
        fs::write(&host, "not a host").unwrap();
        let dotnet = Form::DotNet { host };
        for form in [&Form::Mono, &dotnet] {
            assert!(form.standalone(&assembly, false).unwrap().starts_with(b"#!/bin/sh"));
        }
        assert_eq!(Form::Mono.standalone(&assembly, true).unwrap(), b"MZ");
        // tests/toolchains bundles with the real host.
        let refusal = dotnet.standalone(&assembly, true).unwrap_err().to_string();
        assert!(refusal.ends_with("apphost: its format is unknown"), "{refusal}");
    }
}
