//! Compiles LOOP^ω, LOOP, WHILE, IMP, GOTO, Idealized Algol and PCF through System T with recursion to Rust,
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
//! [`trace`](Program::trace) shows a run step by step, and [`analyze`](Program::analyze) says what
//! the theorems promise. [`RunOptions`] can limit a run's steps and let another thread cancel it.
//!
//! Every call takes the stack that it needs from the system, so any thread can make it.
//!
//! Nothing here touches files or processes. In a build script, depend on `loopc` with
//! `default-features = false`, which leaves out the command line and the compiler for hot code:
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
mod control;
mod emit;
mod engine;
mod loops;
mod options;
mod printed;
mod program;
mod recursion;
mod results;
mod run;
mod step;
mod summary;
mod target;
mod trace;
mod types;

pub use control::Cancellation;
pub use engine::Engine;
pub use loopc_frontend::{Error, ErrorKind, ForBound, Recursor};
pub use loopc_semantics::analysis::{Analysis, Class, Fact, Obstinacy};
pub use loopc_syntax::{Diagnostic, Language, Source};
pub use loopc_systemt::Limit;
#[doc(hidden)]
pub use loopc_vm::Jit;
pub use loops::{Location, Loop, Treatment};
pub use options::{EmitOptions, Options, RunOptions, TraceOptions};
pub use program::{Program, check};
pub use results::Results;
pub use step::{Reduction, Step, Variable};
pub use summary::Summary;
pub use target::Target;
pub use types::Definition;
