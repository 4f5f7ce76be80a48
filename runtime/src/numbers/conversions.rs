//! Exact numbers: what makes them at home among Rust's own.

use std::cmp::Ordering;

use dashu_int::IBig;

use super::domain::Primitive;
use super::exact::{Exact, Form, IntoExact};
use crate::conversion_error::ConversionError;

//: exact library
impl Exact {
    pub(super) fn try_from_big(value: IBig) -> Result<Exact, ConversionError> {
        if Primitive::MIN == 0 && value < IBig::ZERO {
            return Err(ConversionError::OutOfRange);
        }
        Ok(Exact::from_big(value))
    }

    pub(super) fn compare_big(&self, other: IBig) -> Ordering {
        match &self.0 {
            Form::Small(value) => IBig::from(*value).cmp(&other),
            Form::Big(value) => IBig::cmp(value, &other),
        }
    }
}

impl std::str::FromStr for Exact {
    type Err = ConversionError;

    fn from_str(text: &str) -> Result<Exact, ConversionError> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ConversionError::Malformed);
        }
        Exact::try_from_big(text.parse().map_err(|_| ConversionError::Malformed)?)
    }
}

impl std::fmt::Debug for Exact {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, formatter)
    }
}

impl<Item: IntoExact> std::iter::Sum<Item> for Exact {
    fn sum<Items: Iterator<Item = Item>>(items: Items) -> Exact {
        items.fold(Exact::new(0), |sum, item| sum + item)
    }
}

impl<Item: IntoExact> std::iter::Product<Item> for Exact {
    fn product<Items: Iterator<Item = Item>>(items: Items) -> Exact {
        items.fold(Exact::new(1), |product, item| product * item)
    }
}

/// Only for this one primitive: each such `impl` makes `left == right.into()` ambiguous for its
/// type, throughout the host program.
impl PartialEq<Exact> for Primitive {
    fn eq(&self, number: &Exact) -> bool {
        number == self
    }
}

impl PartialOrd<Exact> for Primitive {
    fn partial_cmp(&self, number: &Exact) -> Option<Ordering> {
        number.partial_cmp(self).map(Ordering::reverse)
    }
}

macro_rules! convert_to {
    ($($Other:ty)*) => {$(
        impl TryFrom<&Exact> for $Other {
            type Error = ConversionError;

            fn try_from(number: &Exact) -> Result<$Other, ConversionError> {
                let converted = match &number.0 {
                    Form::Small(value) => <$Other>::try_from(*value).ok(),
                    Form::Big(value) => <$Other>::try_from(&**value).ok(),
                };
                converted.ok_or(ConversionError::OutOfRange)
            }
        }

        impl TryFrom<Exact> for $Other {
            type Error = ConversionError;

            fn try_from(number: Exact) -> Result<$Other, ConversionError> {
                <$Other>::try_from(&number)
            }
        }
    )*};
}

convert_to!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
