//! Seeded generators of well-typed programs, one for each language. A seed always gives the same
//! program, so a failure is reported, and repeated, by its seed.

pub mod algol;
mod arithmetic;
pub mod counting;
pub mod fragment;
pub mod functions;
pub mod goto;
mod lambda;
pub mod loop_while;
pub mod loopw;
pub mod pcf;
pub mod phases;
pub mod recursive;
mod sample;
pub mod t_text;

pub use sample::Sample;
