//! Reading and checking a program in any language.

use std::fmt;

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_memory::{Deep, with_stack};
use loopc_semantics::analysis::{Analysis, analyze};
use loopc_syntax::{Diagnostic, Source};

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
    let front = loopc_frontend::check(source, &options.reading)?;
    let depth = front.depth;
    Ok(Program { front: Deep::new(front, depth) })
}

/// A program that has passed [`check`].
pub struct Program {
    pub(crate) front: Deep<loopc_frontend::Program>,
}

impl Program {
    /// What is legal in the program but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.front.warnings()
    }

    /// The same, for a run with these inputs. In LOOP, WHILE and IMP, an input may never be read,
    /// and it may give a value to a name that looked like a typo.
    ///
    /// ```
    /// use loopc::{Options, Source};
    ///
    /// let program = loopc::check(&Source::new("sum.loop", "x2 := x0 + x1"), &Options::new())?;
    /// assert!(program.warnings_for(&["x0=5", "x1=6"]).is_empty());
    /// assert_eq!(program.warnings_for(&["5", "6"])[0].title(), "the program never reads the input `6`");
    /// # Ok::<(), loopc::Error>(())
    /// ```
    pub fn warnings_for<Input: AsRef<str>>(&self, inputs: &[Input]) -> Vec<Diagnostic> {
        self.work(|| Ok(self.front.warnings_for(inputs)))
            .unwrap_or_else(|_| self.warnings().to_vec())
    }

    /// What the theorems say about the program as it is written, without fuel. It is refused for
    /// addressing machines.
    ///
    /// ```
    /// use loopc::{Class, Options, Source};
    ///
    /// let text = "proc square(in n: int; out r: int) { loop n { loop n { inc(r); } } }";
    /// let analysis = loopc::check(&Source::new("square.loopw", text), &Options::new())?.analyze()?;
    /// assert_eq!(analysis.loop_depth.value, 2);
    /// assert_eq!(analysis.class.value, Class::Elementary);
    /// # Ok::<(), loopc::Error>(())
    /// ```
    pub fn analyze(&self) -> Result<Analysis, Error> {
        self.work(|| analyze(&self.front))
    }

    /// Runs a stage that recurses over the checked program, and gives its errors their source.
    pub(crate) fn work<T>(&self, stage: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        with_stack(self.front.depth, stage).map_err(|error| error.in_source(&self.front.source))
    }

    /// An error shows the signature, whose types may be deep.
    pub(crate) fn bind_inputs(&self, inputs: &[impl AsRef<str>]) -> Result<Vec<IBig>, Error> {
        self.work(|| self.front.bind_inputs(inputs))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.work(|| Ok(format!("{:?}", *self.front)));
        formatter.write_str(text.as_deref().unwrap_or(self.front.source.name()))
    }
}
