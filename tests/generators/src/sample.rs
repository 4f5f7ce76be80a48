//! What a generator gives.

/// A program and some runs of it. A run may still be long or endless, so a test first tries it
/// on a reference engine under a step limit.
#[derive(Clone, Debug)]
pub struct Sample {
    /// The file extension of its language.
    pub extension: &'static str,
    pub text: String,
    /// Whether it needs `--signed`.
    pub is_signed: bool,
    /// The inputs of each run, as written on a command line.
    pub runs: Vec<Vec<String>>,
}
