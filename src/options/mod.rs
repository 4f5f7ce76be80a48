//! The options of the library's operations. They mirror the command line's.

mod emit;
mod reading;
mod running;

pub use emit::EmitOptions;
pub use reading::Options;
pub use running::{RunOptions, TraceOptions};
