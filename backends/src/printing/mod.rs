//! What the printers have in common.

pub mod calls;
pub mod layout;
pub mod outputs;
pub mod pieces;
#[cfg(not(feature = "files"))]
mod unbroken;
