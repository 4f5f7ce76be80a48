//! The types of a program's definitions, and why it has them.

use std::fmt;
use std::ops::ControlFlow;

use loopc_frontend::Error;
use loopc_semantics::trace::{Entry, Recorder, Text};
use loopc_semantics::typing;
use loopc_systemt::Limit;

use crate::program::Program;
use crate::step::Step;

/// A definition, procedure or machine with its type. It displays as `name : type`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    name: String,
    type_text: String,
}

impl Definition {
    /// A final term is called `main`, and a procedure inside another `outer.inner`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The most general type, for people: `'a` stands for any type, and a huge one is cut short.
    pub fn type_text(&self) -> &str {
        &self.type_text
    }
}

impl fmt::Display for Definition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} : {}", self.name, self.type_text)
    }
}

impl Program {
    /// What the file defines, in the order of the text, as `loopc check --types` lists it.
    ///
    /// ```
    /// use loopc::{Options, Source};
    ///
    /// let source = Source::new("twice.pcf", r"let twice f x = f (f x); twice twice succ 0");
    /// let types = loopc::check(&source, &Options::new())?.types()?;
    /// assert_eq!(types[0].to_string(), "twice : ('a -> 'a) -> 'a -> 'a");
    /// assert_eq!((types[1].name(), types[1].type_text()), ("main", "int"));
    /// # Ok::<(), loopc::Error>(())
    /// ```
    pub fn types(&self) -> Result<Vec<Definition>, Error> {
        let definitions = self.work(|| self.front.definitions())?.into_iter();
        Ok(definitions.map(|(name, type_text)| Definition { name, type_text }).collect())
    }

    /// Shows `visit` each node of the typing derivation, as `loopc check --derivation` prints it.
    /// If that breaks, the result is [`Limit::Cancelled`].
    ///
    /// A node comes before its premises, and its [`focus`](Step::focus) is its judgement. Each
    /// definition has a root of its own, with a [`depth`](Step::depth) of 0.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// use loopc::{Options, Source};
    ///
    /// let program = loopc::check(&Source::new("down.pcf", r"\n. pred n"), &Options::new())?;
    /// let mut nodes = Vec::new();
    /// program.derivation(|node| {
    ///     nodes.push(format!("{} by {}", node.focus(), node.rule()));
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(nodes[0], "⊢ λn. pred(n) : int -> int by →_I");
    /// assert_eq!(nodes[2], "n: int ⊢ n : int by ax");
    /// # Ok::<(), loopc::Error>(())
    /// ```
    pub fn derivation(
        &self,
        mut visit: impl FnMut(Step<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let mut text = Text::new(false);
        let show = |entry: &Entry| match visit(Step {
            entry,
            source: &self.front.source,
            text: &text.lines(entry),
            printed: &[],
        }) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Limit::Cancelled.into()),
        };
        self.work(|| typing::derive(&self.front, &mut Recorder::new(show)))
    }
}
