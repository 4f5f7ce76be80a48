//! `--pure`: a term of Gödel's T alone. Each pass removes one layer of the core, and a program
//! that lacks the layer is left as it is. `docs/pure.md` describes the encodings.

mod arithmetic;
mod build;
mod effects;
mod exports;
mod naturals;
mod signed;
mod store;
mod threading;

pub use build::plain_step;
pub use exports::detach_exports;

use crate::{Domain, Program, Term, Type, typing};

/// About how many times deeper [`purify`] can make a term, by writing each `while` with `rec`.
pub const DEEPENING: usize = 4;

/// Why a program has no term of Gödel's T. The text is for the user.
#[derive(Debug)]
pub struct NotPure(pub String);

/// Takes the unoptimised program, before `fuel::approximate`.
pub fn purify(mut program: Program, fuel: Option<u64>) -> Result<Program, NotPure> {
    if program.prints() {
        return Err(NotPure(
            "this program prints, and a term of Gödel's T can only give a result\n\
             hint: --pure and --emit loopw need a program that keeps its numbers in variables"
                .into(),
        ));
    }
    let has_while = program.contains(&|term| matches!(term, Term::While { .. }));
    let has_fix = program.contains(&|term| matches!(term, Term::Fix { .. }));
    if fuel.is_none() && (has_while || has_fix) {
        let culprit = if has_while { "a `while` loop" } else { "recursion" };
        return Err(NotPure(format!(
            "this program has {culprit}, which may never end, and every term of Gödel's T ends\n\
             hint: give --fuel K, which allows each loop K tests and each recursion a depth of K"
        )));
    }
    let mut number_type = Type::Int;
    if program.domain == Domain::Signed {
        signed::encode(&mut program);
        number_type = signed::pair_type();
    }
    effects::remove(&mut program, fuel.unwrap_or(0), number_type);
    arithmetic::write_out(&mut program);
    debug_assert_eq!(typing::check(&program), Ok(()), "purifying broke the term");
    Ok(program)
}
