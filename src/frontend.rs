//! What the driver asks of every source language.

use dashu_int::IBig;
use loopc_systemt::{Domain, Program, Signature, Value};

use crate::choices::Engine;
use crate::error::Error;
use crate::execution::Execution;

/// The options that change how a text is read. The driver has refused those that do not apply
/// to the language.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub entry: Option<String>,
    pub is_strict: bool,
    pub is_signed: bool,
    pub inputs: Option<Vec<String>>,
    pub outputs: Option<Vec<String>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lowering {
    /// The driver bounds every `While` and `Fix` that is left by this fuel, so a front end needs
    /// it only where its own loops would spend fuel differently from its recursions.
    pub fuel: Option<u64>,
    /// Whether to export every top-level procedure, and not the entry alone.
    pub is_library: bool,
}

/// A program that has been read and checked.
pub(crate) trait Frontend {
    fn signature(&self) -> &Signature;

    fn domain(&self) -> Domain;

    fn lower(&self, lowering: Lowering) -> Result<Program, Error>;

    /// The language's own interpreters.
    fn engines(&self) -> &'static [Engine];

    /// Runs one of [`Frontend::engines`], given a number for each input of the signature.
    fn run(
        &self,
        engine: Engine,
        inputs: &[IBig],
        execution: &mut Execution<'_>,
    ) -> Result<Value, Error>;
}
