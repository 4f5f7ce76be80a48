//! The back ends of loopc: one shared preparation, then a printer for each target.
//!
//! This crate is internal to loopc and has no stable interface.

pub mod csharp;
pub mod ocaml;
pub mod prepare;
mod printing;
mod request;
pub mod rust;

pub use request::{Integers, Kind, ProjectFile, Request};
