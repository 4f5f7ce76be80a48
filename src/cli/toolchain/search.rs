//! Finding a tool that is a batch file. On Windows `Command` looks for `.exe` alone, and Mono
//! installs `mcs.bat`.

use std::env;
use std::ffi::OsStr;
use std::path::PathBuf;

const EXTENSIONS: [&str; 3] = ["exe", "bat", "cmd"];

/// `folders` is a value of `PATH`.
pub(super) fn with_windows_extension(name: &str, folders: &OsStr) -> Option<PathBuf> {
    env::split_paths(folders)
        // Tools run in other working folders.
        .filter(|folder| folder.is_absolute())
        .flat_map(|folder| EXTENSIONS.map(|extension| folder.join(format!("{name}.{extension}"))))
        .find(|path| path.is_file())
}

#[cfg(test)]
mod tests {
    use std::{env, fs};

    use super::with_windows_extension;

    #[test]
    fn a_batch_file_is_found_and_a_shell_script_is_not() {
        let [first, second] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let folders = env::join_paths([first.path(), second.path()]).unwrap();
        let mut expected = None;
        // Each file takes precedence over those before it.
        fs::write(first.path().join("mcs"), "").unwrap();
        for (folder, name) in [(&second, "mcs.bat"), (&second, "mcs.exe"), (&first, "mcs.cmd")] {
            assert_eq!(with_windows_extension("mcs", &folders), expected);
            fs::write(expected.insert(folder.path().join(name)), "").unwrap();
        }
        assert_eq!(with_windows_extension("mcs", &folders), expected);
    }
}
