//! Seeded property tests over the public interface.

mod imperative;
mod pcf;
mod reference;
mod system_t;
