//! Exact numbers: what they are, and how they compare and print.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::IBig;

use super::domain::Primitive;

//: exact needs std::cmp::Ordering std::sync::Arc dashu_int::IBig
/// A whole number of any size. One that fits a machine word needs no allocation, and a clone
/// never copies digits.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(pub(super) Form);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Small(Primitive),
    /// Never a value that would fit `Small`.
    Big(Arc<IBig>),
}

impl Number {
    /// The number with this value.
    #[inline]
    pub const fn new(value: Primitive) -> Number {
        Number(Form::Small(value))
    }

    pub(super) fn from_big(value: IBig) -> Number {
        match Primitive::try_from(&value) {
            Ok(small) => Number::new(small),
            Err(_) => Number(Form::Big(Arc::new(value))),
        }
    }

    /// The value of a decimal numeral that is known to be valid.
    #[doc(hidden)]
    pub fn literal(numeral: impl AsRef<str>) -> Number {
        Number::from_big(numeral.as_ref().parse().expect("the numeral is valid"))
    }
}

//: operand
/// What can stand for a number. It has one primitive type, so that a literal needs no suffix.
pub trait IntoNumber {
    /// The number that it stands for.
    fn into_number(self) -> Number;
}

impl IntoNumber for Number {
    #[inline]
    fn into_number(self) -> Number {
        self
    }
}

impl IntoNumber for &Number {
    #[inline]
    fn into_number(self) -> Number {
        self.clone()
    }
}

impl IntoNumber for Primitive {
    #[inline]
    fn into_number(self) -> Number {
        Number::new(self)
    }
}

//: exact
impl Default for Number {
    #[inline]
    fn default() -> Number {
        Number::new(0)
    }
}

//: exact truth
impl From<bool> for Number {
    #[inline]
    fn from(truth: bool) -> Number {
        Number::new(truth.into())
    }
}

//: exact
impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        match (&self.0, &other.0) {
            (Form::Small(left), Form::Small(right)) => left.cmp(right),
            (Form::Big(left), Form::Big(right)) => left.cmp(right),
            (Form::Big(left), Form::Small(_)) => IBig::cmp(left, &IBig::ZERO),
            (Form::Small(_), Form::Big(right)) => IBig::ZERO.cmp(right),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

//: exact compare
impl PartialEq<Primitive> for Number {
    #[inline]
    fn eq(&self, other: &Primitive) -> bool {
        matches!(self.0, Form::Small(value) if value == *other)
    }
}

impl PartialOrd<Primitive> for Number {
    #[inline]
    fn partial_cmp(&self, other: &Primitive) -> Option<Ordering> {
        Some(self.cmp(&Number::new(*other)))
    }
}

//: exact
impl std::fmt::Display for Number {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.0 {
            Form::Small(value) => value.fmt(formatter),
            Form::Big(value) => value.fmt(formatter),
        }
    }
}
