//! The options of `emit`.

/// What kind of output to emit.
#[derive(Clone, Debug)]
#[must_use]
pub struct EmitOptions {
    pub(crate) is_optimised: bool,
    pub(crate) is_library: bool,
    pub(crate) has_machine_words: bool,
    pub(crate) is_pure: bool,
    pub(crate) is_study: bool,
    pub(crate) is_normal_form: bool,
    /// The name of the file being written, for the build command in its first comment.
    pub(crate) output_name: Option<String>,
}

impl Default for EmitOptions {
    fn default() -> Self {
        EmitOptions {
            is_optimised: true,
            is_library: false,
            has_machine_words: false,
            is_pure: false,
            is_study: false,
            is_normal_form: false,
            output_name: None,
        }
    }
}

impl EmitOptions {
    /// An optimised executable with exact numbers.
    pub fn new() -> Self {
        Self::default()
    }

    /// `false` is `-O0`.
    pub fn optimise(self, is_optimised: bool) -> Self {
        EmitOptions { is_optimised, ..self }
    }

    /// `--lib`: a module that exports every top-level procedure, and has no `main`.
    pub fn library(self, is_library: bool) -> Self {
        EmitOptions { is_library, ..self }
    }

    /// `--int word`: machine words, which need no library and stop on overflow.
    pub fn machine_words(self, has_machine_words: bool) -> Self {
        EmitOptions { has_machine_words, ..self }
    }

    /// `--pure`: go through a term of Gödel's T alone.
    pub fn pure(self, is_pure: bool) -> Self {
        EmitOptions { is_pure, ..self }
    }

    /// `--study`: the papers' translation, with the source beside it as comments. It is never
    /// optimised, and has no `main`.
    pub fn study(self, is_study: bool) -> Self {
        EmitOptions { is_study, ..self }
    }

    /// `--normal-form`: a WHILE program with exactly one `WHILE`.
    pub fn normal_form(self, is_normal_form: bool) -> Self {
        EmitOptions { is_normal_form, ..self }
    }
}
