//! The primitive types, as the naturals see them.

use super::exact::Exact;
use crate::conversion_error::ConversionError;

//: exact library natural
convert_from!(always: u8 u16 u32 u128 usize; sometimes: i8 i16 i32 i64 i128 isize);
