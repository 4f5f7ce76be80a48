//! The error of conversions to and from exact numbers.

//: exact library
/// Why a text or an integer could not be converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConversionError {
    /// The text is not a whole number in decimal.
    Malformed,
    /// The type has no such value.
    OutOfRange,
}

impl std::fmt::Display for ConversionError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            ConversionError::Malformed => "not a whole number in decimal",
            ConversionError::OutOfRange => "the number is out of the type's range",
        })
    }
}

impl std::error::Error for ConversionError {}
