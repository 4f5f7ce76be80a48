//! A shell script that carries a .NET assembly, so that a C# build is one executable file too.

use std::fmt::Write;
use std::path::Path;
use std::{fs, io};

use super::tool::Tool;

const TEMPLATE: &str = include_str!("launcher.sh");
const BYTES_PER_LINE: usize = 1024;

/// The script unpacks the files of the assembly's folder, runs the assembly and removes them.
pub(super) fn carrying(assembly: &Path, runtime: &Tool) -> io::Result<String> {
    let folder = assembly.parent().ok_or(io::ErrorKind::NotFound)?;
    let mut files = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    files.sort_by_key(fs::DirEntry::file_name);
    let mut unpacking = String::new();
    for file in files {
        // Octal escapes need no tool outside the shell, and keep the script plain text.
        for line in fs::read(file.path())?.chunks(BYTES_PER_LINE) {
            unpacking.push_str("printf '");
            line.iter().for_each(|byte| _ = write!(unpacking, "\\{byte:o}"));
            _ = writeln!(unpacking, "' >>\"$folder/{}\"", file.file_name().display());
        }
    }
    Ok(TEMPLATE
        .replace("@RUNTIME@", runtime.name)
        .replace("@ADVICE@", runtime.advice)
        .replace("@ASSEMBLY@", &assembly.file_name().unwrap_or_default().to_string_lossy())
        .replace("# @FILES@\n", &unpacking))
}
