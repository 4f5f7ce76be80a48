//! The options of `check`.

use std::io;
use std::panic::RefUnwindSafe;
use std::path::Path;

use loopc_frontend::{ForBound, Reading, Recursor, Supplier};
use loopc_syntax::{Language, Source};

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

    /// `--entry`: the top-level procedure, function or definition to run.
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

    /// `--for`: whether a `for` runs with its index at the bound, in LOOP, WHILE, IMP and GOTO.
    pub fn for_bound(mut self, bound: ForBound) -> Self {
        self.reading.for_bound = Some(bound);
        self
    }

    /// `--in`: the only variables that take inputs, in LOOP, WHILE, IMP and GOTO.
    pub fn inputs(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.reading.inputs = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// `--out`: the variables that are results, in LOOP, WHILE, IMP and GOTO.
    pub fn outputs(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.reading.outputs = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Supplies the files that a LOOP, WHILE, IMP or GOTO program includes or calls by name.
    ///
    /// `read` is asked for paths that start from the name of the source that names them, and says
    /// [`NotFound`](io::ErrorKind::NotFound) if there is no such file. Sources of one name are
    /// taken to be one file. A program can name any path, so `read` decides what it may see.
    ///
    /// ```
    /// use std::io::ErrorKind;
    ///
    /// use loopc::{Options, RunOptions, Source};
    ///
    /// let options = Options::new().files(|path| match path.to_str() {
    ///     Some(name @ "week1/DOUBLE.loop") => Ok(Source::new(name, "x0 := x1 + x1")),
    ///     _ => Err(ErrorKind::NotFound.into()),
    /// });
    /// let program = loopc::check(&Source::new("week1/main.loop", "x0 := DOUBLE(x1)"), &options)?;
    /// assert_eq!(program.run(&["21"], &RunOptions::new())?.get("x0").as_deref(), Some("42"));
    /// # Ok::<(), loopc::Error>(())
    /// ```
    pub fn files(
        mut self,
        read: impl Fn(&Path) -> io::Result<Source> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        self.reading.files = Some(Supplier::new(read));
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
