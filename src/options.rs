//! The options of the library's operations. They mirror the command line's.

use loopc_frontend::{Reading, Recursor};
use loopc_syntax::Language;

use crate::control::{Cancellation, Control};
use crate::engine::Engine;

/// How to read a program.
///
/// ```
/// use loopc::{Language, Options, RunOptions, Source};
///
/// let options = Options::new().language(Language::Imp).signed(true).outputs(["y"]).set("x", 3);
/// let program = loopc::check(&Source::new("text", "y := x - 5"), &options)?;
/// assert_eq!(program.run::<&str>(&[], &RunOptions::new())?.get("y").as_deref(), Some("-2"));
/// # Ok::<(), loopc::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) reading: Reading,
}

impl Options {
    /// The defaults. The language is then the one that the source's name ends in.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--lang`: the language, whatever the source is called.
    pub fn language(mut self, language: Language) -> Self {
        self.reading.language = Some(language);
        self
    }

    /// `--entry`: the top-level procedure to run.
    pub fn entry(mut self, name: &str) -> Self {
        self.reading.entry = Some(name.to_owned());
        self
    }

    /// `--strict`: refuse shorthand.
    pub fn strict(mut self, is_strict: bool) -> Self {
        self.reading.is_strict = is_strict;
        self
    }

    /// `--signed`: integers in place of naturals, in LOOP, WHILE, IMP, PCF and System T.
    pub fn signed(mut self, is_signed: bool) -> Self {
        self.reading.is_signed = is_signed;
        self
    }

    /// `--recursor`: how `rec` calls its step, in System T.
    pub fn recursor(mut self, recursor: Recursor) -> Self {
        self.reading.recursor = Some(recursor);
        self
    }

    /// `--in`: the only variables that take inputs, in LOOP, WHILE and IMP.
    pub fn inputs(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.reading.inputs = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// `--out`: the variables that are results, in LOOP, WHILE and IMP.
    pub fn outputs(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.reading.outputs = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Takes addressing machines that have no type, as `loopc run` does. They may fail as they run.
    pub fn allow_untyped(mut self, allows_untyped: bool) -> Self {
        self.reading.allows_untyped = allows_untyped;
        self
    }

    /// `--fuel`: bound every recursion and `while` loop.
    pub fn fuel(mut self, fuel: u64) -> Self {
        self.reading.fuel = Some(fuel);
        self
    }

    /// `--set`: fix an input, given in decimal, and take it out of the signature.
    pub fn set(mut self, name: &str, value: impl ToString) -> Self {
        self.reading.settings.push(format!("{name}={}", value.to_string()));
        self
    }
}

/// How to run a program.
#[derive(Clone, Debug)]
#[must_use]
pub struct RunOptions {
    pub(crate) engine: Engine,
    pub(crate) is_optimised: bool,
    pub(crate) control: Control,
}

impl Default for RunOptions {
    fn default() -> Self {
        RunOptions { engine: Engine::Fast, is_optimised: true, control: Control::default() }
    }
}

impl RunOptions {
    /// The fast engine, optimised, with no step limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--via`: any engine that needs no toolchain.
    pub fn engine(self, engine: Engine) -> Self {
        RunOptions { engine, ..self }
    }

    /// `false` is `-O0`.
    pub fn optimise(self, is_optimised: bool) -> Self {
        RunOptions { is_optimised, ..self }
    }

    /// `--max-steps`: stop after this many of the engine's steps.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.control.max_steps = Some(steps);
        self
    }

    /// Lets another thread stop the run.
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.control.observer = Some(cancellation.observer());
        self
    }
}

/// How to trace a program, or count its steps.
#[derive(Clone, Debug)]
#[must_use]
pub struct TraceOptions {
    pub(crate) engine: Engine,
    pub(crate) is_lock_step: bool,
    pub(crate) is_colored: bool,
    pub(crate) control: Control,
}

impl Default for TraceOptions {
    fn default() -> Self {
        TraceOptions {
            engine: Engine::Steps,
            is_lock_step: false,
            is_colored: false,
            control: Control::default(),
        }
    }
}

impl TraceOptions {
    /// The engine `steps`, with no step limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--via`: one of the language's own engines, or `t`.
    pub fn engine(self, engine: Engine) -> Self {
        TraceOptions { engine, ..self }
    }

    /// `--lockstep`: run the translation beside the program, and check at each step that they
    /// correspond. It is for LOOP^ω, LOOP, WHILE and IMP.
    pub fn lock_step(self, is_lock_step: bool) -> Self {
        TraceOptions { is_lock_step, ..self }
    }

    /// `--color always`: a step displays what it changed in a terminal's colours.
    pub fn color(self, is_colored: bool) -> Self {
        TraceOptions { is_colored, ..self }
    }

    /// `--max-steps`: stop after this many of the engine's steps.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.control.max_steps = Some(steps);
        self
    }

    /// Lets another thread stop the run.
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.control.observer = Some(cancellation.observer());
        self
    }
}

/// What kind of output to emit.
#[derive(Clone, Debug)]
#[must_use]
pub struct EmitOptions {
    pub(crate) is_optimised: bool,
    pub(crate) is_library: bool,
    pub(crate) has_machine_words: bool,
    pub(crate) is_pure: bool,
    pub(crate) is_study: bool,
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
}
