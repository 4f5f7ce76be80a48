//! The forms that System T adds to the functional tree.

use loopc_systemt::vocabulary::Primitive;

use crate::lambda;
use crate::recursor::Recursor;

pub type Term = lambda::Term<Form>;
pub type File = lambda::File<Form>;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Tuple,
    /// The function that gives the component at this position, from 0. It has no operands.
    Projection(usize),
    Primitive(Primitive),
    /// The count, the base and the step.
    Rec(Recursor),
    /// The condition and both branches.
    If,
    /// The first state, and `λstate. (condition, body)`.
    While,
    /// `λf. λx. body`.
    Fix,
}

/// The parameter and the body of an operand that desugaring has made sure is a `Lambda`.
pub fn opened(function: &Term) -> (&lambda::Pattern, &Term) {
    function.as_lambda().expect("desugaring builds or demands a function here")
}

/// The state, the condition and the body of a `while`, given its second operand.
pub fn loop_parts(round: &Term) -> (&lambda::Pattern, &Term, &Term) {
    let (state, pair) = opened(round);
    match &pair.kind {
        lambda::Kind::Form { operands, .. } => (state, &operands[0], &operands[1]),
        _ => unreachable!("desugaring pairs the condition with the body"),
    }
}
