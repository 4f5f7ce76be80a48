//! The conventions for System T's recursor.

use std::str::FromStr;

/// How `rec` calls its step. By default the index comes first, and runs from 1.
///
/// It parses from the text of `--recursor`: `value-first`, `from-zero`, or both with a comma.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recursor {
    /// The step takes the previous value, and then the index.
    pub is_value_first: bool,
    /// The index runs from 0 to n − 1.
    pub is_from_zero: bool,
}

impl Recursor {
    /// The index and the previous value, given a step's two parameters as they are written.
    pub(crate) fn roles<T>(self, [first, second]: [T; 2]) -> [T; 2] {
        if self.is_value_first { [second, first] } else { [first, second] }
    }
}

impl FromStr for Recursor {
    type Err = String;

    fn from_str(text: &str) -> Result<Recursor, String> {
        let mut recursor = Recursor::default();
        for word in text.split(',').map(str::trim) {
            match word {
                "value-first" => recursor.is_value_first = true,
                "from-zero" => recursor.is_from_zero = true,
                _ => return Err("write `value-first`, `from-zero`, or both with a comma".into()),
            }
        }
        Ok(recursor)
    }
}
