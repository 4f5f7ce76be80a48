//! The values of Rust's literals, which `proc_macro` gives only as they are written.

use std::str::Chars;

use dashu_int::IBig;

/// A string, raw or not. Any other literal gives `None`.
pub fn string(written: &str) -> Option<String> {
    if let Some(raw) = written.strip_prefix('r') {
        return Some(raw.trim_matches('#').strip_prefix('"')?.strip_suffix('"')?.to_owned());
    }
    let (mut rest, mut text) =
        (written.strip_prefix('"')?.strip_suffix('"')?.chars(), String::new());
    while let Some(character) = rest.next() {
        match character {
            '\\' if rest.as_str().starts_with('\n') => {
                rest = rest.as_str().trim_start_matches([' ', '\t', '\n', '\r']).chars();
            }
            '\\' => text.push(escaped(&mut rest)?),
            _ => text.push(character),
        }
    }
    Some(text)
}

/// Takes what follows a backslash.
fn escaped(rest: &mut Chars<'_>) -> Option<char> {
    let (digits, after) = match rest.next()? {
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        't' => return Some('\t'),
        '0' => return Some('\0'),
        itself @ ('\\' | '\'' | '"') => return Some(itself),
        'x' => rest.as_str().split_at_checked(2)?,
        'u' => rest.as_str().strip_prefix('{')?.split_once('}')?,
        _ => return None,
    };
    *rest = after.chars();
    char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?)
}

/// An integer of any size, in any of Rust's bases. Its type's suffix is ignored.
pub fn integer(written: &str) -> Option<IBig> {
    let digits = written.split(['i', 'u']).next()?.replace('_', "");
    IBig::from_str_with_radix_prefix(&digits).ok().map(|(value, _)| value)
}

#[cfg(test)]
mod tests {
    use super::{integer, string};

    #[test]
    fn a_string_has_the_value_that_rustc_gives_it() {
        macro_rules! check {
            ($($literal:literal)*) => {
                $(assert_eq!(string(stringify!($literal)).as_deref(), Some($literal));)*
            };
        }
        check!("" "é\n\r\t\0\\\'\"" "\x41B\u{1_F600}}" r"a\n#" r##""#a""## "one \
            line");
        for other in
            ["b\"a\"", "c\"a\"", "br\"a\"", "'a'", "1", "\"a\"suffix", "\"\\q\"", "\"\\x4\""]
        {
            assert_eq!(string(other), None, "{other}");
        }
    }

    #[test]
    fn an_integer_may_have_a_base_separators_and_a_suffix() {
        for (written, value) in [
            ("1_000u64", 1000),
            ("0xf_F", 255),
            ("0o17_i8", 15),
            ("0b11", 3),
            ("007", 7),
            ("-0x10", -16),
        ] {
            assert_eq!(integer(written), Some(value.into()), "{written}");
        }
        for other in ["1.0", "1e3", "1f32", "\"1\"", "'1'", "b'1'", "0x"] {
            assert_eq!(integer(other), None, "{other}");
        }
    }
}
