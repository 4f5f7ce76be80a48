//! The back ends of loopc: one shared preparation, then a printer for each target.
//!
//! This crate is internal to loopc and has no stable interface.

#[cfg(feature = "files")]
pub mod csharp;
#[cfg(feature = "files")]
pub mod ocaml;
pub mod prepare;
pub mod printing;
mod request;
pub mod rust;

pub use request::{Integers, Kind, ProjectFile, Request};
