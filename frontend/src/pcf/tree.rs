//! The forms that PCF adds to the functional tree.

use crate::lambda;

pub type Written = lambda::Term<Form>;
pub type File = lambda::File<Form>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Succ,
    Pred,
    /// The test, the term for 0, and the term for any other number.
    IfZero,
    Fix,
}

pub fn variable_of(pattern: &lambda::Pattern) -> lambda::Variable {
    pattern.as_variable().expect("PCF has no tuples")
}
