//! Algol's type constructors, and the hint for finding one in place of another.

use crate::inference::{Constructor, Notation};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Int,
    Command,
    Variable,
    Procedure,
}

impl Constructor for Kind {
    fn notation(self) -> Notation {
        match self {
            Kind::Int => Notation::Word("int"),
            Kind::Command => Notation::Word("comm"),
            Kind::Variable => Notation::Word("int ref"),
            Kind::Procedure => Notation::Arrow,
        }
    }

    fn hint(found: Kind, expected: Kind) -> String {
        let hint = match (found, expected) {
            (Kind::Variable, Kind::Int) => "a variable's value is `(deref variable)`",
            (Kind::Int, Kind::Variable) => {
                "only a variable made by `new` can be read or assigned; a number is used as it is"
            }
            (Kind::Command, Kind::Int) => "a command has no value; `(begin command value)` has one",
            (Kind::Int, Kind::Command) => "a command cannot have a value; store it with `setref!`",
            (Kind::Procedure, Kind::Int) => {
                "a procedure is not a number, and no variable can hold one; is an argument missing?"
            }
            (Kind::Procedure, _) => "a procedure does nothing until it has all its arguments",
            (_, Kind::Procedure) => "a procedure is written `(lambda (name …) body)`",
            _ => "every use of a parameter, and both branches of `if0`, must have one type",
        };
        hint.to_owned()
    }
}
