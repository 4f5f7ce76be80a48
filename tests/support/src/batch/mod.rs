//! Many generated programs compiled as one executable or one library, since starting a compiler and a linker
//! costs more than compiling a small program.

mod build;
mod csharp;
mod ocaml;
mod rust;
mod settings;

pub use build::Batch;
pub use settings::Settings;
