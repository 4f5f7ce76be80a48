//! The forms that PCF adds to the functional tree.

use crate::functional;

pub(super) type Written = functional::Term<Form>;
pub(super) type File = functional::File<Form>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Succ,
    Pred,
    /// The test, the term for 0, and the term for any other number.
    IfZero,
    Fix,
}

pub(super) fn variable_of(pattern: &functional::Pattern) -> functional::Variable {
    pattern.as_variable().expect("PCF has no tuples")
}
