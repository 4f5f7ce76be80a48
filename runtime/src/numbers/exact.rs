//! Exact numbers: what they are, and how they compare and print.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::IBig;

use super::domain::Primitive;

//: exact needs std::sync::Arc dashu_int::IBig
/// A whole number of any size. One that fits a machine word needs no allocation, and a clone
/// never copies digits.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Exact(pub(super) Form);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Small(Primitive),
    /// Never a value that would fit `Small`.
    Big(Arc<IBig>),
}

impl Exact {
    /// The number with this value.
    #[inline]
    pub const fn new(value: Primitive) -> Exact {
        Exact(Form::Small(value))
    }

    pub(super) fn from_big(value: IBig) -> Exact {
        let small = Primitive::try_from(&value);
        small.map_or_else(|_| Exact(Form::Big(value.into())), Exact::new)
    }

    /// The value of a decimal numeral that is known to be valid.
    //: exact library
    #[doc(hidden)]
    //: exact
    pub fn literal(numeral: impl AsRef<str>) -> Exact {
        Exact::from_big(numeral.as_ref().parse().expect("the numeral is valid"))
    }
}

//: exact library
/// What can stand for a number. It has one primitive type, so that a literal needs no suffix.
pub trait IntoExact {
    /// The number that it stands for.
    fn into_number(self) -> Exact;
}

impl IntoExact for Exact {
    #[inline]
    fn into_number(self) -> Exact {
        self
    }
}

impl IntoExact for &Exact {
    #[inline]
    fn into_number(self) -> Exact {
        self.clone()
    }
}

impl IntoExact for Primitive {
    #[inline]
    fn into_number(self) -> Exact {
        Exact::new(self)
    }
}

//: exact reference
impl From<&Exact> for Exact {
    #[inline]
    fn from(number: &Exact) -> Exact {
        number.clone()
    }
}

//: exact primitive needs from
//: exact from
impl From<Primitive> for Exact {
    #[inline]
    fn from(value: Primitive) -> Exact {
        Exact::new(value)
    }
}

//: exact assign
impl Default for Exact {
    #[inline]
    fn default() -> Exact {
        Exact::new(0)
    }
}

//: exact truth
impl From<bool> for Exact {
    #[inline]
    fn from(truth: bool) -> Exact {
        Exact::new(truth.into())
    }
}

//: exact order needs std::cmp::Ordering
impl Ord for Exact {
    #[inline]
    fn cmp(&self, other: &Exact) -> Ordering {
        match (&self.0, &other.0) {
            (Form::Small(left), Form::Small(right)) => left.cmp(right),
            (Form::Big(left), Form::Big(right)) => left.cmp(right),
            (Form::Big(left), Form::Small(_)) => IBig::cmp(left, &IBig::ZERO),
            (Form::Small(_), Form::Big(right)) => IBig::ZERO.cmp(right),
        }
    }
}

impl PartialOrd for Exact {
    #[inline]
    fn partial_cmp(&self, other: &Exact) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

//: exact compare needs order
impl PartialEq<Primitive> for Exact {
    #[inline]
    fn eq(&self, other: &Primitive) -> bool {
        matches!(self.0, Form::Small(value) if value == *other)
    }
}

impl PartialOrd<Primitive> for Exact {
    #[inline]
    fn partial_cmp(&self, other: &Primitive) -> Option<Ordering> {
        Some(self.cmp(&Exact::new(*other)))
    }
}

//: exact
impl std::fmt::Display for Exact {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.0 {
            Form::Small(value) => value.fmt(formatter),
            Form::Big(value) => value.fmt(formatter),
        }
    }
}
