//! How a batch is compiled.

/// The variable that tells a batch's executable which of its programs to be. The command line is
/// left to the program.
pub const CHOICE: &str = "LOOPC_BATCH_PROGRAM";

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Whether a warning of the compiler or of its linter is an error.
    pub is_strict: bool,
    /// Whether the compiler should optimise, which is worth its time only for long runs.
    pub is_optimised: bool,
}

impl Settings {
    /// As little compile time as can be.
    pub const QUICK: Settings = Settings { is_strict: false, is_optimised: false };
}
