//! Reading sources, and writing outputs so that a failure loses nothing.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use loopc_frontend::{Error, too_large};
use loopc_syntax::{MAX_SOURCE_BYTES, Source};

use super::terminal;

/// The files that were read because a program names them, by their canonical paths.
static NAMED_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub(super) fn read_source(path: &Path) -> Result<Source, Error> {
    let name = if is_standard_stream(path) { "<stdin>".into() } else { path.to_string_lossy() };
    let bytes = match is_standard_stream(path) {
        true => read_enough(io::stdin()),
        false => File::open(path).and_then(read_enough),
    };
    let bytes = bytes.map_err(|error| Error::usage(format!("cannot read {name}: {error}")))?;
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(too_large(&name));
    }
    Ok(Source::from_bytes(&name, &bytes))
}

/// Reads the files that the program at `own` names. Each keeps the name that it was first read by.
pub(super) fn supplier(own: &Path) -> impl Fn(&Path) -> io::Result<Source> + use<> {
    let known = fs::canonicalize(own).ok().filter(|_| !is_standard_stream(own));
    let names = Mutex::new(HashMap::<_, _>::from_iter(known.map(|file| (file, own.to_owned()))));
    move |path| {
        let file = fs::canonicalize(path)?;
        // A pipe or a terminal could keep us waiting for ever.
        match fs::metadata(&file)? {
            metadata if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            metadata if !metadata.is_file() => return Err(io::Error::other("it is no plain file")),
            _ => {}
        }
        let bytes = read_enough(File::open(&file)?)?;
        if bytes.len() > MAX_SOURCE_BYTES {
            return Err(io::Error::other("it is larger than the source size limit of 16 MiB"));
        }
        locked(&NAMED_FILES).push(file.clone());
        let name = locked(&names).entry(file).or_insert_with(|| path.to_owned()).clone();
        Ok(Source::from_bytes(&name.to_string_lossy(), &bytes))
    }
}

/// Up to a byte more than a source may have.
fn read_enough(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Replaces the file at `path` atomically, unless it has been read. `-` is standard output.
pub(super) fn write_output(path: &Path, text: &str, source: &Path) -> Result<(), Error> {
    if is_standard_stream(path) {
        return terminal::print(text);
    }
    refuse_source(path, source)?;
    replace(path, text).map_err(|error| cannot_write(path, &error))
}

pub(super) fn refuse_source(output: &Path, source: &Path) -> Result<(), Error> {
    let what = match fs::canonicalize(output) {
        Ok(file) if fs::canonicalize(source).is_ok_and(|own| own == file) => "the source file",
        Ok(file) if locked(&NAMED_FILES).contains(&file) => "a file of the program",
        _ => return Ok(()),
    };
    Err(Error::usage(format!("{} is {what}, and will not be overwritten", output.display())))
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
