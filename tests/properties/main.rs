//! Seeded property tests over the public interface.

mod imperative;
