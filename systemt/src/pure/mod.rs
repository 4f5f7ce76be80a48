//! `--pure`: a term of Gödel's T alone.

use crate::Program;

/// Why a program has no term of Gödel's T. The text is for the user.
#[derive(Debug)]
pub struct NotPure(pub String);

/// Takes the unoptimised program, before `fuel::approximate`.
pub fn purify(_program: Program, _fuel: Option<u64>) -> Result<Program, NotPure> {
    todo!()
}
