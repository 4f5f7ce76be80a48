//! The command line, as a user meets it.

mod commands;
mod inputs;
mod limits;
mod memory;
mod outputs;
mod saved_files;
mod study;
mod theory;
mod types;
mod warnings;
mod workspace;
