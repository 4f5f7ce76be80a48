//! Generated programs.

use crate::sample::Sample;

pub fn generate(_seed: u64) -> Sample {
    todo!()
}
