//! Compiling and running generated code.

use std::path::Path;

use loopc_backends::Integers;

use crate::choices::Target;
use crate::error::Error;

/// A program that has been built.
pub(crate) struct Executable;

/// `code` is the output of `--emit` for `target`, which is Rust, OCaml or C#.
pub(crate) fn build(
    _target: Target,
    _integers: Integers,
    _code: &str,
) -> Result<Executable, Error> {
    todo!()
}

/// Asks every child process to stop, and makes the call that waits for it fail with
/// `Limit::Interrupted`. The Ctrl-C handler's thread calls this.
pub(crate) fn interrupt() {}

impl Executable {
    /// What it prints. Its exit codes 2 and 3 become errors of those kinds, with its message.
    pub fn run(&self, _arguments: &[String]) -> Result<String, Error> {
        todo!()
    }

    /// Puts a standalone executable at `path`, atomically.
    pub fn install(&self, _path: &Path) -> Result<(), Error> {
        todo!()
    }
}
