//! Numbers that fit a machine word.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Rem, RemAssign, Sub, SubAssign};

use super::checked::{divide, multiply, power, remainder};
use super::domain::{Primitive, subtract};
use super::overflow::overflow;

//: Word
/// A machine word whose arithmetic never wraps around.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Word(pub Primitive);

//: Word literal
impl Word {
    /// The value of a decimal numeral.
    pub fn literal(numeral: impl AsRef<str>) -> Word {
        Word(numeral.as_ref().parse().unwrap_or_else(|_| overflow()))
    }
}

//: word loop
impl Word {
    /// 1, 2, …, `last`.
    #[inline]
    pub fn one_to(last: impl Into<Word>) -> impl Iterator<Item = Word> {
        (0..last.into().0).map(|done| Word(done + 1))
    }
}

//: Word power
impl Word {
    /// 1 for any exponent that is not positive.
    #[inline]
    pub fn pow(self, exponent: impl Into<Word>) -> Word {
        Word(power(self.0, exponent.into().0).unwrap_or_else(|| overflow()))
    }
}

//: Word from needs primitive
//: Word primitive
impl From<Primitive> for Word {
    #[inline]
    fn from(value: Primitive) -> Word {
        Word(value)
    }
}

//: Number reference
impl From<&Word> for Word {
    #[inline]
    fn from(word: &Word) -> Word {
        *word
    }
}

//: Word truth
impl From<bool> for Word {
    #[inline]
    fn from(truth: bool) -> Word {
        Word(truth.into())
    }
}

//: Word compare
impl PartialEq<Primitive> for Word {
    #[inline]
    fn eq(&self, other: &Primitive) -> bool {
        self.0 == *other
    }
}

impl PartialOrd<Primitive> for Word {
    #[inline]
    fn partial_cmp(&self, other: &Primitive) -> Option<std::cmp::Ordering> {
        self.0.partial_cmp(other)
    }
}

//: word needs display
//: Word display
impl std::fmt::Display for Word {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

//: Word operator
macro_rules! word_operator {
    ($Operator:ident::$method:ident, $Assign:ident::$assign:ident, $checked:path) => {
        impl<Right: Into<Word>> $Operator<Right> for Word {
            type Output = Word;

            #[inline]
            fn $method(self, right: Right) -> Word {
                Word($checked(self.0, right.into().0).unwrap_or_else(|| overflow()))
            }
        }
        //: Word operator assign

        impl<Right: Into<Word>> $Assign<Right> for Word {
            #[inline]
            fn $assign(&mut self, right: Right) {
                *self = self.$method(right);
            }
        }
        //: Word operator left_primitive

        impl $Operator<Word> for Primitive {
            type Output = Word;

            #[inline]
            fn $method(self, right: Word) -> Word {
                Word(self).$method(right)
            }
        }
        //: Word operator
    };
}

//: Word add needs operator
word_operator!(Add::add, AddAssign::add_assign, Primitive::checked_add);
//: Word subtract needs operator
word_operator!(Sub::sub, SubAssign::sub_assign, subtract);
//: Word multiply needs operator
word_operator!(Mul::mul, MulAssign::mul_assign, multiply);
//: Word divide needs operator
word_operator!(Div::div, DivAssign::div_assign, divide);
//: Word remainder needs operator
word_operator!(Rem::rem, RemAssign::rem_assign, remainder);

//: add needs std::ops::Add
//: add assign needs std::ops::AddAssign
//: subtract needs std::ops::Sub
//: subtract assign needs std::ops::SubAssign
//: multiply needs std::ops::Mul
//: multiply assign needs std::ops::MulAssign
//: divide needs std::ops::Div
//: divide assign needs std::ops::DivAssign
//: remainder needs std::ops::Rem
//: remainder assign needs std::ops::RemAssign
