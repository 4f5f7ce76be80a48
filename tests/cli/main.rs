//! The command line, as a user meets it.

mod commands;
mod files;
mod inputs;
mod limits;
mod memory;
mod outputs;
mod printing;
mod saved_files;
mod study;
mod theory;
mod types;
mod warnings;
mod workspace;
