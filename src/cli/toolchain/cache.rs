//! Builds kept between runs, by a hash of all that went into them.
//!
//! An entry is a folder of files that appears and disappears by one rename, so nobody sees half of
//! one. Each process works on hard links in a scratch folder of its own, so an entry may be
//! evicted while it is in use. Nothing here is needed for a build to succeed: when the cache cannot
//! be written, the scratch folder is a temporary one and nothing is kept.

use std::fs::{self, File, TryLockError};
use std::path::{self, Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io, thread};

use loopc_frontend::Error;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use super::process::check_interruption;

pub(super) struct Cache {
    /// Where the entries are, if the user has a cache folder at all.
    entries: Option<PathBuf>,
    scratch: TempDir,
}

const DEFAULT_MEBIBYTES: u64 = 256;
const SCRATCH_PREFIX: &str = "loopc-scratch-";
/// A scratch folder of this age belongs to a process that was killed outright.
const ABANDONED_AFTER: Duration = Duration::from_hours(24);

impl Cache {
    pub fn open() -> Result<Cache, Error> {
        let entries = root().and_then(|root| path::absolute(root.join("builds")).ok());
        let in_cache = entries
            .as_deref()
            .filter(|entries| fs::create_dir_all(entries).is_ok() && suits_tools(entries))
            .and_then(|entries| scratch_in(entries).ok());
        let scratch =
            in_cache.map_or_else(|| scratch_in(&temporary_folder()), Ok).map_err(|error| {
                Error::toolchain(format!(
                    "there is no folder to build in: {error}\n\
                 hint: set LOOPC_CACHE to a folder that you can write"
                ))
            })?;
        Ok(Cache { entries, scratch })
    }

    /// An absolute path. The folder goes when the cache is dropped.
    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    /// Writes a file in the scratch folder.
    pub fn write(&self, name: &str, text: &str) -> Result<PathBuf, Error> {
        let path = self.scratch().join(name);
        fs::write(&path, text).map_err(|error| unwritable(&path, &error))?;
        Ok(path)
    }

    /// Moves a file of the scratch folder to one that [`Cache::fetch`] gave. Compilers differ in
    /// what they make of odd characters, so it is best to tell them no whole path.
    pub fn keep(&self, name: &str, folder: &Path) -> Result<(), Error> {
        let kept = folder.join(name);
        fs::rename(self.scratch().join(name), &kept).map_err(|error| unwritable(&kept, &error))
    }

    /// A folder with the files that `make` puts in the empty folder that it is given, now or in an
    /// earlier run with the same ingredients.
    pub fn fetch(
        &self,
        ingredients: &[&str],
        make: impl FnOnce(&Path) -> Result<(), Error>,
    ) -> Result<PathBuf, Error> {
        let key = key_of(ingredients);
        let folder = self.scratch().join(&key);
        let entry = self.entries.as_ref().map(|entries| entries.join(&key));
        if let Some(entry) = &entry {
            // An entry that was evicted midway may have been listed only in part.
            if link_files(entry, &folder).is_ok_and(|count| count > 0) && entry.exists() {
                _ = File::open(entry).and_then(|entry| entry.set_modified(SystemTime::now()));
                return Ok(folder);
            }
            _ = fs::remove_dir_all(&folder);
        }
        fs::create_dir(&folder).map_err(|error| unwritable(&folder, &error))?;
        make(&folder)?;
        // A rename stays within one file system, and the scratch folder may be on another.
        if let (Some(entries), Some(entry)) = (&self.entries, &entry)
            && let Ok(porch) = scratch_in(entries)
        {
            _ = publish(&folder, entry, porch.path());
            _ = evict(entries, porch.path());
        }
        Ok(folder)
    }

    /// Waits until no other process holds this lock, so that slow work is done by only one.
    pub fn lock(&self) -> Result<Option<File>, Error> {
        let path = self.entries.as_ref().map(|entries| entries.join("lock"));
        let Some(file) = path.and_then(|path| File::create(path).ok()) else { return Ok(None) };
        while let Err(TryLockError::WouldBlock) = file.try_lock() {
            check_interruption()?;
            thread::sleep(Duration::from_millis(20));
        }
        Ok(Some(file))
    }
}

