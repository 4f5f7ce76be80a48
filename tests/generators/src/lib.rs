//! Seeded generators of well-typed programs, one for each language. A seed always gives the same
//! program, so a failure is reported, and repeated, by its seed.

pub mod algol;
mod arithmetic;
pub mod counting;
mod functional;
pub mod loopw;
pub mod pcf;
mod sample;
pub mod store;
pub mod system_t;

pub use sample::Sample;
