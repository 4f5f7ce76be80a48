//! What every back end is given, and what a project is made of.

use loopc_systemt::{Program, flat};

#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The translation as the front end made it.
    pub original: &'a Program,
    /// The same program in flat form.
    pub flat: &'a flat::Program,
    /// Whether `flat` went through the optimiser. If not, the output is for reading.
    pub is_optimised: bool,
    /// `--study`: the file is `original`, term for term. It is never optimised, and is a library.
    pub is_study: bool,
    pub kind: Kind,
    pub integers: Integers,
    /// The source file's name, without folders. It is the user's text.
    pub source_name: &'a str,
    /// The name of the file being written, if there is one. It is the user's text.
    pub output_name: Option<&'a str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Has a `main` that takes the entry's inputs, all numbers, from its command line.
    Executable,
    Library,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Integers {
    /// Exact at any size.
    Big,
    /// Machine words and no library. Overflow stops the run.
    Word,
}

pub struct ProjectFile {
    /// Relative to the project's folder, with `/` between its parts.
    pub path: String,
    pub text: String,
}
