//! Exact numbers: conversion from, and comparison with, the primitive types. Which of those
//! always fit depends on the domain.

//: exact library
/// Gives `From` or `TryFrom`, and comparisons, for each type but `Primitive`.
macro_rules! convert_from {
    (always: $($Always:ty)*; sometimes: $($Sometimes:ty)*) => {
        $(impl From<$Always> for Exact {
            fn from(value: $Always) -> Exact {
                Exact::from_big(value.into())
            }
        })*

        $(impl TryFrom<$Sometimes> for Exact {
            type Error = ConversionError;

            fn try_from(value: $Sometimes) -> Result<Exact, ConversionError> {
                Exact::try_from_big(value.into())
            }
        })*

        convert_from!(compare: $($Always)* $($Sometimes)*);
    };
    (compare: $($Other:ty)*) => {$(
        impl PartialEq<$Other> for Exact {
            fn eq(&self, other: &$Other) -> bool {
                self.compare_big((*other).into()).is_eq()
            }
        }

        impl PartialOrd<$Other> for Exact {
            fn partial_cmp(&self, other: &$Other) -> Option<std::cmp::Ordering> {
                Some(self.compare_big((*other).into()))
            }
        }
    )*};
}
