//! What every source language gives once it is checked.

use loopc_syntax::{Diagnostic, Source, Span};
use loopc_systemt::{Domain, Origin, Program, Signature};

use crate::error::Error;

#[derive(Clone, Copy, Debug, Default)]
pub struct Lowering {
    /// [`Program`](crate::Program) bounds every `While` and `Fix` that is left by this fuel, so a front end needs
    /// it only where its own loops would spend fuel differently from its recursions.
    pub fuel: Option<u64>,
    /// Whether to export every top-level procedure, and not the entry alone.
    pub is_library: bool,
    pub comments: Comments,
    /// Whether each loop and each assignment is a binding with an origin.
    pub has_origins: bool,
}

impl Lowering {
    pub(crate) fn origin(self, span: Span) -> Option<Origin> {
        let range = span.range();
        self.has_origins.then_some(Origin { start: range.start as u32, end: range.end as u32 })
    }
}

/// What of the source's text a translation keeps. Each keeps what those before it do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Comments {
    /// `///` comments, in the headings of functions.
    #[default]
    Documentation,
    /// Ordinary comments, in headings and among bindings.
    All,
    /// Each statement, as a comment above what it became.
    Statements,
}

/// A program that has been read and checked.
pub trait Frontend {
    fn signature(&self) -> &Signature;

    fn domain(&self) -> Domain;

    /// What is legal in the program but probably not meant.
    fn warnings(&self) -> &[Diagnostic] {
        &[]
    }

    /// `source` is the one that was read.
    fn lower(&self, source: &Source, lowering: Lowering) -> Result<Program, Error>;
}
