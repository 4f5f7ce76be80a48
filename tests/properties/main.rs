//! Seeded property tests over the public interface.
