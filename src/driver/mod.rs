//! The pipeline from text to result, as the library's interface.

mod embed;
mod emit;
mod inputs;
mod options;
mod program;
mod results;
mod run;

pub use options::{EmitOptions, Options, RunOptions};
pub(crate) use program::{Checked, on_large_stack, too_large};
pub use program::{Program, check};
pub use results::Results;
