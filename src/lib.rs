//! Compiles LOOP^ω, LOOP, WHILE, IMP, Idealized Algol and PCF through Gödel's System T to Rust,
//! OCaml and C#.
//!
//! Make a [`Source`], [`check`] it, then [`run`](Program::run) or [`emit`](Program::emit) it:
//!
//! ```
//! use loopc::{EmitOptions, Options, RunOptions, Source, Target};
//!
//! let text = "proc add(in a: int, b: int; out r: int) { r := a; loop b { inc(r); } }";
//! let program = loopc::check(&Source::new("add.loopw", text), &Options::new())?;
//!
//! let results = program.run(&["2", "b=3"], &RunOptions::new())?;
//! assert_eq!(results.to_string(), "r = 5\n");
//!
//! let module = program.emit(Target::Rust, &EmitOptions::new().library(true))?;
//! assert!(module.contains("pub fn add("));
//! # Ok::<(), loopc::Error>(())
//! ```
//!
//! Nothing here touches files or processes. In a build script, depend on `loopc` with
//! `default-features = false`, which leaves out the command line:
//!
//! ```no_run
//! use std::{env, fs, path::Path};
//!
//! use loopc::{EmitOptions, Options, Source, Target};
//!
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     println!("cargo::rerun-if-changed=src/gcd.loopw");
//!     let source = Source::from_bytes("src/gcd.loopw", &fs::read("src/gcd.loopw")?);
//!     let program = loopc::check(&source, &Options::new())?;
//!     let module = program.emit(Target::Rust, &EmitOptions::new().library(true))?;
//!     fs::write(Path::new(&env::var("OUT_DIR")?).join("gcd.rs"), module)?;
//!     Ok(())
//! }
//! ```
#![warn(missing_docs)]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod embed;
mod emit;
mod engine;
mod options;
mod program;
mod results;
mod run;
mod target;

pub use engine::Engine;
pub use loopc_frontend::{Error, ErrorKind};
pub use loopc_syntax::{Diagnostic, Language, Source};
pub use options::{EmitOptions, Options, RunOptions};
pub use program::{Program, check};
pub use results::Results;
pub use target::Target;
