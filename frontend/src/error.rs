//! Why something could not be done.

use std::fmt;

use loopc_memory::OutOfMemory;
use loopc_syntax::{Diagnostic, Source, render, render_plain};
use loopc_systemt::Limit;

/// A failure. It displays as the command line would print it, source lines included.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    diagnostics: Vec<Diagnostic>,
    source: Option<Source>,
    limit: Option<Limit>,
    is_missing_tool: bool,
}

/// The kinds of failure. Each has its own exit code on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program is not valid, or engines disagree about it.
    Rejected,
    /// An option or an input is wrong, or does not apply to this program.
    Usage,
    /// A run or a translation met a limit: [`Error::as_limit`] says which.
    Limit,
    /// A target's compiler is missing or failed.
    Toolchain,
}

impl ErrorKind {
    /// The code that the command line ends with.
    pub fn exit_code(self) -> u8 {
        match self {
            ErrorKind::Rejected => 1,
            ErrorKind::Usage => 2,
            ErrorKind::Limit => 3,
            ErrorKind::Toolchain => 4,
        }
    }
}

impl Error {
    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The places at fault in a rejected program, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// Which limit was met. Every error of kind [`ErrorKind::Limit`] has one, except that of an
    /// addressing machine that raises `err`.
    pub fn as_limit(&self) -> Option<Limit> {
        self.0.limit
    }
}

#[doc(hidden)]
impl Error {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        let message = message.into();
        Error(Box::new(Details {
            kind,
            message,
            diagnostics: Vec::new(),
            source: None,
            limit: None,
            is_missing_tool: false,
        }))
    }

    pub fn usage(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Usage, message)
    }

    /// With more to say than the limit's own message.
    pub fn limit(limit: Limit, message: impl Into<String>) -> Error {
        let mut error = Error::new(ErrorKind::Limit, message);
        error.0.limit = Some(limit);
        error
    }

    pub fn toolchain(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Toolchain, message)
    }

    /// A toolchain that is not installed, as against one that failed.
    pub fn missing_tool(message: impl Into<String>) -> Error {
        let mut error = Error::toolchain(message);
        error.0.is_missing_tool = true;
        error
    }

    pub fn is_missing_tool(&self) -> bool {
        self.0.is_missing_tool
    }

    /// Says which source the diagnostics are about, unless an earlier stage has.
    pub fn in_source(mut self, source: &Source) -> Error {
        if self.0.source.is_none() {
            Diagnostic::place_all(&mut self.0.diagnostics, source);
            if let Some(first) = self.0.diagnostics.first() {
                self.0.message = first.title().to_owned();
            }
            self.0.source = Some(source.clone());
        }
        self
    }

    /// The message alone, or the first diagnostic's title.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The diagnostics alone, with no frames.
    pub fn render_plain(&self) -> String {
        let source = self.0.source.as_ref();
        source.map(|source| render_plain(source, &self.0.diagnostics)).unwrap_or_default()
    }

    pub fn render(&self, is_colored: bool) -> String {
        match &self.0.source {
            Some(source) if !self.0.diagnostics.is_empty() => {
                render(source, &self.0.diagnostics, is_colored).trim_end().to_owned()
            }
            _ if is_colored => format!("\x1b[1;91merror\x1b[0m: {}", self.0.message),
            _ => format!("error: {}", self.0.message),
        }
    }
}

impl From<Vec<Diagnostic>> for Error {
    fn from(mut diagnostics: Vec<Diagnostic>) -> Error {
        Diagnostic::sort(&mut diagnostics);
        diagnostics.dedup();
        let mut error =
            Error::new(ErrorKind::Rejected, diagnostics.first().map_or("", Diagnostic::title));
        error.0.diagnostics = diagnostics;
        error
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        vec![diagnostic].into()
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Error {
        Error::limit(limit, limit.to_string())
    }
}

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Error {
        Limit::Memory.into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

/// The same as `Display`, so that `?` in a build script's `main` shows the source lines.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
