//! `--fuel`: replaces each recursion by an approximation.

use crate::Program;

pub fn approximate(_program: Program, _fuel: u64) -> Program {
    todo!()
}
