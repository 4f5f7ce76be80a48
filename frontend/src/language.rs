//! What every source language gives once it is checked.

use loopc_syntax::Diagnostic;
use loopc_systemt::{Domain, Program, Signature};

use crate::error::Error;

#[derive(Clone, Copy, Debug, Default)]
pub struct Lowering {
    /// [`Program`](crate::Program) bounds every `While` and `Fix` that is left by this fuel, so a front end needs
    /// it only where its own loops would spend fuel differently from its recursions.
    pub fuel: Option<u64>,
    /// Whether to export every top-level procedure, and not the entry alone.
    pub is_library: bool,
    pub comments: Comments,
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

    fn lower(&self, lowering: Lowering) -> Result<Program, Error>;
}
