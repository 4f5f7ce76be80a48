//! What the test binaries share.
//!
//! A test that needs an outside tool lives in a binary with `harness = false`:
//!
//! ```no_run
//! use std::process::{Command, ExitCode};
//! use loopc_test_support::{Tool, run_trials, succeed, trial};
//!
//! fn main() -> ExitCode {
//!     run_trials(vec![trial("dune_answers", &[Tool::Dune], || {
//!         assert!(!succeed(Command::new("dune").arg("--version")).is_empty());
//!     })])
//! }
//! ```

mod batch;
mod command;
mod compiler;
mod csharp;
pub mod expectation;
mod tool;
mod trial;

pub use batch::{Batch, Settings};
pub use command::{Finished, finish, finish_within, succeed};
pub use compiler::Compiler;
pub use csharp::{CSHARP_LIBRARY_FLAGS, DOTNET_SDK, csharp_compiler, csharp_runner};
pub use libtest_mimic::Trial;
pub use tool::Tool;
pub use trial::{run_trials, trial};
