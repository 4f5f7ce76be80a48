//! How a batch is compiled. A warning of the compiler or of its linter is always an error.

/// The variable that tells a batch's executable which of its programs to be. The command line is
/// left to the program.
pub const CHOICE: &str = "LOOPC_BATCH_PROGRAM";

/// What the programs of a batch are.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Executables(Settings),
    /// Emitted with `--lib`. They are checked, and nothing is linked.
    Libraries,
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Whether the compiler should optimise, which is worth its time only for long runs.
    pub is_optimised: bool,
}
