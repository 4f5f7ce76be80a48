//! Extended addressing machines.

mod grammar;
mod view;

pub use grammar::KEYWORDS;
pub(crate) use grammar::{DIALECT, file};
pub use view::{Address, Definition, Instruction, Register};
