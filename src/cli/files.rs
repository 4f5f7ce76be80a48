//! Reading the source, and writing outputs so that a failure loses nothing.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use loopc_frontend::{Error, too_large};
use loopc_syntax::{MAX_SOURCE_BYTES, Source};

use super::terminal;

pub(super) fn read_source(path: &Path) -> Result<Source, Error> {
    let name = if is_standard_stream(path) { "<stdin>".into() } else { path.to_string_lossy() };
    let mut bytes = Vec::new();
    let enough = MAX_SOURCE_BYTES as u64 + 1;
    let outcome = if is_standard_stream(path) {
        io::stdin().take(enough).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(enough).read_to_end(&mut bytes))
    };
    outcome.map_err(|error| Error::usage(format!("cannot read {name}: {error}")))?;
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(too_large(&name));
    }
    Ok(Source::from_bytes(&name, &bytes))
}

/// Replaces the file at `path` atomically, unless it is the source. `-` is standard output.
pub(super) fn write_output(path: &Path, text: &str, source: &Path) -> Result<(), Error> {
    if is_standard_stream(path) {
        return terminal::print(text);
    }
    refuse_source(path, source)?;
    replace(path, text).map_err(|error| cannot_write(path, &error))
}

pub(super) fn refuse_source(output: &Path, source: &Path) -> Result<(), Error> {
    match (fs::canonicalize(output), fs::canonicalize(source)) {
        (Ok(first), Ok(second)) if first == second => Err(Error::usage(format!(
            "{} is the source file, and will not be overwritten",
            output.display()
        ))),
        _ => Ok(()),
    }
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::usage(format!("cannot write {}: {error}", path.display()))
}

fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe must be written to, not replaced.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fs::write(path, text);
    }
    // Through a symbolic link, it is the target that is replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::metadata(folder)?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.tempfile_in(folder)?;
    file.write_all(text.as_bytes())?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.persist(&path)?;
    Ok(())
}
