//! The command line. It is no part of the library's interface.

mod allocator;
mod analyze;
mod arguments;
mod check;
mod command;
mod cost;
mod emit;
mod files;
mod output;
mod run;
mod terminal;
mod toolchain;
mod trace;
mod transcript;
mod verify;

pub use allocator::Allocator;
pub use command::main;
