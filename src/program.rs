//! Reading and checking a program in any language.

use std::fmt;

use loopc_frontend::Error;
use loopc_syntax::{Diagnostic, Source};
use loopc_systemt::{flat, optimise};

use crate::options::Options;

/// Reads a program, resolves its names and checks its types, as `loopc check` does.
///
/// ```
/// use loopc::{ErrorKind, Options, Source};
///
/// let source = Source::new("typo.loopw", "proc main(out total: int) { inc(totl); }");
/// let error = loopc::check(&source, &Options::new()).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Rejected);
/// assert_eq!(error.diagnostics()[0].hint(), Some("did you mean `total`?"));
/// ```
pub fn check(source: &Source, options: &Options) -> Result<Program, Error> {
    loopc_frontend::check(source, &options.reading).map(|front| Program { front })
}

/// A program that has passed [`check`].
pub struct Program {
    pub(crate) front: loopc_frontend::Program,
}

impl Program {
    /// What is legal in the program but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.front.warnings()
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.front.fmt(formatter)
    }
}

pub(crate) fn normal_form(core: &loopc_systemt::Program, is_optimised: bool) -> flat::Program {
    let flat = flat::flatten(core);
    if is_optimised { optimise::optimise(flat) } else { flat }
}
