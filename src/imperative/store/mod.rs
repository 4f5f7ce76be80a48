//! LOOP, WHILE and IMP: first-order programs over a store. One reader takes all their spellings,
//! and the two semantics are those of Bertot, Capretta and Das Barman, "Type-theoretic
//! functional semantics".

mod bodies;
mod commands;
mod file;
mod iterate;
mod lookalikes;
mod natural;
mod reader;
mod spellings;
mod state;
mod strict;
#[cfg(test)]
mod tests;

pub(super) use file::read;
pub(super) use iterate::iterate;
pub(super) use natural::derive;
