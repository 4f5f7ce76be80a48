//! What lets a program be written once for both kinds of number.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Rem, RemAssign, Sub, SubAssign};

use super::domain::Primitive;
use super::exact::Exact;
use super::word::Word;

macro_rules! operators {
    ($($Operator:ident $Assign:ident)*) => {
        /// All that a program can ask of its numbers. A generated file lists what its own does.
        pub trait Operators:
            Clone + Ord + PartialOrd<Primitive> + From<Primitive> + From<bool> + 'static
            $(
                + $Operator<Output = Self> + $Assign
                + $Operator<Primitive, Output = Self> + $Assign<Primitive>
                + for<'a> $Operator<&'a Self, Output = Self> + for<'a> $Assign<&'a Self>
            )*
        {
        }
    };
}

operators!(Add AddAssign Sub SubAssign Mul MulAssign Div DivAssign Rem RemAssign);

impl Operators for Word {}
impl Operators for Exact {}

//: Number needs restart
/// What the program computes with: a `Word`, or after an overflow the type `Exact`.
pub trait Number: Operators {
    //: Number literal
    fn literal(numeral: &str) -> Self;

    //: Number pow
    fn pow(&self, exponent: impl Into<Self>) -> Self;

    //: Number select
    /// An `if` whose test is hard to predict.
    #[inline]
    fn select(holds: bool, then: impl Fn() -> Self, otherwise: impl Fn() -> Self) -> Self {
        if holds { then() } else { otherwise() }
    }

    //: Number loop needs assign primitive
    /// 1, 2, …, `last`.
    #[inline]
    fn one_to(last: impl Into<Self>) -> impl Iterator<Item = Self> {
        let (mut index, last) = (Self::from(0), last.into());
        std::iter::from_fn(move || {
            (index < last).then(|| {
                index += 1;
                index.clone()
            })
        })
    }
    //: Number
}

impl Number for Word {
    //: Number literal
    fn literal(numeral: &str) -> Word {
        Word::literal(numeral)
    }

    //: Number pow
    #[inline]
    fn pow(&self, exponent: impl Into<Word>) -> Word {
        Word::pow(*self, exponent)
    }

    //: Number select
    /// Computing both needs no jump. If the other one overflows, the run only starts again.
    #[inline]
    fn select(holds: bool, then: impl Fn() -> Word, otherwise: impl Fn() -> Word) -> Word {
        let (then, otherwise) = (then(), otherwise());
        if holds { then } else { otherwise }
    }
    //: Number
}

impl Number for Exact {
    //: Number literal
    fn literal(numeral: &str) -> Exact {
        Exact::literal(numeral)
    }

    //: Number pow
    #[inline]
    fn pow(&self, exponent: impl Into<Exact>) -> Exact {
        Exact::pow(self, exponent.into())
    }
    //: Number
}
