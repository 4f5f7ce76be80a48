//! What generated code needs at run time.

pub mod cell;
pub mod command;
pub mod conversion_error;
pub mod csharp;
pub mod exit;
pub mod library;
pub mod limits;
pub mod numbers;
pub mod ocaml;
pub mod output;
pub mod procedure;
pub mod rust;
pub mod stack;
pub mod stop;
