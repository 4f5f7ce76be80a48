//! LOOP, WHILE and IMP.

mod bodies;
mod commands;
mod file;
mod lookalikes;
mod reader;
mod spellings;
mod strict;
#[cfg(test)]
mod tests;

pub(super) use file::read;
