//! Numbers as they are written.

use std::ops::Neg;
use std::str::FromStr;

/// It is left as text, so that this crate can be compiled while the crate of big numbers is.
#[derive(Clone, Copy)]
pub struct Numeral<'a> {
    /// One or more, all ASCII.
    pub(crate) digits: &'a str,
    pub(crate) is_negative: bool,
}

impl Numeral<'_> {
    /// `Number` holds integers of any size.
    pub fn value<Number: FromStr + Neg<Output = Number>>(self) -> Number {
        let magnitude: Number = self.digits.parse().ok().expect("the lexer takes only digits");
        if self.is_negative { -magnitude } else { magnitude }
    }

    pub(crate) fn negated(self) -> Self {
        Numeral { is_negative: !self.is_negative, ..self }
    }
}
