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
// Much of the inside serves only the command line. The default build finds what is truly dead.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod algol;
mod by_name;
mod choices;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod converse;
mod diagnostic;
mod driver;
mod error;
mod execution;
mod frontend;
mod functional;
mod imperative;
mod inference;
mod machine;
mod pcf;
mod source;
mod syntax;
mod system_t;
mod theory;
#[cfg(feature = "cli")]
mod toolchain;
#[cfg(feature = "cli")]
mod trace;

use loopc_systemt::reduce::arithmetic as reference_arithmetic;

pub use choices::{Engine, Language, Target};
pub use diagnostic::Diagnostic;
pub use driver::{EmitOptions, Options, Program, Results, RunOptions, check};
pub use error::{Error, ErrorKind};
pub use source::Source;