/// Entries come and go through `porch`, a scratch folder beside them.
fn publish(folder: &Path, entry: &Path, porch: &Path) -> io::Result<()> {
    let staged = porch.join("staged");
    link_files(folder, &staged)?;
    // Or a power cut could leave the entry's name over files that never reached the disk.
    for file in fs::read_dir(&staged)? {
        _ = File::open(file?.path())?.sync_all();
    }
    fs::rename(staged, entry)
}

/// Removes the least recently used entries beyond the size limit, and abandoned scratch folders.
fn evict(entries: &Path, porch: &Path) -> io::Result<()> {
    let mut by_use = Vec::new();
    for item in fs::read_dir(entries)?.flatten() {
        let Ok(used) = item.metadata().and_then(|about| about.modified()) else { continue };
        let name = item.file_name().to_string_lossy().into_owned();
        if is_key(&name) {
            by_use.push((used, name));
        } else if name.starts_with(SCRATCH_PREFIX)
            && used.elapsed().is_ok_and(|age| age > ABANDONED_AFTER)
        {
            _ = fs::remove_dir_all(item.path());
        }
    }
    by_use.sort();
    let (limit, mut total) = (size_limit(), 0);
    for (_, name) in by_use.iter().rev() {
        let entry = entries.join(name);
        total += size_of_files(&entry).unwrap_or(0);
        if total > limit {
            _ = fs::rename(entry, porch.join(name));
        }
    }
    Ok(())
}

fn scratch_in(parent: &Path) -> io::Result<TempDir> {
    tempfile::Builder::new().prefix(SCRATCH_PREFIX).tempdir_in(path::absolute(parent)?)
}

/// Cargo and .NET put the folders that they work in on lists like `PATH`, where `:` separates.
/// Rust's linker, lld, takes each `%` in the path of its output for a random digit.
fn suits_tools(folder: &Path) -> bool {
    let separator = if cfg!(windows) { ';' } else { ':' };
    let resolved = fs::canonicalize(folder).unwrap_or_default();
    [folder, &resolved].iter().all(|path| !path.to_string_lossy().contains([separator, '%']))
}

fn temporary_folder() -> PathBuf {
    let chosen = env::temp_dir();
    if cfg!(unix) && !suits_tools(&chosen) { "/tmp".into() } else { chosen }
}

pub(super) fn unwritable(path: &Path, error: &io::Error) -> Error {
    Error::toolchain(format!("cannot write {}: {error}", path.display()))
}

fn root() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    variable("LOOPC_CACHE").or_else(|| {
        // The XDG specification says to ignore a relative path.
        let caches = variable("XDG_CACHE_HOME").filter(|path| path.is_absolute());
        Some(caches.or_else(|| Some(env::home_dir()?.join(".cache")))?.join("loopc"))
    })
}

fn size_limit() -> u64 {
    let chosen = env::var("LOOPC_CACHE_MIB").ok().and_then(|text| text.parse().ok());
    chosen.unwrap_or(DEFAULT_MEBIBYTES).saturating_mul(1 << 20)
}

fn key_of(ingredients: &[&str]) -> String {
    let mut hasher = Sha256::new();
    for ingredient in [env!("CARGO_PKG_VERSION")].iter().chain(ingredients) {
        hasher.update(ingredient.len().to_le_bytes());
        hasher.update(ingredient);
    }
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn is_key(name: &str) -> bool {
    name.len() == 2 * Sha256::output_size() && name.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Makes the folder `to` with the files of `from`, and counts them.
fn link_files(from: &Path, to: &Path) -> io::Result<usize> {
    let files = fs::read_dir(from)?.collect::<io::Result<Vec<_>>>()?;
    fs::create_dir(to)?;
    for file in &files {
        let link = to.join(file.file_name());
        if fs::hard_link(file.path(), &link).is_err() {
            fs::copy(file.path(), &link)?;
        }
    }
    Ok(files.len())
}

fn size_of_files(folder: &Path) -> io::Result<u64> {
    fs::read_dir(folder)?.map(|file| Ok(file?.metadata()?.len())).sum()
}
