//! The Rust back end.

use crate::request::{ProjectFile, Request};

/// One source file.
pub fn emit(_request: Request<'_>) -> String {
    todo!()
}

/// The source file and what builds it.
pub fn project(_request: Request<'_>) -> Vec<ProjectFile> {
    todo!()
}
