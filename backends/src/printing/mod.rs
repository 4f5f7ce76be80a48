//! What the OCaml and C# printers have in common.

pub mod calls;
pub mod layout;
pub mod outputs;
pub mod pieces;
