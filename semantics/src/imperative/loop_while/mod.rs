//! LOOP, WHILE and IMP by the two semantics of Bertot, Capretta and Das Barman, "Type-theoretic
//! functional semantics".

mod agenda;
mod iterate;
mod natural;
#[cfg(test)]
mod tests;

pub use iterate::iterate;
pub use natural::derive;
