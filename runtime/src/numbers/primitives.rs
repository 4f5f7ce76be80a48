//! Exact numbers: conversion from, and comparison with, the primitive types. Which of those
//! always fit depends on the domain.

//: exact library
/// Gives `From` or `TryFrom`, and comparisons, for each type but `Primitive`, and `From` for that.
macro_rules! convert_from {
    (always: $($Always:ty)*; sometimes: $($Sometimes:ty)*) => {
        impl From<Primitive> for Number {
            fn from(value: Primitive) -> Number {
                Number::new(value)
            }
        }

        $(impl From<$Always> for Number {
            fn from(value: $Always) -> Number {
                Number::from_big(value.into())
            }
        })*

        $(impl TryFrom<$Sometimes> for Number {
            type Error = ConversionError;

            fn try_from(value: $Sometimes) -> Result<Number, ConversionError> {
                Number::try_from_big(value.into())
            }
        })*

        convert_from!(compare: $($Always)* $($Sometimes)*);
    };
    (compare: $($Other:ty)*) => {$(
        impl PartialEq<$Other> for Number {
            fn eq(&self, other: &$Other) -> bool {
                self.compare_big((*other).into()).is_eq()
            }
        }

        impl PartialOrd<$Other> for Number {
            fn partial_cmp(&self, other: &$Other) -> Option<std::cmp::Ordering> {
                Some(self.compare_big((*other).into()))
            }
        }
    )*};
}
