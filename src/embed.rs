//! What the macros expand to.

use loopc_backends::rust::{self, Embedding};
use loopc_frontend::Error;

use crate::options::EmitOptions;
use crate::program::Program;

impl Program {
    /// For the crate `loopw-macros` alone.
    #[doc(hidden)]
    pub fn embed(&self) -> Result<Embedding, Error> {
        self.work(|| self.with_request(&EmitOptions::new().library(true), rust::embed))
    }
}
